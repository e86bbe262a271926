package records

import (
	"slices"

	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/flow"
)

// An Excerpt is a record, or some lines of one, with its matches.
type Excerpt struct {
	Start, End int              // in the record
	Matches    []editdist.Match // with offsets into the excerpt

	// What the matcher saw:
	line     []byte
	compared []editdist.Match // the same matches, with offsets into line
	source   *flow.Map        // from line to the record; nil if they are the same
}

// IsAsCompared reports whether the matcher saw the record as it stands.
func (e *Excerpt) IsAsCompared() bool { return e.source == nil }

// Examine returns all of a record as an excerpt, which may share its memory.
func (f *Format) Examine(m matcher.Matcher, record []byte) Excerpt {
	e := Excerpt{End: len(record), line: record}
	if f.isAsCompared(record) {
		e.compared = m.Matches(record)
		e.Matches = e.compared
		return e
	}
	e.source = new(flow.Map)
	e.line = f.appendLine(nil, record, e.source)
	found := m.Matches(e.line)
	e.compared = found[:0]
	e.Matches = slices.Grow(e.Matches, len(found))
	done := 0
	for _, compared := range found {
		match := compared
		match.Start = max(e.source.Start(compared.Start), done) // two matches can share a ligature
		match.End = e.source.End(compared.End)
		if match.Start >= match.End {
			continue
		}
		if f.form.Flowed {
			match.Start, match.End = flow.TrimLineEnds(record, match.Start, match.End)
		}
		e.Matches = append(e.Matches, match)
		e.compared = append(e.compared, compared)
		done = match.End
	}
	return e
}

// Touched returns the lines that matches touch, of a block's own. The block is one matching paragraph, or
// a window on one. Matches that share a line are in one excerpt. If only an empty string matches, that
// touches all lines. The excerpts do not share the block's memory. The error is that of CheckMatches.
func (f *Format) Touched(m matcher.Matcher, block Block) (excerpts []Excerpt, err error) {
	paragraph := block.Text
	from, to := block.Own()
	err = f.CheckMatches(m, paragraph, block.Offset)
	if err != nil {
		return nil, err
	}
	whole := f.Examine(m, paragraph)
	if len(whole.Matches) == 0 {
		return []Excerpt{{Start: from, End: to, line: whole.line}}, nil
	}
	first := 0 // the number of the last excerpt's first match
	for i := range whole.Matches {
		match := &whole.Matches[i]
		match.Start = max(match.Start, from)
		match.End = min(match.End, to)
		if match.Start >= match.End { // it lies before or after all that are kept
			continue
		}
		if len(excerpts) == 0 || match.Start >= excerpts[len(excerpts)-1].End {
			start := lines.start(paragraph, match.Start)
			excerpts = append(excerpts, Excerpt{Start: start, line: whole.line, source: whole.source})
			first = i
		}
		e := &excerpts[len(excerpts)-1]
		if match.End > e.End {
			e.End = lines.end(paragraph, match.End-1)
		}
		match.Start -= e.Start
		match.End -= e.Start
		e.Matches = whole.Matches[first : i+1 : i+1]
		e.compared = whole.compared[first : i+1 : i+1]
	}
	return excerpts, nil
}

// Cost returns the least cost of a match in the excerpt, if there is one.
func (e *Excerpt) Cost(m matcher.Matcher) (cost int, ok bool) {
	if len(e.Matches) == 0 {
		return m.Cost(e.line)
	}
	cost = e.Matches[0].Cost
	for _, match := range e.Matches {
		cost = min(cost, match.Cost)
	}
	return cost, true
}

// Align returns the alignment of the match with some number, with offsets into the excerpt.
func (e *Excerpt) Align(m matcher.Matcher, number int) matcher.Alignment {
	alignment := m.Align(e.line, e.compared[number])
	if e.source == nil {
		return alignment
	}
	for i := range alignment.Groups {
		group := &alignment.Groups[i]
		if group.Start >= 0 {
			group.Start = e.within(number, e.source.Start(group.Start))
			group.End = max(e.within(number, e.source.End(group.End)), group.Start)
		}
	}
	return alignment
}

// CharacterEnds returns where in the excerpt each character of a match ends, as the alignment counts them.
func (e *Excerpt) CharacterEnds(m matcher.Matcher, number int) []int {
	ends := m.CharacterEnds(e.line, e.compared[number])
	if e.source == nil {
		return ends
	}
	for i, end := range ends {
		ends[i] = e.within(number, e.source.End(end))
	}
	return ends
}

// within turns an offset into the record into the nearest one of the excerpt that lies in a match.
func (e *Excerpt) within(number, offset int) int {
	match := e.Matches[number]
	return min(max(offset-e.Start, match.Start), match.End)
}

// TouchedInWindow is Touched for the own lines of a window, which need not match.
func (f *Format) TouchedInWindow(m matcher.Matcher, block Block) ([]Excerpt, error) {
	if f.CountMatching(m, block.Text) == 0 { // far faster than looking for each match
		return nil, nil
	}
	return f.Touched(m, block)
}
