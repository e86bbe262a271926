package printer

import (
	"bytes"
	"strconv"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// A row is a line of output. An event of several lines has a row for each.
type row struct {
	*corpus.Event
	matches []editdist.Match // the event's, if they are needed
	next    int              // the first of them that does not end before the line

	start, end, after int // of the line in Text: it ends before its line end, and after is past that
	number            int64
	cost              int
}

// noColumn is the column of a line without a match.
const noColumn = -1

// lines prints an event in grep's form.
func (p *Printer) lines(e *corpus.Event) {
	p.separate(e)
	r := row{Event: e, number: e.Number, cost: noCost}
	if p.needsMatches() || p.MaxColumns > 0 && len(e.Text) > p.MaxColumns {
		r.matches = e.Matches()
	}
	if (p.Cost || p.ByCost) && p.Mode != Matches {
		r.cost = p.cost(e)
	}
	for ; r.after < len(e.Text); r.number++ {
		p.advance(&r)
		switch {
		case p.Mode == Matches:
			p.onlyMatches(r)
		case p.PerMatch && e.Kind == corpus.Selected && len(r.matches) > 0:
			p.lineForEachMatch(r)
		default:
			p.line(&r, r.firstMatch())
		}
	}
}

// separate prints what stands between an event and the one before.
func (p *Printer) separate(e *corpus.Event) {
	switch {
	case p.Heading && !p.inFile:
		if p.started {
			p.buf = append(p.buf, '\n')
		}
		p.path(e.Path, '\n')
	case p.Separators && p.started && (!p.inFile || e.Offset != p.next):
		p.styled(separatorStyle, []byte("--"))
		p.buf = append(p.buf, '\n')
	}
	p.started = true
	p.inFile = true
	p.next = e.Offset + int64(len(e.Text))
}

// advance moves a row to the next line.
func (p *Printer) advance(r *row) {
	r.start = r.after
	r.after = len(r.Text)
	if !p.NullData {
		r.after = chars.LineEnd(r.Text, r.start)
	}
	r.end = r.start + len(p.trim(r.Text[r.start:r.after]))
	for r.next < len(r.matches) && r.matches[r.next].End <= r.start {
		r.next++
	}
}

// trim returns a record without what ends it.
func (p *Printer) trim(record []byte) []byte {
	if p.NullData {
		return bytes.TrimSuffix(record, []byte{0})
	}
	return chars.TrimEOL(record)
}

// touches reports whether a match, from the row's next one on, has a part in its line.
func (r *row) touches(match int) bool {
	return match < len(r.matches) && r.matches[match].Start < r.after
}

// part returns the part of a match that lies in the row's line. One that touches it has one, if empty.
func (r *row) part(match int) (start, end int) {
	m := r.matches[match]
	return min(max(m.Start, r.start), r.end), min(m.End, r.end)
}

// firstMatch returns the number of the first match in the line, or -1.
func (r *row) firstMatch() int {
	if !r.touches(r.next) {
		return -1
	}
	return r.next
}

// onlyMatches prints each match in a line, or the part of it that lies there.
func (p *Printer) onlyMatches(r row) {
	for i := r.next; r.touches(i) && r.Kind == corpus.Selected; i++ {
		start, end := r.part(i)
		r.cost = r.matches[i].Cost
		p.prefixes(&r, start, start-r.start)
		p.match(&r, i, start, end)
		p.endLine(&r, false)
	}
}

func (p *Printer) lineForEachMatch(r row) {
	for i := r.next; r.touches(i); i++ {
		if r.matches[i].Start >= r.start {
			r.cost = r.matches[i].Cost
			p.line(&r, i)
		}
	}
}

// line prints a line. The match with some number, or none for -1, gives it its column.
func (p *Printer) line(r *row, match int) {
	column := noColumn
	first, last := r.start, r.start // what must not be cut off
	if match >= 0 {
		first, last = r.part(match)
		column = first - r.start
	} else if p.PerMatch && r.Kind == corpus.Selected { // an editor wants a column in every row
		column = 0
	}
	p.prefixes(r, r.start, column)

	start, end := r.start, r.end
	if p.MaxColumns > 0 {
		start, end = cutAround(r.Text[:end], start, first, last, p.MaxColumns)
	}
	p.markCut(start > r.start)
	p.colored(r, start, end)
	p.markCut(end < r.end)
	p.endLine(r, r.after-r.end == len("\r\n"))
}

// cutAround returns the edges of at most n characters of the line from start to the end of text. In
// their middle are those from first to last, as far as they fit.
func cutAround(text []byte, start, first, last, n int) (from, to int) {
	if chars.Forward(text, start, n) >= len(text) {
		return start, len(text)
	}
	spare := n - chars.Count(text[first:last])
	from = max(chars.Back(text, first, max(spare, 0)/2), start)
	to = chars.Forward(text, from, n)
	if to == len(text) {
		from = chars.Back(text, to, n)
	}
	return from, to
}

// markCut shows a reader that a line goes on. A program gets just the characters that it asked for.
func (p *Printer) markCut(isCut bool) {
	if isCut && p.Terminal {
		p.styled(separatorStyle, []byte("…"))
	}
}

func (p *Printer) endLine(r *row, crlf bool) {
	switch {
	case p.NullData:
		p.buf = append(p.buf, 0)
	case crlf:
		p.buf = append(p.buf, "\r\n"...)
	default:
		p.buf = append(p.buf, '\n')
	}
	p.finishRow(r.cost)
}

// prefixes prints what comes before the text from an offset on. The column counts bytes from 0.
func (p *Printer) prefixes(r *row, offset, column int) {
	separator := byte(':')
	if r.Kind == corpus.Context {
		separator = '-'
	}
	if p.Path && !p.Heading {
		p.path(r.Path, separator)
	}
	if p.Number {
		p.number(r.number, separator)
	}
	if p.Column && column != noColumn && r.Kind == corpus.Selected {
		p.number(int64(column+1), separator)
	}
	if p.Offset {
		p.number(r.Offset+int64(offset), separator)
	}
	if p.Cost {
		p.number(int64(r.cost), separator)
	}
}

func (p *Printer) path(path string, separator byte) {
	p.styled(pathStyle, []byte(path))
	if p.Null {
		separator = 0
	}
	p.buf = append(p.buf, separator)
}

func (p *Printer) number(n int64, separator byte) {
	switch {
	case n == noCost:
	case p.Color:
		var digits [20]byte
		p.styled(numberStyle, strconv.AppendInt(digits[:0], n, 10))
	default:
		p.buf = strconv.AppendInt(p.buf, n, 10)
	}
	p.buf = append(p.buf, separator)
}
