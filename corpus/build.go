package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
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
var ErrBinary = errors.New("binary or compressed")

var errNoPaths = errors.New("there is nothing to index: give a path")

// BuildIndex builds the index in dir, or updates it: it then covers paths as well as those it did
// before, and only files that are new or have changed are read. Searches may run meanwhile, and
// another writer is refused. If it fails, the earlier index is still whole.
func BuildIndex(ctx context.Context, dir string, paths []string, opt IndexOptions) (report IndexReport, err error) {
	if opt.ErrorTrees < 0 || opt.ErrorTrees > errortree.MaxErrors {
		return report, fmt.Errorf("error trees are built for 1 to %d errors, not %d", errortree.MaxErrors, opt.ErrorTrees)
	}
	if opt.Counts < 0 || opt.Counts > ByLines {
		return report, errors.New("unknown kind of document")
	}
	if _, err := os.Stat(indexdir.Manifest(dir)); len(paths) == 0 && errors.Is(err, fs.ErrNotExist) {
		return report, errNoPaths
	}
	for _, path := range paths {
		if path == decode.Stdin {
			return report, decode.Blame(path, errors.New("an index points into files, so save this as one first"))
		}
		if _, err := os.Stat(cmp.Or(path, ".")); err != nil {
			return report, decode.Blame(path, err)
		}
	}
	writer, err := indexdir.NewWriter(dir)
	if err != nil {
		return report, err
	}
	defer writer.Close()
	opt.Threads, opt.Memory = parallel.Threads(opt.Threads), cmp.Or(opt.Memory, min(2<<30, memory.Available()/2))
	b := &builder{IndexOptions: opt, ctx: ctx, dir: dir}
	for _, step := range []func() error{b.openOld, func() error { return b.survey(paths) }, b.buildShards, b.commit} {
		if err := cmp.Or(step(), ctx.Err()); err != nil {
			return b.report, err
		}
	}
	return b.report, nil
}

// A builder is the state of one call of BuildIndex.
type builder struct {
	IndexOptions
	ctx    context.Context
	dir    string
	report IndexReport

	old     *index // its shards are only those that can be kept
	watcher watcher
	roots   []string
	sources []source // in the order of their keys
	shards  []plannedShard
}

// A source is a file that the index is to cover.
type source struct {
	walk.Entry
	key string
	record
	kept bool // the old index has it as it is now
}

type plannedShard struct {
	name   string
	bytes  int64
	pieces []filePiece
	built  bool
}

func (b *builder) note(message string) {
	if b.Note != nil {
		b.Note(message)
	}
}

func (b *builder) openOld() (err error) {
	home, err := homeOf(b.dir)
	b.old = &index{home: home, manifest: manifest{base: home}}
	if _, missing := os.Stat(indexdir.Manifest(b.dir)); err != nil || errors.Is(missing, fs.ErrNotExist) || b.Rebuild {
		return err
	}
	old := &index{home: home}
	old.file, err = container.Open(indexdir.Manifest(b.dir), manifestFormat, func(c container.Codec) { old.parts(c.Whole()) })
	if errors.Is(err, container.ErrDamaged) {
		b.note(err.Error() + "; building it anew")
		return nil
	} else if err != nil {
		return fmt.Errorf("%w; --rebuild replaces it", err)
	}
	old.close()
	if reflect.ValueOf(b.Files).IsZero() {
		b.Files = old.files
	}
	b.old, b.ErrorTrees, b.Counts = old, cmp.Or(b.ErrorTrees, old.errorTrees), cmp.Or(b.Counts, old.counts)
	if b.Binary != old.files.Binary || !decode.SameEncoding(b.Encoding, old.files.Encoding) || b.ErrorTrees != old.errorTrees || b.Counts != old.counts {
		old.shards, old.records = nil, container.Array[record]{}
	}
	return nil
}

