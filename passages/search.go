package passages

import (
	"context"
	"fmt"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/finder"
	"github.com/approx/approx/passages/internal/index"
)

// Search looks for the queries in the files at some paths and below them, or else in Options.Index.
// The path "-" is standard input. Close the result afterwards.
//
// Text that cannot be read is no error: the rest is searched, and Result.Problems says what was not.
// Without queries, an index is only opened.
//
// The time is linear in the text. Up to some hundred queries it hardly depends on their number, and beyond
// that it is linear in them too. At worst it is O(⌈m/64⌉) for each character and query of m characters.
func Search(ctx context.Context, queries []Query, paths []string, opt Options) (*Result, error) {
	err := opt.check(paths)
	if err != nil {
		return nil, err
	}
	err = memory.Check("a search for so many queries", memoryOf(queries, opt.Window))
	if err != nil {
		return nil, err
	}
	s := newSearch(ctx, queries, &opt)
	if opt.Index == "" {
		err = s.scan(ctx, paths)
	} else {
		err = indexdir.Read(opt.Index, func() error { return s.searchIndex(ctx) })
	}
	if err != nil {
		s.result.Close()
		return nil, err
	}
	s.result.sumUp()
	return s.result, nil
}

// PlanParts prepares for a search in parts. It lists the files, and reads no document.
//
// The identity changes with the queries, with the options that matter to the result, and with the names, sizes
// and times of the files. Memory is about the most bytes that one part takes.
func PlanParts(
	ctx context.Context, queries []Query, paths []string, opt Options,
) (identity string, memory int64, err error) {
	err = opt.check(paths)
	if err != nil {
		return "", 0, err
	}
	s := newSearch(ctx, queries, &opt)
	input, err := s.input(ctx, paths)
	if err != nil {
		return "", 0, err
	}
	label := s.label(input)
	var f share.Fingerprint
	f.Add(label.Input + label.Flags + label.Queries)
	memory = memoryOf(queries, opt.Window) + documents.Memory(parallel.Threads(opt.Threads))
	return f.String(), memory, nil
}

type search struct {
	*Options
	queries  []Query
	finder   *finder.Finder
	reading  *documents.Options
	settings tuning.Settings
	result   *Result
}

func newSearch(ctx context.Context, queries []Query, opt *Options) *search {
	s := &search{Options: opt, queries: queries, finder: opt.finder(queries), settings: tuning.From(ctx)}
	s.reading = opt.documents(s.settings, s.finder.Overlap)
	s.result = s.newResult()
	return s
}

// input returns the fingerprint of the files or of the index.
func (s *search) input(ctx context.Context, paths []string) (input string, err error) {
	if s.Index != "" {
		err = indexdir.Read(s.Index, func() error {
			manifest, err := s.readManifest()
			if err == nil {
				input = manifest.Fingerprint()
			}
			return err
		})
		return input, err
	}
	files, err := s.reading.List(ctx, paths)
	if err == nil {
		_, input, err = s.reading.Share(files, share.Part{Number: 1, Of: 1})
	}
	return input, err
}

func (s *search) newResult() *Result {
	r := &Result{Queries: s.queries, Window: s.Window, Tag: s.Tag}
	r.compared = s.finder.Queries
	r.ignoreCase = s.IgnoreCase
	r.field = s.reading.Field
	r.findings.Memory = s.settings.Findings
	return r
}

// label takes the fingerprint of the input.
func (s *search) label(input string) share.Label {
	var flags, queries share.Fingerprint
	s.reading.AddTo(&flags)
	flags.Add(s.Tag, int64(s.Window))
	for i, isSet := range []bool{s.IgnoreCase, s.IgnoreAccents, s.IgnoreTypography} {
		if isSet {
			flags.Add("ignore", int64(i))
		}
	}
	// The bounds count among the flags, but only as a function, so that other queries are not taken for other flags.
	for length := 1; s.Errors != nil && length <= 1<<20; length *= 4 {
		flags.Add("errors", int64(s.Errors(length)))
	}
	for _, q := range s.queries {
		queries.Add(q.Name)
		queries.Add(q.Text)
	}
	for _, p := range s.finder.Patterns {
		queries.Add("errors", int64(p.Errors))
	}
	return share.Label{Part: s.part(), Input: input, Flags: flags.String(), Queries: queries.String()}
}

func (s *search) scan(ctx context.Context, paths []string) error {
	files, err := s.reading.List(ctx, paths)
	if err != nil {
		return err
	}
	stretches, input, err := s.reading.Share(files, s.part())
	if err != nil {
		return err
	}
	if s.Parts > 0 {
		s.result.label = s.label(input)
	}
	total := documents.Size(stretches)
	if slices.ContainsFunc(files, func(f documents.File) bool { return f.Stream }) {
		total = 0
	}
	progress := func(done int64) { orIgnore(s.Progress)(done, total) }
	newVisitor := func() documents.Visitor {
		worker := s.finder.NewWorker(&s.result.findings)
		return func(stretch int, b *documents.Batch) error { return s.searchBatch(worker, stretch, b) }
	}
	s.result.tallies, err = s.reading.ReadAll(ctx, stretches, parallel.Threads(s.Threads), newVisitor, progress)
	return err
}

func orIgnore(progress func(done, total int64)) func(done, total int64) {
	if progress == nil {
		return func(int64, int64) {}
	}
	return progress
}

func (s *search) searchBatch(worker *finder.Worker, stretch int, b *documents.Batch) error {
	// A piece should stay in the cache through its changes of form, and be long beside what it shares.
	size := max(s.settings.Block/4, 8*s.finder.Overlap)
	for long := range b.Pieces() {
		for piece := range long.Pieces(size, s.finder.Overlap) {
			err := worker.Search(stretch, &piece)
			if err != nil {
				return err
			}
		}
	}
	return worker.Flush()
}

func (s *search) readManifest() (*index.Manifest, error) {
	kind := indexdir.Kind(s.Index)
	if kind != index.Kind && kind != "" {
		return nil, decode.Blame(s.Index, fmt.Errorf("this is a %s; approx index --passages builds what is needed", kind))
	}
	manifest, err := index.ReadManifest(indexdir.Manifest(s.Index))
	if err != nil {
		return nil, err
	}
	return manifest, decode.Blame(s.Index, manifest.CheckSource(s.Field, s.ID, ""))
}

// searchIndex starts afresh, since it is called again if an update removes a shard meanwhile.
func (s *search) searchIndex(ctx context.Context) error {
	s.result.Close()
	s.result = s.newResult()
	manifest, err := s.readManifest()
	if err != nil {
		return err
	}
	s.result.index = s.Index
	s.result.field = manifest.Field
	s.result.tallies = manifest.Tallies
	if s.Parts > 0 {
		s.result.label = s.label(manifest.Fingerprint())
	}
	indexed := index.Search{
		Dir:       s.Index,
		Manifest:  manifest,
		Finder:    s.finder,
		Findings:  &s.result.findings,
		Part:      s.part(),
		Threads:   parallel.Threads(s.Threads),
		Progress:  orIgnore(s.Progress),
		ScanStart: s.settings.ScanStart,
	}
	return indexed.Run(ctx)
}
