package passages

import (
	"bufio"
	"context"
	"io"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/documents"
)

// Merge combines the saved results of all parts of a search into that of a single run, with
// Options.KeepText. The files may come in any order, be compressed, and hold several parts each; "-" is
// standard input. A part may be there twice.
//
// It is an error if a part is missing, cut off or damaged, or was made from other input, options or queries.
func Merge(ctx context.Context, paths []string) (*Result, error) {
	m := newMerger(ctx)
	err := m.merge(ctx, paths)
	if err != nil {
		m.result.Close()
		return nil, err
	}
	return m.result, nil
}

type merger struct {
	result *Result
	parts  []*savedPart
	seen   map[share.Label]bool
}

func newMerger(ctx context.Context) *merger {
	m := &merger{result: new(Result), seen: map[share.Label]bool{}}
	m.result.findings.Memory = tuning.From(ctx).Findings
	return m
}

// A savedPart is all of a part but its findings.
type savedPart struct {
	*partHead
	path    string
	queries []partQuery
	tallies []documents.Tally
}

func (m *merger) merge(ctx context.Context, paths []string) error {
	for _, path := range paths {
		err := decode.Options{}.Read(path, func(text io.Reader) error { return m.readFile(ctx, path, text) })
		if err != nil {
			return err
		}
	}
	return m.join()
}

// join completes the result, once all parts have been read.
func (m *merger) join() error {
	var labels []share.Label
	var names []string
	for _, part := range m.parts {
		labels = append(labels, part.label())
		names = append(names, decode.Name(part.path))
	}
	places, err := share.Gather(labels, names)
	if err != nil {
		return err
	}
	r := m.result
	r.takeQueries(m.parts[places[0]])
	for _, place := range places {
		r.firsts = append(r.firsts, len(r.tallies))
		r.tallies = append(r.tallies, m.parts[place].tallies...)
	}
	r.sumUp()
	return r.checkFindings(func(part int64) string { return m.parts[places[part]].path })
}

func (m *merger) readFile(ctx context.Context, path string, text io.Reader) error {
	p := &partReader{text: bufio.NewReader(text)}
	for ctx.Err() == nil {
		head, err := p.readHead()
		if err != nil {
			return decode.UnlessEOF(err)
		}
		part := &savedPart{partHead: head, path: path}
		err = m.readPart(p, part)
		if err != nil {
			return err
		}
		m.seen[head.label()] = true
		m.parts = append(m.parts, part)
	}
	return ctx.Err()
}

func (m *merger) readPart(p *partReader, part *savedPart) error {
	isTwin := m.seen[part.label()]
	for {
		line, err := p.readLine()
		switch {
		case err != nil || line.Sum != nil:
			return err
		case line.Head != nil:
			return errCutOff
		case isTwin:
		case line.Query != nil:
			part.queries = append(part.queries, *line.Query)
		case line.Stretch != nil:
			line.Stretch.Tally.Path = string(line.Stretch.Path)
			part.tallies = append(part.tallies, line.Stretch.Tally)
		case line.Finding != nil:
			if !part.Indexed {
				line.Finding.Part = int64(part.Part - 1)
			}
			err = m.result.findings.Add(*line.Finding)
		}
		if err != nil {
			return err
		}
	}
}

func (r *Result) takeQueries(first *savedPart) {
	r.Window = first.Window
	r.Tag = first.Tag
	r.field = first.Field
	r.ignoreCase = first.IgnoreCase
	for _, q := range first.queries {
		r.Queries = append(r.Queries, Query{Name: string(q.Name), Text: string(q.Text)})
		r.compared = append(r.compared, string(q.Compared))
	}
}

// checkFindings makes sure that each refers to a query and a stretch that are there.
func (r *Result) checkFindings(pathOf func(part int64) string) error {
	for f, err := range r.findings.All() {
		if err != nil {
			return err
		}
		fits := 0 <= f.Query && f.Query < int64(len(r.Queries)) &&
			0 <= f.Stretch && f.Stretch < int64(len(r.tallies)-r.firsts[f.Part]) &&
			0 <= f.QueryStart && f.QueryStart < f.QueryEnd &&
			f.QueryEnd <= int64(chars.Count(memory.Bytes(r.compared[f.Query])))
		if !fits {
			return decode.Blame(pathOf(f.Part), container.ErrDamaged)
		}
	}
	return nil
}
