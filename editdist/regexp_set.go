package editdist

import (
	"iter"
	"slices"

	"github.com/approx/approx/internal/match/regex"
	"github.com/approx/approx/internal/text/chars"
)

// A RegexpSet searches lines of text for any of its expressions, as a Set does for patterns.
// It is safe for concurrent use.
type RegexpSet struct {
	regexps  []*Regexp
	form     chars.Form
	matchers []*regex.Matcher // by expression

	// To select lines, the expressions are parted into those that are literals and the others.
	literals *Set
	others   []*regex.Matcher
}

// NewRegexpSet returns the set of the given expressions. Without any it matches nothing.
// They all get the first one's treatment of accents.
func NewRegexpSet(regexps ...*Regexp) *RegexpSet {
	s := &RegexpSet{regexps: slices.Clone(regexps)}
	var literals []*Pattern
	for i, re := range regexps {
		s.form = chars.Form(regexps[0].opt.Accents)
		re = re.withAccents(Accents(s.form))
		re = re.withCache(max(regexpCache/len(regexps), leastRegexpCache))
		s.regexps[i] = re
		s.matchers = append(s.matchers, re.matcher)
		if patterns := re.literals(); patterns != nil {
			literals = append(literals, patterns...)
		} else {
			s.others = append(s.others, re.matcher)
		}
	}
	s.literals = NewSet(literals...)
	return s
}

func (re *Regexp) withAccents(accents Accents) *Regexp {
	if accents == re.opt.Accents {
		return re
	}
	d := re.definition
	d.opt.Accents = accents
	changed, err := d.parse()
	if err != nil { // an accent has joined a character of the syntax, such as the d of \d
		return d.newRegexp()
	}
	return changed
}

// withCache returns the expression with a cache of at most so many bytes. If that is re itself,
// a new set profits from the states that others have built.
func (re *Regexp) withCache(size int) *Regexp {
	if re.rules.CacheBytes <= size {
		return re
	}
	d := re.definition
	d.rules.CacheBytes = size
	return d.newRegexp()
}

// Len returns the number of expressions.
func (s *RegexpSet) Len() int { return len(s.regexps) }

// Regexp returns the expression at index i of the arguments to NewRegexpSet.
func (s *RegexpSet) Regexp(i int) *Regexp { return s.regexps[i] }

// Limit returns the set of the same expressions, with no bound above k.
func (s *RegexpSet) Limit(k int) *RegexpSet {
	regexps := make([]*Regexp, len(s.regexps))
	for i, re := range s.regexps {
		regexps[i] = re.Limit(k)
	}
	return NewRegexpSet(regexps...)
}

// Lines yields the start and end of each line of text that matches, in order.
// The span includes the line end.
func (s *RegexpSet) Lines(text []byte) iter.Seq2[int, int] {
	return linesInForm(s.form, text, s.lines)
}

func (s *RegexpSet) lines(text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		switch {
		case len(s.others) == 0:
			s.literals.lines(text)(yield)
		case len(s.regexps) == 1:
			s.others[0].Lines(text, yield)
		default:
			starts := s.literals.lineStarts(text)
			for _, matcher := range s.others {
				matcher.Lines(text, func(start, _ int) bool {
					starts.Set(uint(start))
					return true
				})
			}
			for start := range starts.EachSet() {
				if !yield(int(start), chars.LineEnd(text, int(start))) {
					return
				}
			}
		}
	}
}

// Count returns the number of lines that Lines yields.
func (s *RegexpSet) Count(text []byte) int {
	if len(s.others) == 0 {
		return s.literals.Count(text)
	}
	text, _ = s.form.ApplyToLines(text)
	count := 0
	for range s.lines(text) {
		count++
	}
	return count
}

// Cost returns the least cost of a match in one line, if there is a match.
func (s *RegexpSet) Cost(line []byte) (cost int, ok bool) {
	cost, ok = s.literals.Cost(line)
	line, _ = s.form.Apply(chars.TrimEOL(line))
	for _, matcher := range s.others {
		if c := matcher.Cost(line); c != regex.Infinite && (!ok || c < cost) {
			cost, ok = c, true
		}
	}
	return cost, ok
}

// Matches returns matches in one line that do not overlap, left to right. Of all non-empty
// substrings within the bound it takes the best, drops those that overlap it, and repeats.
// Best is the lowest cost, then the leftmost, then the longest, then the first expression.
// So without errors they are the matches of POSIX.
func (s *RegexpSet) Matches(line []byte) []Match {
	line, shifts := s.form.Apply(chars.TrimEOL(line))
	found := regex.Matches(s.matchers, line)
	matches := slices.Grow([]Match(nil), len(found))
	for _, m := range found {
		start := shifts.Source(m.Start)
		end := shifts.Source(m.End)
		matches = append(matches, Match{Pattern: m.Matcher, Start: start, End: end, Cost: m.Cost})
	}
	return matches
}

// Places returns how many matches start in one line, with at most one for each offset and expression.
// It takes a bit of memory for each byte, whereas Matches may take some hundred bytes for each of them.
func (s *RegexpSet) Places(line []byte) (places int) {
	line, _ = s.form.Apply(chars.TrimEOL(line))
	for _, matcher := range s.matchers {
		places += matcher.Places(line)
	}
	return places
}
