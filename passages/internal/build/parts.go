package build

import (
	"cmp"
	"context"
	"errors"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/index"
)

// A partBuilder builds one share of the files. It always starts afresh: an index that is there may change
// while the parts run, and they must all see the same input.
type partBuilder struct {
	*builder
	work  indexdir.Parts
	files []file // of all parts
	jobs  []job
}

func newPartBuilder(
	ctx context.Context, dir string, paths []string, part share.Part, opt Options,
) (*partBuilder, error) {
	if len(paths) == 0 {
		return nil, errors.New("a build in parts needs the paths, each time")
	}
	err := cmp.Or(part.Check(), checkPaths(dir, paths))
	if err != nil {
		return nil, err
	}
	b := &partBuilder{builder: newBuilder(ctx, dir, opt)}
	b.files, err = b.survey(ctx, new(index.Manifest), paths)
	if err != nil {
		return nil, err
	}
	listed := make([]documents.File, len(b.files))
	fileOf := make(map[*documents.File]*file, len(b.files))
	for i := range b.files {
		listed[i] = b.files[i].File
		fileOf[&listed[i]] = &b.files[i]
	}
	stretches, input, err := b.Reading.Share(listed, part)
	for place, stretch := range stretches {
		b.jobs = append(b.jobs, job{stretch, fileOf[stretch.File], place})
	}
	var flags share.Fingerprint
	b.Reading.AddTo(&flags)
	for _, root := range b.Roots {
		flags.Add(string(root.Place))
	}
	label := share.Label{Part: part, Input: input, Flags: flags.String()}
	b.work = indexdir.Parts{Dir: dir, Kind: index.Kind, Label: label, Rebuild: opt.Rebuild}
	return b, err
}

// RunPart builds one part of an index, unless it is there already. Then its files count as kept.
func RunPart(ctx context.Context, dir string, paths []string, part share.Part, opt Options) (Report, error) {
	b, err := newPartBuilder(ctx, dir, paths, part, opt)
	if err != nil {
		return Report{}, err
	}
	err = b.work.Create()
	if err == nil {
		err = b.work.Protect(pathsOf(b.files))
	}
	if err != nil {
		return Report{}, err
	}
	built, err := b.work.Build(func(folder string) (shards []string, err error) {
		b.Entries = make([]index.Entry, len(b.jobs))
		b.Tallies = make([]documents.Tally, len(b.jobs))
		err = b.writeShards(ctx, folder, b.jobs)
		if err != nil {
			return nil, err
		}
		return b.ShardNames, b.Save(indexdir.Contents(folder))
	})
	if !built {
		b.Indexed = 0
		b.Kept = len(b.jobs)
	}
	return b.Report, err
}

// PlanParts returns the parts that are still to be built, and about the most memory that one takes.
// It writes nothing.
func PlanParts(
	ctx context.Context, dir string, paths []string, parts int, opt Options,
) (missing []int, memory int64, err error) {
	b, err := newPartBuilder(ctx, dir, paths, share.Part{Number: 1, Of: parts}, opt)
	if err != nil {
		return nil, 0, err
	}
	const forEachFile = 1 << 10
	threads, shardTiles := b.plan()
	memory = LeastMemory + int64(threads)*threadMemory + int64(shardTiles)*tileMemory
	missing, err = b.work.Missing()
	return missing, memory + documents.Memory(1) + forEachFile*int64(len(b.files)), err
}

// Merge makes the parts in dir its index. If they have been merged already, all files count as kept.
func Merge(ctx context.Context, dir string) (report Report, err error) {
	merged, err := indexdir.Merge(dir, index.Kind, func(folders []string) error {
		for _, folder := range folders {
			part, err := index.ReadManifest(indexdir.Contents(folder))
			err = cmp.Or(err, ctx.Err())
			if err != nil {
				return err
			}
			report.add(part)
		}
		err := checkField(report.Manifest)
		if err != nil {
			return err
		}
		return report.Save(indexdir.Manifest(dir))
	})
	if err == nil && !merged {
		report.Manifest, err = index.ReadManifest(indexdir.Manifest(dir))
	}
	if err != nil {
		return Report{}, err
	}
	count := &report.Kept
	if merged {
		count = &report.Indexed
	}
	for i := range report.Tallies {
		if report.Tallies[i].From == 0 {
			*count++
		}
	}
	return report, nil
}

// add lays the manifest of a part after those so far. All have the same settings and roots.
func (r *Report) add(part *index.Manifest) {
	if r.Manifest == nil {
		r.Manifest = part
		return
	}
	r.Entries = append(r.Entries, part.Entries...)
	r.Tallies = append(r.Tallies, part.Tallies...)
	r.ShardNames = append(r.ShardNames, part.ShardNames...)
	r.Shards = append(r.Shards, part.Shards...)
}
