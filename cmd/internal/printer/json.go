package printer

import (
	"encoding/base64"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/show"
)

// raw appends JSON as it stands.
func (p *Printer) raw(s string) { p.buf = append(p.buf, s...) }

// jsonText and jsonNumber append a value after lead, which is JSON as it stands.
func (p *Printer) jsonText(lead string, s []byte) {
	p.raw(lead)
	p.buf = slices.Grow(p.buf, len(s)+len(s)/8) // a long text would otherwise be moved many times
	p.buf = show.JSON(p.buf, s)
}

func (p *Printer) jsonNumber(lead string, n int64) {
	p.raw(lead)
	p.buf = strconv.AppendInt(p.buf, n, 10)
}

func (p *Printer) jsonSummary(e *corpus.Event) {
	p.jsonText(`{"path":`, []byte(e.Path))
	if p.Mode == Counts {
		p.jsonNumber(`,"count":`, e.Count)
	}
	p.raw("}\n")
}

func (p *Printer) jsonLine(e *corpus.Event) {
	text := p.trim(e.Text)
	p.jsonText(`{"path":`, []byte(e.Path))
	p.jsonNumber(`,"number":`, e.Number)
	p.jsonNumber(`,"offset":`, e.Offset)
	p.jsonText(`,"text":`, text)
	if !utf8.Valid(text) {
		p.jsonText(`,"bytes":`, base64.StdEncoding.AppendEncode(nil, text))
	}
	matches := e.Matches()
	cost := p.cost(e)
	if cost != noCost {
		p.jsonNumber(`,"cost":`, int64(cost))
	}
	if e.Kind == corpus.Context {
		p.raw(`,"context":true`)
	}
	p.raw(`,"matches":[`)
	for i, m := range matches {
		if i > 0 {
			p.raw(",")
		}
		p.jsonMatch(m, e.Align(i), len(text))
		p.spill()
	}
	p.raw("]}\n")
	p.finishRow(cost)
}

// jsonMatch appends a match in a text of some size. A match of a flowed space may reach past that.
func (p *Printer) jsonMatch(m editdist.Match, alignment corpus.Alignment, size int) {
	p.jsonText(`{"pattern":`, []byte(alignment.Pattern))
	p.jsonNumber(`,"start":`, int64(min(m.Start, size)))
	p.jsonNumber(`,"end":`, int64(min(m.End, size)))
	p.jsonNumber(`,"cost":`, int64(m.Cost))
	p.raw(`,"cigar":"`)
	p.buf = alignment.CIGAR.Append(p.buf)
	p.raw(`"`)
	if len(alignment.Groups) > 0 {
		p.raw(`,"groups":[`)
		for i, group := range alignment.Groups {
			if i > 0 {
				p.raw(",")
			}
			p.jsonGroup(group, size)
		}
		p.raw("]")
	}
	p.raw("}")
}

// jsonGroup appends a group, or null for one that the match does not pass through.
func (p *Printer) jsonGroup(group editdist.Group, size int) {
	if group.Start < 0 {
		p.raw("null")
		return
	}
	p.jsonNumber(`{"start":`, int64(min(group.Start, size)))
	p.jsonNumber(`,"end":`, int64(min(group.End, size)))
	if group.Name != "" {
		p.jsonText(`,"name":`, []byte(group.Name))
	}
	p.raw("}")
}
