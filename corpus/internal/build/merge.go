package build

import (
	"cmp"
	"context"
	"errors"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/internal/store/indexdir"
)

// A merger joins the manifests of parts.
type merger struct {
	builder
	manifest  index.Manifest
	lastLines int64 // how many lines of the last file the parts so far hold
}

// Merge makes the parts in dir its index. If they have been merged already, all files count as kept.
func Merge(ctx context.Context, dir string, note func(message string)) (Report, error) {
	m := &merger{builder: newBuilder(ctx, dir, Options{Note: note})}
	merged, err := indexdir.Merge(dir, kind, m.join)
	if err != nil || merged {
		return m.report, err
	}
	x, err := index.Open(dir, index.Updating)
	if err != nil {
		return Report{}, err
	}
	defer x.Close()
	return Report{Kept: x.Len(), Shards: len(x.ShardNames)}, nil
}

func (m *merger) join(folders []string) (err error) {
	m.old, err = index.Empty(m.dir)
	if err != nil {
		return err
	}
	for _, folder := range folders {
		err := cmp.Or(m.ctx.Err(), index.ReadPart(indexdir.Contents(folder), m.add))
		if err != nil {
			return err
		}
	}
	err = m.complete(&m.manifest)
	if err != nil {
		return err
	}
	return m.manifest.Save(m.dir)
}

func (m *merger) add(part *index.Part) error {
	if m.manifest.Roots == nil {
		m.takeSettings(part)
	}
	if part.Len() == 0 {
		return nil
	}
	files := m.filesOf(part)
	first := len(m.files) // the number of the part's first file in the whole
	var linesBefore int64 // of that file
	if first > 0 && m.files[first-1].key == files[0].key {
		first--
		linesBefore = m.lastLines
		m.files[first].join(&files[0])
		files = files[1:]
	}
	m.files = append(m.files, files...)
	m.addShards(part, int64(first), linesBefore)

	m.lastLines = part.LastLines
	if part.Len() == 1 {
		m.lastLines += linesBefore
	}
	return nil
}

func (m *merger) takeSettings(first *index.Part) {
	m.old.Base = first.Base
	m.manifest = index.Manifest{
		Base:       first.Base,
		Roots:      first.Roots,
		Files:      first.Files,
		ErrorTrees: first.ErrorTrees,
		Counts:     first.Counts,
		Watches:    first.Watches,
		WatchKeys:  first.WatchKeys,
	}
}

// filesOf returns a part's files. Only those that will be reported get a path.
func (m *merger) filesOf(part *index.Part) (files []file) {
	for number := range part.Len() {
		files = append(files, file{Record: part.Records.At(number), key: part.Key(number)})
	}
	for i, number := range part.Unindexed {
		f := &files[number]
		f.Path = m.old.PathOf(f.key)
		if part.Errors[i] != "" {
			f.Err = errors.New(part.Errors[i])
		}
	}
	return files
}

// join adds what the next part found in the same file. A file is in the index only if all of it is.
func (f *file) join(rest *file) {
	f.Path = cmp.Or(f.Path, rest.Path)
	f.Err = cmp.Or(f.Err, rest.Err)
	if !rest.Flags.Has(index.Indexed) || !f.Flags.Has(index.Indexed) {
		f.Flags &= rest.Flags
		return
	}
	f.Flags |= rest.Flags
}

func (m *merger) addShards(part *index.Part, firstFile, linesBefore int64) {
	for number, name := range part.ShardNames {
		s := plannedShard{name: name, bytes: part.Sums[number].Bytes}
		for i := range part.PieceCount(number) {
			p := part.Piece(number, i)
			if p.File == 0 {
				p.Line += linesBefore
			}
			if p.File != index.Dead {
				p.File += firstFile
			}
			s.pieces = append(s.pieces, p)
		}
		m.shards = append(m.shards, s)
	}
}
