// Package build makes and updates the index of a corpus, in four steps: open the old index, list the
// files, build shards for those that are new or have changed, and write the manifest.
package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
)

// Options are those of corpus.IndexOptions, with Memory and Threads settled.
type Options struct {
	Files      source.Options
	ErrorTrees int
	Counts     index.Counts
	Rebuild    bool
	Memory     int64
	Threads    int
	Note       func(message string)
	Progress   func(done, total int64)
}

// A Report says what building did.
type Report struct {
	Indexed, Kept, Removed int
	Bytes                  int64
	Shards                 int
	Skipped                []walk.Entry // Err is nil for a binary or compressed one
}

// A builder is the state of one build.
type builder struct {
	Options
	ctx    context.Context
	tuning tuning.Settings
	dir    string // where the shards go
	report Report

	old     *index.Index // it has shards and records only if they can be kept
	watcher index.Watcher
	roots   []string
	files   []file // in the order of their keys
	shards  []plannedShard
	lines   map[int64]int64 // by file, those in the new shards so far
}

func newBuilder(ctx context.Context, dir string, opt Options) builder {
	return builder{Options: opt, ctx: ctx, tuning: tuning.From(ctx), dir: dir}
}

// A file is one that the index is to cover.
type file struct {
	walk.Entry
	index.Record
	key  string
	kept bool // the old index has it as it is now

	before, after int64 // the bytes at its two ends that belong to other parts
}

// size returns the bytes of the file that this build is to cover.
func (f *file) size() int64 { return f.Stamp.Size - f.before - f.after }

type plannedShard struct {
	name   string
	bytes  int64
	pieces []index.Piece
}

var errNoPaths = errors.New("there is nothing to index: give a path")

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
	err = b.run(
		b.openOld,
		func() error { return b.survey(paths) },
		func() error { return writer.Protect(b.paths()) },
		b.buildShards,
		b.writeManifest,
	)
	return b.report, err
}

// run takes steps until one fails.
func (b *builder) run(steps ...func() error) error {
	for _, step := range steps {
		err := cmp.Or(b.guarded(step), b.ctx.Err())
		if err != nil {
			return err
		}
	}
	return nil
}

// guarded runs a step that may read the old manifest.
func (b *builder) guarded(step func() error) (err error) {
	defer (*container.File)(nil).Guard(&err)
	return step()
}

func hasIndex(dir string) bool {
	_, err := os.Stat(indexdir.Manifest(dir))
	return !errors.Is(err, fs.ErrNotExist)
}

func checkPaths(dir string, paths []string) error {
	if len(paths) == 0 && !hasIndex(dir) {
		return errNoPaths
	}
	for _, path := range paths {
		if path == decode.Stdin {
			return decode.Blame(path, errors.New("an index points into files, so save this as one first"))
		}
		_, err := os.Stat(cmp.Or(path, "."))
		if err != nil {
			return decode.Blame(path, err)
		}
	}
	return nil
}

func (b *builder) note(message string) {
	if b.Note != nil {
		b.Note(message)
	}
}

// openOld reads the index that is there, if any, and takes over its options where none are given.
func (b *builder) openOld() (err error) {
	b.old, err = index.Empty(b.dir)
	if err != nil || b.Rebuild || !hasIndex(b.dir) {
		return err
	}
	old, err := index.Open(b.dir, index.Updating)
	if errors.Is(err, container.ErrDamaged) {
		b.note(err.Error() + "; building it anew")
		return nil
	}
	if err != nil {
		return fmt.Errorf("%w; --rebuild replaces it", err)
	}
	old.Close() // all of it is in memory
	b.old = old

	if reflect.ValueOf(b.Files).IsZero() {
		b.Files = old.Files
	}
	b.ErrorTrees = cmp.Or(b.ErrorTrees, old.ErrorTrees)
	b.Counts = cmp.Or(b.Counts, old.Counts)
	readsAlike := b.Files.Binary == old.Files.Binary && decode.SameEncoding(b.Files.Encoding, old.Files.Encoding)
	if !readsAlike || b.ErrorTrees != old.ErrorTrees || b.Counts != old.Counts {
		old.ShardNames = nil
		old.Records = container.Array[index.Record]{}
	}
	return nil
}

// Stale returns the number of files that are new, changed or gone since an index was built, or that it
// could not take.
func Stale(x *index.Index, threads int) (files int, err error) {
	defer x.File.Guard(&err)
	b := builder{Options: Options{Files: x.Files, Threads: threads}, ctx: context.Background(), dir: x.Dir, old: x}
	err = b.survey(nil)
	if err != nil {
		return 0, err
	}
	b.recognise()
	for _, f := range b.files {
		if !f.kept {
			files++
		}
	}
	return files + b.report.Removed, nil
}
