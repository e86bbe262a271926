package printer

import (
	"bytes"

	"github.com/approx/approx/internal/text/show"
)

// Parameters of the terminal's "select graphic rendition" sequence. The errors differ
// from the rest of a match in more than hue.
const (
	pathStyle      = "35"
	numberStyle    = "32"
	separatorStyle = "36"
	matchStyle     = "1;31"
	errorStyle     = "1;7;33" // a wrong or extra character
	gapStyle       = "1;4;33" // the character next to a missing one
)

func styleOf(op byte) string {
	switch op {
	case 'X':
		return errorStyle
	case 'I':
		return gapStyle
	}
	return matchStyle
}

func (p *Printer) text(s []byte) {
	if !p.Terminal {
		for len(s) > bufferSize {
			p.buf = append(p.buf, s[:bufferSize]...)
			p.spill()
			s = s[bufferSize:]
		}
		p.buf = append(p.buf, s...)
		return
	}
	for p.NullData && bytes.IndexByte(s, '\n') >= 0 { // the lines of a record stay lines
		line, rest, _ := bytes.Cut(s, []byte{'\n'})
		p.buf = append(show.Terminal(p.buf, line), '\n')
		s = rest
	}
	p.buf = show.Terminal(p.buf, s)
}

func (p *Printer) styled(style string, s []byte) {
	if !p.Color || len(s) == 0 {
		p.text(s)
		return
	}
	p.buf = append(p.buf, "\x1b["...)
	p.buf = append(p.buf, style...)
	p.buf = append(p.buf, 'm')
	p.text(s)
	p.buf = append(p.buf, "\x1b[0m"...)
}

// colored prints some of a row's line, with its matches marked.
func (p *Printer) colored(r *row, start, end int) {
	done := start
	for i := r.next; p.Color && r.touches(i); i++ {
		from := max(r.matches[i].Start, start)
		to := min(r.matches[i].End, end)
		if from < to {
			p.text(r.Text[done:from])
			p.match(r, i, from, to)
			p.spill()
			done = to
		}
	}
	p.text(r.Text[done:end])
}

// match prints some of a match, with its errors marked.
func (p *Printer) match(r *row, match, start, end int) {
	if !p.Color || r.matches[match].Cost == 0 {
		p.styled(matchStyle, r.Text[start:end])
		return
	}
	for _, span := range r.Spans(match) {
		from := max(span.Start, start)
		to := min(span.End, end)
		if from < to {
			p.styled(styleOf(span.Op), r.Text[from:to])
		}
	}
}
