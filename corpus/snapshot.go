package corpus

import (
	"context"
	"io"
	"iter"

	"github.com/approx/approx/corpus/internal/snapshot"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A Snapshot is the list of the files at some paths, kept in memory by a program that watches them. It is
// immutable, and safe for concurrent use.
type Snapshot struct{ files *snapshot.Snapshot }

// SnapshotOptions shape a snapshot, and those that are derived from it.
type SnapshotOptions struct {
	Files
	IndexDir string // the folder of an index, which is left out even if it lies among the files
	Threads  int    // 0 uses every core
	// Watch, if not nil, is told of each folder before it is read, and of each file that was named. It gets
	// absolute paths without symbolic links, and is called concurrently.
	Watch func(realPath string)
}

// TakeSnapshot lists the files and folders at paths, or the current folder if there are none. One that
// cannot be read is an error of each search, and not of this call.
func TakeSnapshot(ctx context.Context, paths []string, opt SnapshotOptions) (*Snapshot, error) {
	files := opt.source()
	files.Threads = parallel.Threads(opt.Threads)
	taken, err := snapshot.Take(ctx, snapshot.Options{
		Paths:    orCurrentFolder(paths),
		Files:    *files,
		IndexDir: opt.IndexDir,
		Watch:    opt.Watch,
	})
	return new(Snapshot).become(taken, err)
}

// become returns the Snapshot for the outcome of an update, which is s if nothing has changed.
func (s *Snapshot) become(next *snapshot.Snapshot, err error) (*Snapshot, error) {
	switch {
	case err != nil:
		return nil, err
	case next == s.files:
		return s, nil
	}
	return &Snapshot{next}, nil
}

// Search is Matcher.Search for the files of the snapshot. It walks no folder and checks no file for changes,
// so its results are as fresh as the snapshot. The snapshot's own files and index take the place of those in
// the options, and Options.Walk can only narrow the search.
func (s *Snapshot) Search(ctx context.Context, m Matcher, opt Options) iter.Seq2[*Event, error] {
	opt.snapshot = s.files
	// The files have been chosen, and what is left is how to read them.
	opt.Files = Files{Binary: s.files.Files.Binary, Encoding: s.files.Files.Encoding}
	return m.Search(ctx, s.files.Paths, opt)
}

// Update looks again at some files and folders, given by their real paths, that are new, changed or gone.
// It also checks what Watch is not told of: git's settings, the ignore files above the folders, and whether
// the paths still lead to the same places. So call it now and then even with no changes.
//
// It returns s itself if all is as it was. Only the end of ctx is an error.
func (s *Snapshot) Update(ctx context.Context, changed []string) (*Snapshot, error) {
	return s.become(s.files.Update(ctx, changed))
}

// Refresh is Update for a caller that does not know what has changed. It looks at every file.
func (s *Snapshot) Refresh(ctx context.Context) (*Snapshot, error) {
	return s.become(s.files.Refresh(ctx))
}

// WithIndex returns a snapshot whose searches use an index, for the files that it has as they are now.
// The others are scanned. The index must stay open while they run.
func (s *Snapshot) WithIndex(x *Index) *Snapshot { return &Snapshot{s.files.WithIndex(x.index)} }

// Count returns the number of files, and how many of them are new or have changed since they were indexed.
func (s *Snapshot) Count() (files, unindexed int) { return s.files.Len(), s.files.Unindexed() }

// Open returns the text of a file, decoded as for a search. The path must be spelt as in an Event. For any
// other, and for a file that has since become a link, the error is fs.ErrNotExist. For one that is no
// text it is ErrBinary.
func (s *Snapshot) Open(path string) (io.ReadCloser, error) {
	text, err := s.files.Open(path)
	return text, decode.Blame(path, err)
}
