package editdist

import (
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/tuning"
)

// filter returns the sieve for so many more bytes of text, or nil if none is worth having.
func (p *Pattern) filter(size int) *sieve.Sieve {
	if p.searched.Load() < tuning.Unsieved && p.searched.Add(int64(size)) < tuning.Unsieved {
		return nil
	}
	p.sieveOnce.Do(func() {
		spec := sieve.Spec{
			Errors: p.Errors(),
			Mode:   kernel.Mode(p.opt.Metric),
			Plain:  p.unit && p.opt.Anchor == Anywhere,
		}
		for i, r := range p.chars {
			position := sieve.Position{Chars: []rune{r}, Wide: p.opt.Compare != nil || has(p.masks.rows, i)}
			if p.opt.IgnoreCase {
				position.Chars = chars.Cases(nil, r)
			}
			for c := rune(0); position.Wide && c < utf8.RuneSelf; c++ {
				if has(p.masks.row(c), i) && !slices.Contains(position.Chars, c) {
					position.Chars = append(position.Chars, c)
				}
			}
			spec.Pattern = append(spec.Pattern, position)
		}
		p.sieve = sieve.New(spec)
	})
	return p.sieve
}

// matchesLine reports whether there is a match in line[from:to].
func (p *Pattern) matchesLine(line []byte, from, to int) bool {
	if p.opt.Anchor == Anywhere && mostGaps(p.k, p.costs.Delete) >= len(p.chars) {
		return true
	}
	_, ok := p.lowest(line, from, to, p.opt.Anchor, p.k)
	return ok
}

// matchesNear looks in line for a match that touches the bytes from first to last.
func (p *Pattern) matchesNear(line []byte, first, last int) bool {
	reach := p.longest()
	return p.matchesLine(line, chars.Back(line, min(first, len(line)), reach), chars.Forward(line, min(last, len(line)), reach))
}

// lines calls yield with the span of each line of text that matches, its line end
// included. Without a yield it only counts them, which is faster.
func (p *Pattern) lines(text []byte, yield func(start, end int) bool) (count int) {
	filter := p.filter(len(text))
	if filter == nil {
		for start, end := 0, 0; start < len(text); start = end {
			end = chars.LineEnd(text, start)
			if line := chars.TrimEOL(text[start:end]); p.matchesLine(line, 0, len(line)) {
				if count++; yield != nil && !yield(start, end) {
					break
				}
			}
		}
		return count
	}

	scan := filter.Scan(text)
	defer scan.Close()
	for from, start, end, span := 0, 0, 0, 0; ; {
		hit, sure := scan.Next(from)
		if hit < 0 {
			return count
		}
		if sure && yield == nil {
			n, next := scan.CountSure()
			count, from = count+n, next
			continue
		}
		// While hits crowd, each look covers more of them, so that a filter that
		// fires everywhere costs little more than none.
		if hit < end && hit-from < p.longest() {
			span = 2*span + p.longest()
		} else {
			span = 2
		}
		if hit >= end {
			start, end = chars.LineStart(text, hit), chars.LineEnd(text, hit)
		}
		if !sure && !p.matchesNear(chars.TrimEOL(text[start:end]), hit-start, hit-start+span) {
			from = min(hit+span+1, end)
			continue
		}
		if count, from = count+1, end; yield != nil && !yield(start, end) {
			return count
		}
	}
}
