package printer

import (
	"encoding/base64"
	"strconv"
	"unicode/utf8"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/show"
)

// jsonText and jsonNumber append a value after lead, which is JSON as it stands.
func (p *Printer) jsonText(lead string, s []byte) { p.buf = show.JSON(append(p.buf, lead...), s) }

func (p *Printer) jsonNumber(lead string, n int64) {
	p.buf = strconv.AppendInt(append(p.buf, lead...), n, 10)
}

func (p *Printer) jsonSummary(e *corpus.Event) {
	if p.jsonText(`{"path":`, []byte(e.Path)); p.Mode == Counts {
		p.jsonNumber(`,"count":`, e.Count)
	}
	p.buf = append(p.buf, "}\n"...)
}

func (p *Printer) jsonLine(e *corpus.Event) {
	text := chars.TrimEOL(e.Text)
	p.jsonText(`{"path":`, []byte(e.Path))
	p.jsonNumber(`,"number":`, e.Number)
	p.jsonNumber(`,"offset":`, e.Offset)
	if p.jsonText(`,"text":`, text); !utf8.Valid(text) {
		p.jsonText(`,"bytes":`, base64.StdEncoding.AppendEncode(nil, text))
	}
	if cost := p.cost(e); cost != noCost {
		p.jsonNumber(`,"cost":`, int64(cost))
	}
	if e.Kind == corpus.Context {
		p.buf = append(p.buf, `,"context":true`...)
	}
	p.buf = append(p.buf, `,"matches":[`...)
	for i, m := range e.Patterns.Matches(e.Text) {
		if i > 0 {
			p.buf = append(p.buf, ',')
		}
		pattern := e.Patterns.Pattern(m.Pattern)
		cigar, _, _ := pattern.Align(text[m.Start:m.End])
		p.jsonText(`{"pattern":`, []byte(pattern.String()))
		p.jsonNumber(`,"start":`, int64(m.Start))
		p.jsonNumber(`,"end":`, int64(m.End))
		p.jsonNumber(`,"cost":`, int64(m.Cost))
		p.jsonText(`,"cigar":`, []byte(cigar.String()))
		p.buf = append(p.buf, '}')
	}
	p.buf = append(p.buf, "]}\n"...)
}
