// Package corpus searches files and folders for lines that nearly hold a pattern.
//
// Files are read in blocks on all cores, and results come in path and line order
// whatever the number of threads. Memory does not grow with the size of a file, only
// with its longest line.
//
// BuildIndex saves an index, with which a search reads only the places that may match.
package corpus

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"

	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
)

// Files says which files in a folder count, and how to read them. The zero value
// skips hidden, ignored and binary files, and reads UTF-8 or whatever a byte-order mark says.
type Files struct {
	Hidden   bool // take names that start with a dot
	NoIgnore bool // disregard .ignore and .gitignore
	Binary   bool // treat a file as text even with a NUL byte in its first 64 KiB
	// The last filter that matches a file's name decides. If none does, the file is
	// left out only if the first filter is one that includes.
	Filters     []Filter
	ExcludeDirs []string // globs for the names of folders to skip
	Encoding    string   // the WHATWG or IANA name for files without a byte-order mark
}

// A Filter includes or excludes the files whose name matches a glob.
type Filter struct {
	Glob    string
	Exclude bool
}

func (f *Files) compile(threads int) (*walk.Options, error) {
	w := &walk.Options{Hidden: f.Hidden, NoIgnore: f.NoIgnore, ExcludeDirs: f.ExcludeDirs, Threads: threads}
	for _, filter := range f.Filters {
		w.Filters = append(w.Filters, walk.Filter(filter))
	}
	return w, errors.Join(decode.CheckEncoding(f.Encoding), w.Check())
}

// Options shape a search. The zero value reports every line that matches.
type Options struct {
	Files
	Invert bool // select the lines that do not match
	// BestMatch lowers the patterns' bounds to the least cost of any line. It reads the
	// input twice, and for that keeps a pipe's bytes in a temporary file.
	BestMatch     bool
	MaxCount      int64 // if positive, leave a file after so many selected lines
	Before, After int   // lines of context
	CountOnly     bool  // report no lines, only each file's Summary
	LineNumbers   bool  // fill in Event.Number
	Threads       int   // 0 uses every core
	// OnlySelected says that the Summary of a file without selected lines may be left out.
	OnlySelected bool

	// Index is the folder of an index to use for the files that it covers. Those that are new or
	// have changed since it was built are scanned, so the results are the same with and without it.
	// It holds accents composed, so it serves only patterns whose Accents are not editdist.AsWritten.
	Index     string
	NoRefresh bool // trust the index: do not look for new or changed files
	Engine    Engine

	Stdin  io.Reader   // what the path "-" reads; nil is os.Stdin
	Output fs.FileInfo // the file that results go to, if any; searching it is an error
}

// A Kind says what an Event is.
type Kind int

// The kinds of event.
const (
	Selected    Kind = iota // a selected line
	Context                 // a line near one
	Summary                 // the end of a file
	Waiting                 // a pipe may keep the search waiting: time to flush output
	Explanation             // Text says which engine runs, and why
	Warning                 // Text says why the index is not used, or that a file may be misread
)

// An Event is a step of a search. It is valid until the next.
type Event struct {
	Kind Kind
	Path string

	// For a line:
	Text     []byte        // in UTF-8, with its line end
	Number   int64         // from 1
	Offset   int64         // in the file, or in its text if that had to be unpacked or decoded
	Patterns *editdist.Set // what was searched for; it gives the line's cost and matches

	// For a Summary:
	Count  int64 // selected lines
	Bytes  int64 // text searched
	Binary bool  // the file was named but is binary, so its lines were not reported
}

// Search looks for patterns in the files and folders at paths, or in the current folder
// if there are none. Compressed files are unpacked if they are named.
//
// A file that cannot be read yields an error and the search goes on. Bad options and the
// end of ctx yield an error and end it.
func Search(ctx context.Context, patterns *editdist.Set, paths []string, opt Options) iter.Seq2[*Event, error] {
	return func(yield func(*Event, error) bool) {
		s, err := newSearch(ctx, patterns, paths, opt)
		if err == nil && opt.BestMatch {
			defer s.removeSpools()
			s.lowerToBest()
		}
		var goOn bool
		if err == nil {
			goOn, err = s.useIndex(yield)
		}
		if goOn {
			err = s.run(yield)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// A search is the state of one call of Search.
type search struct {
	Options
	ctx      context.Context
	patterns *editdist.Set
	paths    []string
	walk     *walk.Options
	sizes    tuning.Sizes

	beyondASCII bool // some pattern is not ASCII, so a file's encoding matters

	plan   *plan                // nil for a scan
	listed iter.Seq[listedFile] // if not nil, it takes the place of a walk

	best   *bestCost // set during the first pass of BestMatch
	spools []spool   // what that pass read from streams, in order
	replay int       // how many of those the second pass has used
}

func newSearch(ctx context.Context, patterns *editdist.Set, paths []string, opt Options) (*search, error) {
	if opt.Before < 0 || opt.After < 0 {
		return nil, errors.New("the number of context lines is negative")
	}
	if opt.Engine < Auto || opt.Engine > ErrorTree {
		return nil, errors.New("unknown engine")
	}
	opt.Threads = parallel.Threads(opt.Threads)
	if opt.Stdin == nil {
		opt.Stdin = os.Stdin
	}
	if len(paths) == 0 {
		paths = []string{""}
	}
	s := &search{Options: opt, ctx: ctx, patterns: patterns, paths: paths, sizes: tuning.Scan}
	if opt.CountOnly {
		s.Before, s.After, s.LineNumbers = 0, 0, false
		s.sizes.Span *= 4
	} else { // every job in the window may hold all its lines
		s.sizes.Span = min(s.sizes.Span, max(12<<20/int64(parallel.Window(s.Threads)), 64<<10))
	}
	for i := range patterns.Len() {
		s.beyondASCII = s.beyondASCII || !chars.IsASCII(patterns.Pattern(i).String())
	}
	var err error
	s.walk, err = opt.compile(opt.Threads)
	return s, err
}

func (s *search) entries() iter.Seq[listedFile] {
	if s.listed != nil {
		return s.listed
	}
	return walked(s.walk.Files(s.paths))
}

func walked(entries iter.Seq[walk.Entry]) iter.Seq[listedFile] {
	return func(yield func(listedFile) bool) {
		entries(func(e walk.Entry) bool { return yield(listedFile{Entry: e}) })
	}
}

// run searches batches of files in parallel. A file that a worker hands back, because
// it is large or a stream, gets all the workers to itself when its turn comes.
func (s *search) run(yield func(*Event, error) bool) error {
	parent := s.ctx
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	s.ctx = ctx
	r := reporter{search: s, yield: yield}
	for b := range parallel.Map(s.Threads, batches(s.entries()), s.searchBatch) {
		for i := range b.files {
			if file := &b.files[i]; file.deferred {
				s.searchAlone(file, &r)
			} else if !file.gone {
				r.begin(file.Entry)
				r.add(&file.stretch, &b.finds)
				r.end()
			}
			if r.stopped || parent.Err() != nil {
				cancel() // the workers may be deep in a file
				break
			}
		}
		if ctx.Err() != nil {
			break
		}
		batchPool.Put(b)
	}
	if r.stopped {
		return nil
	}
	return parent.Err()
}
