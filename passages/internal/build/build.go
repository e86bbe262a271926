// Package build makes and updates an index of passages: it lists the files, reads those that are new or
// have changed into shards, and writes the manifest.
package build

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/index"
)

// Options are those of passages.IndexOptions, with all defaults filled in but those of the fields.
type Options struct {
	Reading   documents.Options // with the defaults
	Field, ID string            // as they were given
	Rebuild   bool
	Memory    int64
	Threads   int
	Progress  func(done, total int64)
}

// A Report says what building did.
type Report struct {
	*index.Manifest
	Indexed, Kept, Removed int // files
	Notes                  []string
}

type builder struct {
	Options
	Report
	dir   string
	sizes tuning.Settings
}

func newBuilder(ctx context.Context, dir string, opt Options) *builder {
	b := &builder{Options: opt, dir: dir, sizes: tuning.From(ctx)}
	b.Manifest = &index.Manifest{
		Field:    opt.Reading.Field,
		ID:       opt.Reading.Names[0],
		Encoding: opt.Reading.Files.Encoding,
		Binary:   opt.Reading.Files.Binary,
	}
	if opt.Memory < LeastMemory {
		b.Notes = append(b.Notes, "building takes up to "+memory.Format(LeastMemory)+" of memory, even if less is allowed")
	}
	return b
}

// Run builds or updates the index in dir.
func Run(ctx context.Context, dir string, paths []string, opt Options) (Report, error) {
	err := checkPaths(dir, paths)
	if err != nil {
		return Report{}, err
	}
	writer, err := indexdir.NewWriter(dir)
	if err != nil {
		return Report{}, err
	}
	defer writer.Close()

	b := newBuilder(ctx, dir, opt)
	old, err := b.openOld()
	if err != nil {
		return Report{}, err
	}
	files, err := b.survey(ctx, old, paths)
	if err != nil {
		return Report{}, err
	}
	err = writer.Protect(pathsOf(files))
	if err != nil {
		return Report{}, err
	}
	err = b.update(ctx, old, files)
	if err != nil {
		return Report{}, err
	}
	return b.Report, b.Save(indexdir.Manifest(dir))
}

// openOld returns the index that is there, or an empty one, and takes over its settings.
func (b *builder) openOld() (*index.Manifest, error) {
	path := indexdir.Manifest(b.dir)
	old, err := index.ReadManifest(path)
	switch {
	case b.Rebuild || errors.Is(err, fs.ErrNotExist):
		return new(index.Manifest), nil
	case errors.Is(err, container.ErrTooNew):
		return nil, err
	case err == nil:
		err = old.CheckShards(b.dir)
	}
	if err != nil {
		return nil, fmt.Errorf("%w; --rebuild replaces this index", err)
	}
	err = old.CheckSource(b.Field, b.ID, b.Encoding)
	if err == nil && b.Binary && !old.Binary {
		err = errors.New("it was built without binary files; approx index --rebuild changes that")
	}
	b.Manifest = &index.Manifest{Field: old.Field, ID: old.ID, Encoding: old.Encoding, Binary: old.Binary}
	b.Reading.Field = old.Field
	b.Reading.Names = []string{old.ID}
	b.Reading.Files.Encoding = old.Encoding
	b.Reading.Files.Binary = old.Binary
	return old, decode.Blame(b.dir, err)
}

// update fills in the manifest.
func (b *builder) update(ctx context.Context, old *index.Manifest, files []file) error {
	shedWaste(old, files)
	var jobs []job
	for i := range files {
		f := &files[i]
		if f.kept == nil {
			jobs = append(jobs, job{f.Whole(), f, len(b.Entries)})
			b.Entries = append(b.Entries, index.Entry{})
			b.Tallies = append(b.Tallies, documents.Tally{})
			continue
		}
		b.Kept++
		for _, place := range f.kept {
			b.Entries = append(b.Entries, old.Entries[place])
			b.Tallies = append(b.Tallies, old.Tallies[place])
			b.Tallies[len(b.Tallies)-1].Path = f.shown
		}
	}
	keys := keptKeys(old, files)
	for i, shard := range old.Shards {
		if holdsAny(shard, keys) {
			b.ShardNames = append(b.ShardNames, old.ShardNames[i])
			b.Shards = append(b.Shards, shard)
		}
	}
	err := b.writeShards(ctx, b.dir, jobs)
	if err != nil || len(old.Entries) > 0 {
		return err
	}
	return checkField(b.Manifest)
}

// checkField refuses a new index that a wrong field has left empty, so that it replaces no other.
func checkField(m *index.Manifest) error {
	var worst documents.Tally // the first file may only describe the others
	for _, t := range m.Tallies {
		if t.Documents > 0 {
			return nil
		}
		if t.Lacking > worst.Lacking {
			worst = t
		}
	}
	if worst.Lacking == 0 {
		return nil
	}
	return documents.NoField(&worst, m.Field)
}

// keptKeys returns those of the old entries that stay, in order.
func keptKeys(old *index.Manifest, files []file) (keys []int64) {
	for i := range files {
		for _, place := range files[i].kept {
			keys = append(keys, old.Entries[place].Key)
		}
	}
	slices.Sort(keys)
	return keys
}

func holdsAny(shard index.ShardInfo, keys []int64) bool {
	first, _ := slices.BinarySearch(keys, shard.FirstKey)
	return first < len(keys) && keys[first] <= shard.LastKey
}

// shedWaste has the files read again if most of the text in their shards is of others that have changed or gone.
func shedWaste(old *index.Manifest, files []file) {
	var stored, live int64
	keys := keptKeys(old, files)
	for _, shard := range old.Shards {
		if holdsAny(shard, keys) {
			stored += shard.Bytes
		}
	}
	for i := range files {
		for _, place := range files[i].kept {
			live += old.Tallies[place].Bytes
		}
	}
	if stored <= 2*live || slices.ContainsFunc(files, func(f file) bool { return f.isGone }) {
		return
	}
	for i := range files {
		files[i].kept = nil
	}
}
