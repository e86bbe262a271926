package corpus

import (
	"context"

	"github.com/approx/approx/corpus/internal/build"
	"github.com/approx/approx/internal/share"
)

// BuildIndexPart builds one share of an index, numbered from 1 to parts, for MergeIndex. Shares follow from
// the files alone and have about equal bytes, so parts may be built on any machines that see the files and
// dir under the same paths: in any order, at once, and twice. Only Memory and Threads may differ between them.
//
// A part appears in dir when it is whole. If it is there already, nothing is read and its files count as kept.
// Unlike BuildIndex, it takes no paths, options or shards from an index that is there.
func BuildIndexPart(
	ctx context.Context, dir string, paths []string, part, parts int, opt IndexOptions,
) (IndexReport, error) {
	settled, err := opt.settle()
	if err != nil {
		return IndexReport{}, err
	}
	done, err := build.RunPart(ctx, dir, paths, share.Part{Number: part, Of: parts}, settled)
	return reportOf(done), err
}

// MergeIndex makes the parts in dir its index, in one step and without copying a shard. Searches then give
// what they give after BuildIndex, which can also update it. The error names the parts that are missing, or
// one that was made from other files or with other options. Note is as in IndexOptions.
func MergeIndex(ctx context.Context, dir string, note func(message string)) (IndexReport, error) {
	done, err := build.Merge(ctx, dir, note)
	return reportOf(done), err
}

// PlanIndexParts returns the parts that are still to be built, and about the most bytes of memory that one
// of them or the merge takes. It lists the files, and writes nothing.
func PlanIndexParts(
	ctx context.Context, dir string, paths []string, parts int, opt IndexOptions,
) (missing []int, memory int64, err error) {
	settled, err := opt.settle()
	if err != nil {
		return nil, 0, err
	}
	plan, err := build.PlanParts(ctx, dir, paths, parts, settled)
	return plan.Missing, plan.Memory, err
}
