// Package search runs a search. It reads the files that a plan lists, on all cores, has their records
// matched, and hands the results to a sink in path and line order.
//
// Small files are dealt to the cores in batches. A file that is large, or a stream, is left until its
// turn comes, and then has all cores to itself.
package search

import (
	"context"
	"io/fs"
	"iter"

	"github.com/approx/approx/corpus/internal/engine"
	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/snapshot"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/tuning"
)

// Options shape a search. Those without a comment are as in corpus.Options.
type Options struct {
	Paths   []string
	Files   *source.Options
	Streams *source.Streams
	Format  *records.Format
	Places  *engine.Places // nil to read everything

	Snapshot *snapshot.Snapshot // nil to walk the paths

	Invert        bool
	MaxCount      int64
	Before, After int
	CountOnly     bool
	LineNumbers   bool
	ReportBinary  bool
	Threads       int
	Output        fs.FileInfo
}

// A Sink takes the results of a search, one at a time. Each method returns false to end the search.
type Sink interface {
	Unit(path string, u *Unit) bool
	EndOfFile(path string, s Summary) bool
	Waiting(path string) bool // a pipe may keep the search waiting
	Warning(path, message string) bool
	Failure(err error) bool // a file cannot be read
}

// A Unit is what is printed in one piece. It is valid until the next.
type Unit struct {
	Selected bool // and not context
	Text     []byte
	Number   int64
	Offset   int64
	Excerpt  *records.Excerpt // nil unless it is only a part of its record
}

// A Summary sums up a file.
type Summary struct {
	Count, Bytes int64
	Binary       bool
}

// Run searches for what m matches. It returns an error only if ctx ends first.
func Run(ctx context.Context, m matcher.Matcher, opt Options, sink Sink) error {
	return newSearch(ctx, m, opt).run(sink)
}

// A search is the state of one pass over the files. Workers only read it.
type search struct {
	Options
	ctx     context.Context
	matcher matcher.Matcher
	sizes   tuning.Settings
	reading records.ReadOptions

	encodingMatters bool      // some pattern is not ASCII
	matchMayBeLong  bool      // longer than the margin of a window
	matchIsLocal    bool      // any match in a window is one in its record
	best            *bestCost // nil unless this pass only looks for the least cost
}

func newSearch(ctx context.Context, m matcher.Matcher, opt Options) *search {
	s := &search{Options: opt, ctx: ctx, matcher: m, sizes: tuning.From(ctx), encodingMatters: !m.IsASCII()}
	if opt.CountOnly {
		s.Before = 0
		s.After = 0
		s.LineNumbers = false
		s.sizes.Span *= 4
	} else { // every job that is under way may hold all its lines
		s.sizes.Span = min(s.sizes.Span, max(12<<20/int64(parallel.Window(s.Threads)), 64<<10))
	}
	s.reading.Size = s.sizes.Block
	s.chooseWindows()
	return s
}

func (s *search) files() iter.Seq[engine.File] {
	if s.Places != nil {
		return s.Places.List()
	}
	if s.Snapshot != nil {
		return engine.Recall(s.Snapshot, &s.Files.Options)
	}
	return engine.Walk(&s.Files.Options, s.Paths)
}

func (s *search) run(sink Sink) error {
	caller := s.ctx
	ctx, cancel := context.WithCancel(caller)
	defer cancel()
	s.ctx = ctx

	r := &reporter{search: s, sink: sink}
	foundFiles := false
	for b := range parallel.Map(s.Threads, batches(s.files()), s.searchBatch) {
		foundFiles = true
		s.reportBatch(b, r)
		if r.stopped || ctx.Err() != nil {
			cancel() // the workers may be deep in a file
			break
		}
		batchPool.Put(b)
	}
	if r.stopped {
		return nil
	}
	if !foundFiles {
		sink.Warning("", "no file was searched")
	}
	return caller.Err()
}

func (s *search) reportBatch(b *batch, r *reporter) {
	for i := 0; i < len(b.files) && !r.stopped && s.ctx.Err() == nil; i++ {
		switch file := &b.files[i]; {
		case file.deferred:
			s.searchAlone(file, r)
		case !file.gone:
			r.begin(file.Entry)
			r.add(&file.stretch, &b.finds)
			r.end()
		}
	}
}
