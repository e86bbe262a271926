package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/approx/approx/corpus/internal/build"
	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
)

// IndexOptions shape an index. Where they are zero, an update keeps what the index has.
type IndexOptions struct {
	Files
	ErrorTrees int       // also build error trees, for up to so many errors
	Counts     Documents // also build what a Counter needs
	Rebuild    bool      // forget what the index holds, its paths and options too
	Memory     int64     // the most that building may take; 0 is 2 GiB, or half of what is available
	Threads    int       // 0 uses every core

	// These may be nil. They are not called concurrently.
	Note     func(message string)
	Progress func(done, total int64) // in bytes of text
}

// An IndexReport says what building did.
type IndexReport struct {
	Indexed, Kept, Removed int   // files read now, unchanged since the last build, and gone
	Bytes                  int64 // of those read now
	Shards                 int
	Skipped                []Skip // a search reads these itself, unless they are binary
}

// A Skip is a file that is not in an index, and why.
type Skip struct {
	Path string
	Err  error
}

// ErrBinary is the reason for skipping a binary or compressed file.
var ErrBinary = index.ErrBinary

// BuildIndex builds the index in dir, or updates it: it then covers paths as well as those it did
// before, and only files that are new or have changed are read. Searches may run meanwhile, and
// another writer is refused. If it fails, the earlier index is still whole.
//
// The folder keeps itself out of git. It is private to its owner unless everyone may read every file.
func BuildIndex(ctx context.Context, dir string, paths []string, opt IndexOptions) (report IndexReport, err error) {
	settled, err := opt.settle()
	if err != nil {
		return report, err
	}
	done, err := build.Run(ctx, dir, paths, settled)
	return reportOf(done), err
}

// settle checks the options, and fills in the defaults.
func (opt IndexOptions) settle() (settled build.Options, err error) {
	if opt.ErrorTrees < 0 || opt.ErrorTrees > errortree.MaxErrors {
		return settled, fmt.Errorf("error trees are built for 1 to %d errors, not %d", errortree.MaxErrors, opt.ErrorTrees)
	}
	if opt.Counts < 0 || opt.Counts > ByLines {
		return settled, errors.New("unknown kind of document")
	}
	return build.Options{
		Files:      *opt.source(),
		ErrorTrees: opt.ErrorTrees,
		Counts:     index.Counts(opt.Counts),
		Rebuild:    opt.Rebuild,
		Memory:     cmp.Or(opt.Memory, min(2<<30, memory.Available()/2)),
		Threads:    parallel.Threads(opt.Threads),
		Note:       opt.Note,
		Progress:   opt.Progress,
	}, nil
}

func reportOf(done build.Report) IndexReport {
	report := IndexReport{
		Indexed: done.Indexed,
		Kept:    done.Kept,
		Removed: done.Removed,
		Bytes:   done.Bytes,
		Shards:  done.Shards,
	}
	for _, skipped := range done.Skipped {
		report.Skipped = append(report.Skipped, Skip{Path: skipped.Path, Err: cmp.Or(skipped.Err, ErrBinary)})
	}
	return report
}
