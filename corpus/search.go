// Package corpus searches files and folders for lines, or other records, that nearly hold a pattern.
//
// Files are read in blocks on all cores, and results come in path and line order whatever the number
// of threads. Memory does not grow with the size of a file, only with its longest record.
//
// BuildIndex saves an index, with which a search reads only the places that may match. A program that
// searches often keeps it open with OpenIndex.
package corpus

import (
	"context"
	"errors"
	"iter"
	"os"

	"github.com/approx/approx/corpus/internal/engine"
	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/corpus/internal/search"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
)

// A Matcher is what a search looks for. It is safe for concurrent use.
type Matcher struct {
	matcher matcher.Matcher
	set     *editdist.Set // nil unless the patterns are literal
}

// Literals returns the matcher for a set of literal patterns.
func Literals(patterns *editdist.Set) Matcher {
	if patterns == nil {
		return Matcher{}
	}
	return Matcher{matcher: matcher.Literals{Set: patterns}, set: patterns}
}

// Regexps returns the matcher for a set of regular expressions.
func Regexps(expressions *editdist.RegexpSet) Matcher {
	if expressions == nil {
		return Matcher{}
	}
	return Matcher{matcher: matcher.NewRegexps(expressions)}
}

func (m Matcher) limit(k int) Matcher {
	if m.set != nil {
		return Literals(m.set.Limit(k))
	}
	return Matcher{matcher: m.matcher.Limit(k)}
}

// Search is Literals(patterns).Search, except that an Explanation comes first whether or not opt asks
// for one. New programs should call that.
func Search(ctx context.Context, patterns *editdist.Set, paths []string, opt Options) iter.Seq2[*Event, error] {
	opt.Explain = true
	return Literals(patterns).Search(ctx, paths, opt)
}

// Search looks in the files and folders at paths, or in the current folder if there are none. It yields
// the selected lines of each file, and then its Summary. Compressed files are unpacked if they are named.
//
// A file that cannot be read yields an error and the search goes on. Bad options and the
// end of ctx yield an error and end it.
func (m Matcher) Search(ctx context.Context, paths []string, opt Options) iter.Seq2[*Event, error] {
	return func(yield func(*Event, error) bool) {
		err := m.search(ctx, paths, opt, yield)
		if err != nil {
			yield(nil, err)
		}
	}
}

// search wires the parts of a search together, and runs it.
func (m Matcher) search(ctx context.Context, paths []string, opt Options, yield func(*Event, error) bool) error {
	if m.matcher == nil {
		return errors.New("there are no patterns to search for")
	}
	run, err := opt.forSearch(paths)
	if err != nil {
		return err
	}
	defer run.Streams.Close()
	if opt.BestMatch {
		run.Streams.Keep = true
		m = m.limit(search.LeastCost(ctx, m.matcher, run))
		run.Streams.Rewind()
	}
	sink := newEventSink(m, run.Format, yield)

	// A faulty index is only worth a warning, unless the caller has asked for one of its engines.
	plan, err := opt.plan(ctx, m, run)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && opt.Engine != Auto:
		return errors.New(err.Error()) // it is no fault of a searched file
	case err != nil:
		plan = engine.ScanBecause("the index cannot be used")
		if !sink.Warning("", err.Error()+"; scanning instead") {
			return nil
		}
	}
	if opt.Explain && !yield(&Event{Kind: Explanation, Text: []byte(plan.Explanation)}, nil) {
		return nil
	}
	run.Places = plan.Places
	if run.Places != nil && run.Places.AreFew() {
		run.Threads = 1
	}
	return search.Run(ctx, m.matcher, run, sink)
}

// forSearch checks the options, and fills in their defaults.
func (o *Options) forSearch(paths []string) (search.Options, error) {
	if o.Before < 0 || o.After < 0 {
		return search.Options{}, errors.New("the number of context lines is negative")
	}
	if o.Engine < Auto || o.Engine > ErrorTree {
		return search.Options{}, errors.New("unknown engine")
	}
	format, err := o.Records.format()
	if err != nil {
		return search.Options{}, err
	}
	files := o.source()
	files.Binary = files.Binary || !format.HasLines()
	streams := &source.Streams{Stdin: o.Stdin}
	if o.Stdin == nil {
		streams.Stdin = os.Stdin
	}
	return search.Options{
		Paths:        orCurrentFolder(paths),
		Files:        files,
		Snapshot:     o.snapshot,
		Streams:      streams,
		Format:       &format,
		Invert:       o.Invert,
		MaxCount:     o.MaxCount,
		Before:       o.Before,
		After:        o.After,
		CountOnly:    o.CountOnly,
		LineNumbers:  o.LineNumbers,
		ReportBinary: o.ReportBinary,
		Threads:      parallel.Threads(o.Threads),
		Output:       o.Output,
	}, files.Check()
}

func orCurrentFolder(paths []string) []string {
	if len(paths) == 0 {
		return []string{""}
	}
	return paths
}
