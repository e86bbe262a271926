package passages

import (
	"context"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/build"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/index"
)

// IndexOptions shape an index. Where they are zero, an update keeps what the index has.
type IndexOptions struct {
	Source
	Rebuild  bool  // forget what the index holds, its paths and options too
	Memory   int64 // the most that building may take, apart from unpacking; 0 is 2 GiB, or half of what is available
	Threads  int   // 0 is one for each core
	Progress func(done, total int64)
}

func (o *IndexOptions) settle(ctx context.Context) build.Options {
	settled := build.Options{
		Reading:  *o.documents(tuning.From(ctx), index.Overlap),
		Field:    o.Field,
		ID:       o.ID,
		Rebuild:  o.Rebuild,
		Memory:   o.Memory,
		Threads:  parallel.Threads(o.Threads),
		Progress: orIgnore(o.Progress),
	}
	if o.Memory == 0 {
		settled.Memory = max(min(2<<30, memory.Available()/2), build.LeastMemory)
	}
	return settled
}

// An IndexReport says what building did, and what the index then holds.
type IndexReport struct {
	Indexed, Kept, Removed int // files read now, unchanged since the last build, and gone
	Documents, Bytes       int64
	Problems               []error // as in a Result. Every search of the index repeats them
	Notes                  []string
}

func reportOf(done build.Report, isPart bool, err error) (IndexReport, error) {
	if err != nil {
		return IndexReport{}, err
	}
	held := documents.NewReport(done.Tallies, done.Field, isPart)
	return IndexReport{
		Indexed:   done.Indexed,
		Kept:      done.Kept,
		Removed:   done.Removed,
		Documents: held.Documents,
		Bytes:     held.Bytes,
		Problems:  held.Problems,
		Notes:     append(done.Notes, held.Notes...),
	}, nil
}

// BuildIndex builds an index in dir that holds the text of the documents at some paths, in about as many
// bytes. A search of it gives what one of the files gave, with any options, and does not open them.
//
// If there is an index, it then covers the paths as well as those it did before, and only files that are
// new or have changed are read. A file that has gone from its folder goes from the index. But if a path
// is gone or empty as a whole, its text stays. If building fails, the earlier index is still whole.
func BuildIndex(ctx context.Context, dir string, paths []string, opt IndexOptions) (IndexReport, error) {
	done, err := build.Run(ctx, dir, paths, opt.settle(ctx))
	return reportOf(done, false, err)
}

// BuildIndexPart builds one share of an index, numbered from 1 to parts, for MergeIndex. Parts may be built
// on any machines that see the files and dir under the same paths: in any order, at once, and twice.
// A part appears in dir when it is whole. It takes nothing from an index that is there.
func BuildIndexPart(
	ctx context.Context, dir string, paths []string, part, parts int, opt IndexOptions,
) (IndexReport, error) {
	done, err := build.RunPart(ctx, dir, paths, share.Part{Number: part, Of: parts}, opt.settle(ctx))
	return reportOf(done, true, err)
}

// MergeIndex makes the parts in dir its index, in one step and without copying a shard. The error names the
// parts that are missing, or one that was made from other files or with other options.
func MergeIndex(ctx context.Context, dir string) (IndexReport, error) {
	done, err := build.Merge(ctx, dir)
	return reportOf(done, false, err)
}

// PlanIndexParts returns the parts that are still to be built, and about the most bytes of memory that one
// of them or the merge takes. It lists the files, and writes nothing.
func PlanIndexParts(
	ctx context.Context, dir string, paths []string, parts int, opt IndexOptions,
) (missing []int, memory int64, err error) {
	return build.PlanParts(ctx, dir, paths, parts, opt.settle(ctx))
}