// survey lists the files.
func (b *builder) survey(given []string) error {
	walker, err := b.compile(b.Threads)
	if err != nil {
		return err
	}
	b.watcher.index, walker.Watch = b.old, b.watcher.watch
	paths, err := b.chooseRoots(given)
	if err != nil {
		return err
	}
	own, err := b.old.keyOf(b.dir)
	if err != nil {
		return err
	}
	for sources := range parallel.Map(b.Threads, batches(walked(walker.Files(paths))), func(batch *batch) (sources []source) {
		var opener rawfile.Opener
		defer opener.Close()
		for _, f := range batch.files {
			s := source{Entry: f.Entry, key: entryKey(b.roots[f.Root], paths[f.Root], f.Path)}
			if _, isOwn := below(own, s.key); isOwn {
				continue
			}
			if s.Stream {
				s.Err = errors.New("not a regular file")
			} else if s.Err == nil {
				s.stamp, s.Err = opener.Stamp(s.Path)
			}
			sources = append(sources, s)
		}
		batchPool.Put(batch)
		return sources
	}) {
		b.sources = append(b.sources, sources...)
	}
	slices.SortStableFunc(b.sources, func(s, t source) int { return compareKeys(s.key, t.key) })
	b.sources = slices.CompactFunc(b.sources, func(s, t source) bool { return s.key == t.key })
	return nil
}

// chooseRoots returns the paths to walk: the given ones, and the old ones that are still there.
func (b *builder) chooseRoots(given []string) (paths []string, err error) {
	for i, path := range slices.Concat(given, b.old.roots) {
		if i >= len(given) {
			path = b.old.pathOf(path)
		}
		key, err := b.old.keyOf(path)
		if err != nil && i < len(given) {
			return nil, decode.Blame(path, err)
		}
		if err == nil && !slices.Contains(b.roots, key) {
			b.roots, paths = append(b.roots, key), append(paths, path)
		}
	}
	if len(paths) == 0 && len(b.old.roots) == 0 {
		return nil, errNoPaths
	}
	return paths, nil
}

// commit writes the manifest.
func (b *builder) commit() error {
	m := manifest{base: b.old.base, roots: b.roots, files: b.Files, errorTrees: b.ErrorTrees, counts: b.Counts}
	var keys []byte
	var records []record
	var warned decode.Doubts
	for i, s := range b.sources {
		s.record.key = uint32(len(keys))
		if keys, records = append(keys, s.key...), append(records, s.record); s.flags&isIndexed == 0 || s.doubts() != 0 {
			m.unindexed = append(m.unindexed, uint32(i))
		}
		if fresh := s.doubts() &^ warned; fresh != 0 && !s.kept && s.flags&isBinary == 0 {
			warned |= fresh
			b.note(fresh.About(s.Path))
		}
		switch {
		case s.flags&isIndexed == 0:
			b.report.Skipped = append(b.report.Skipped, Skip{s.Path, cmp.Or(s.Err, ErrBinary)})
		case s.kept:
			b.report.Kept++
		default:
			b.report.Indexed, b.report.Bytes = b.report.Indexed+1, b.report.Bytes+s.stamp.Size
		}
	}
	var pieces []filePiece
	for _, s := range b.shards {
		sum := shardSum{firstPiece: int64(len(pieces)), bytes: s.bytes}
		for _, p := range s.pieces {
			if p.file == dead || b.sources[p.file].flags&isIndexed == 0 {
				p.file = dead
			} else {
				sum.live, sum.liveFiles = sum.live+p.size, sum.liveFiles+1
			}
			pieces = append(pieces, p)
		}
		m.shards, m.sums = append(m.shards, s.name), append(m.sums, sum)
	}
	m.keys, m.records = container.Of(keys), container.Of(append(records, record{key: uint32(len(keys))}))
	m.pieces, m.sums = container.Of(pieces), append(m.sums, shardSum{firstPiece: int64(len(pieces))})
	b.watcher.save(&m)
	b.report.Shards = len(b.shards)
	return container.Save(indexdir.Manifest(b.dir), manifestFormat, m.parts)
}
