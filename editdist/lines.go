package editdist

import (
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/text/chars"
)

// filter returns the sieve for so many more bytes of text, or nil if none is worth having.
func (p *Pattern) filter(size int) *sieve.Sieve {
	if !reaches(&p.searched, size, p.settings.unsieved) {
		return nil
	}
	p.sieveOnce.Do(func() { p.sieve = sieve.New(p.sieveSpec()) })
	return p.sieve
}

// reaches adds to a count, and reports whether that has reached a limit. From then on
// the count is only read, so that threads do not fight over it.
func reaches(count *atomic.Int64, more int, limit int64) bool {
	return count.Load() >= limit || count.Add(int64(more)) >= limit
}

func (p *Pattern) sieveSpec() sieve.Spec {
	spec := sieve.Spec{
		Errors: p.Errors(),
		Mode:   kernel.Mode(p.opt.Metric),
		Plain:  p.unit && p.opt.Anchor == Anywhere,
		Level:  p.settings.level,
	}
	if !spec.Plain && p.opt.Anchor <= WholeWord && p.cheapestError() > 0 {
		spec.Rules = &sieve.Rules{
			Bound:      p.k,
			Insert:     p.costs.Insert,
			Delete:     p.costs.Delete,
			Substitute: p.costs.Substitute,
			WholeWords: p.opt.Anchor == WholeWord,
		}
	}
	for i := range p.chars {
		spec.Pattern = append(spec.Pattern, p.position(i))
	}
	return spec
}

// position returns what character i of the pattern matches.
func (p *Pattern) position(i int) sieve.Position {
	position := sieve.Position{
		Chars: []rune{p.chars[i]},
		Wide:  p.opt.Compare != nil || p.masks.Wildcards().Has(i),
	}
	if p.opt.IgnoreCase {
		position.Chars = chars.Cases(nil, p.chars[i])
	}
	if position.Wide {
		for c := range rune(utf8.RuneSelf) {
			if p.masks.Row(c).Has(i) && !slices.Contains(position.Chars, c) {
				position.Chars = append(position.Chars, c)
			}
		}
	}
	return position
}

// matchesLine reports whether there is a match in line[from:to].
func (p *Pattern) matchesLine(line []byte, from, to int) bool {
	if p.opt.Anchor == Anywhere && p.shortest() <= 0 {
		return true
	}
	if to-from < p.shortest() {
		return false
	}
	_, ok := p.lowest(line, from, to, p.opt.Anchor, p.k)
	return ok
}

// around returns the stretch of line that holds every match that touches the bytes from first to last.
func (p *Pattern) around(line []byte, first, last int) (from, to int) {
	if len(line) <= p.Longest() {
		return 0, len(line)
	}
	from = chars.Back(line, min(first, len(line)), p.Longest())
	to = chars.Forward(line, min(last, len(line)), p.Longest())
	return from, to
}

// lines calls yield with the span of each line of text that matches, its line end
// included. Without a yield it only counts them, which is faster.
func (p *Pattern) lines(text []byte, yield func(start, end int) bool) (count int) {
	filter := p.filter(len(text))
	if filter == nil {
		return p.linesOneByOne(text, yield)
	}
	scan := filter.Scan(text)
	defer scan.Close()

	// All matching lines before from are reported. Start and end are those of the last hit's line.
	var from, start, end int
	span := 0 // so many bytes after a hit are checked along with it
	for {
		hit, sure := scan.Next(from)
		if hit < 0 {
			return count
		}
		if sure && yield == nil {
			lines, next := scan.CountSure()
			count += lines
			from = next
			continue
		}
		// While hits crowd, each check covers more of them, so that a filter that
		// fires everywhere costs little more than none.
		if hit < end && hit-from < p.Longest() {
			span = 2*span + p.Longest()
		} else {
			span = 2
		}
		if hit >= end {
			start = chars.LineStart(text, hit)
			end = chars.LineEnd(text, hit)
		}
		from = end
		if !sure {
			line := chars.TrimEOL(text[start:end])
			left, right := p.around(line, hit-start, hit-start+span)
			scan.Checked(right - left)
			if !p.matchesLine(line, left, right) {
				if right < len(line) { // or else the check has covered the line's other hits too
					from = hit + span + 1
				}
				continue
			}
		}
		count++
		if yield != nil && !yield(start, end) {
			return count
		}
	}
}

// linesOneByOne is lines without a sieve.
func (p *Pattern) linesOneByOne(text []byte, yield func(start, end int) bool) (count int) {
	for start := 0; start < len(text); {
		end := chars.LineEnd(text, start)
		line := chars.TrimEOL(text[start:end])
		if p.matchesLine(line, 0, len(line)) {
			count++
			if yield != nil && !yield(start, end) {
				break
			}
		}
		start = end
	}
	return count
}
