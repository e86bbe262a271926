package printer

import (
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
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

func (p *Printer) styled(style string, s []byte) {
	if !p.Color || len(s) == 0 {
		p.text(s)
		return
	}
	p.buf = append(append(append(p.buf, "\x1b["...), style...), 'm')
	p.text(s)
	p.buf = append(p.buf, "\x1b[0m"...)
}

// match prints a match with its errors marked.
func (p *Printer) match(patterns *editdist.Set, line []byte, m editdist.Match) {
	text := line[m.Start:m.End]
	if !p.Color || m.Cost == 0 {
		p.styled(matchStyle, text)
		return
	}
	pattern := patterns.Pattern(m.Pattern)
	cigar, _, _ := pattern.Align(text)
	normal, shifts := chars.Form(pattern.Options().Accents).Apply(text)
	styles, done := characterStyles(cigar), 0
	for i, end := 0, 0; i < len(styles); i++ {
		_, size := chars.First(normal[end:])
		if end += size; i+1 == len(styles) || styles[i+1] != styles[i] {
			p.styled(styles[i], text[done:shifts.Source(end)])
			done = shifts.Source(end)
		}
	}
	p.styled(matchStyle, text[done:])
}

// characterStyles returns the style of each character of the text in an alignment.
func characterStyles(cigar editdist.CIGAR) (styles []string) {
	var gaps []int
	for _, run := range cigar {
		style := errorStyle
		switch run.Op {
		case 'I':
			gaps = append(gaps, len(styles))
			continue
		case '=':
			style = matchStyle
		}
		for range run.Length {
			styles = append(styles, style)
		}
	}
	for _, i := range gaps {
		if i = min(i, len(styles)-1); i >= 0 && styles[i] == matchStyle {
			styles[i] = gapStyle
		}
	}
	return styles
}
