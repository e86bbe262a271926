// Package oracle is the textbook dynamic program, for tests to hold the engines to.
// It shares no code with them and makes no attempt at speed.
package oracle

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Infinite is the distance between strings that have no alignment.
const Infinite = 1 << 40

// Rules define a distance and where a match may lie.
type Rules struct {
	Insert, Delete, Substitute, Swap int // Infinite forbids one
	IgnoreCase                       bool
	Any                              string
	Compare                          func(pattern, text rune) bool
	Word, Line                       bool
}

// Unit returns the rules of "edit", "hamming" or "damerau" distance.
func Unit(metric string) Rules { return Weighted(metric, 1, 1, 1) }

// Weighted is Unit with weights.
func Weighted(metric string, insert, remove, substitute int) Rules {
	r := Rules{Insert: insert, Delete: remove, Substitute: substitute, Swap: Infinite}
	switch metric {
	case "hamming":
		r.Insert, r.Delete = Infinite, Infinite
	case "damerau":
		r.Swap = substitute
	}
	return r
}

// Split returns the characters of s. An invalid byte is one.
func Split(s string) []string {
	var characters []string
	for s != "" {
		_, size := utf8.DecodeRuneInString(s)
		characters, s = append(characters, s[:size]), s[size:]
	}
	return characters
}

// Equal reports whether a character of the pattern matches one of the text.
func (r *Rules) Equal(p, t string) bool {
	if p == t || p == r.Any {
		return true
	}
	valid := utf8.ValidString(p) && utf8.ValidString(t)
	return valid && (r.IgnoreCase && strings.EqualFold(p, t) || r.Compare != nil && r.Compare([]rune(p)[0], []rune(t)[0]))
}

// lastRow returns the cost of the pattern against each prefix of text, where the
// match may begin at any position that mayStart allows.
func (r *Rules) lastRow(pattern, text []string, mayStart func(int) bool) []int {
	d := make([][]int, len(pattern)+1)
	for i := range d {
		d[i] = make([]int, len(text)+1)
		for j := range d[i] {
			best := Infinite
			if i == 0 && mayStart(j) {
				best = 0
			}
			if i > 0 {
				best = min(best, d[i-1][j]+r.Delete)
			}
			if j > 0 {
				best = min(best, d[i][j-1]+r.Insert)
			}
			if i > 0 && j > 0 {
				best = min(best, d[i-1][j-1]+r.Substitute)
				if r.Equal(pattern[i-1], text[j-1]) {
					best = min(best, d[i-1][j-1])
				}
			}
			if r.Swap < Infinite && i > 1 && j > 1 && r.Equal(pattern[i-1], text[j-2]) && r.Equal(pattern[i-2], text[j-1]) {
				best = min(best, d[i-2][j-2]+r.Swap)
			}
			d[i][j] = best
		}
	}
	return d[len(pattern)]
}

// Prefixes returns the distance from pattern to each prefix of text.
func (r *Rules) Prefixes(pattern, text []string) []int {
	return r.lastRow(pattern, text, func(j int) bool { return j == 0 })
}

// Distance returns the distance from a to b.
func (r *Rules) Distance(a, b string) int {
	row := r.Prefixes(Split(a), Split(b))
	return row[len(row)-1]
}

// edge reports whether a match may border on text[i].
func (r *Rules) edge(text []string, i int) bool {
	if i < 0 || i == len(text) {
		return true
	}
	c := []rune(text[i])[0]
	return !r.Line && (!r.Word || c != '_' && !unicode.In(c, unicode.L, unicode.Nd, unicode.M))
}

// Cost returns the least cost of a match in line.
func (r *Rules) Cost(pattern, line string) int {
	text, best := Split(line), Infinite
	for j, cost := range r.lastRow(Split(pattern), text, func(j int) bool { return r.edge(text, j-1) }) {
		if r.edge(text, j) {
			best = min(best, cost)
		}
	}
	return best
}

// Ends returns the offset and least cost of each end of a match within k in text.
func (r *Rules) Ends(pattern, text string, k int) (ends [][2]int) {
	characters, offset := Split(text), 0
	for j, cost := range r.lastRow(Split(pattern), characters, func(int) bool { return true }) {
		if j > 0 {
			offset += len(characters[j-1])
		}
		if cost <= k {
			ends = append(ends, [2]int{offset, cost})
		}
	}
	return ends
}

// A Match is a pattern's index, a span in bytes and a cost.
type Match struct{ Pattern, Start, End, Cost int }

// Matches picks the matches in line best first. Pattern i may cost bounds[i].
func (r *Rules) Matches(patterns []string, bounds []int, line string) []Match {
	type candidate struct {
		Match
		misfit int
	}
	text, offsets := Split(line), []int{0}
	for i, c := range text {
		offsets = append(offsets, offsets[i]+len(c))
	}
	var all []candidate
	for p, source := range patterns {
		pattern := Split(source)
		for i := range text {
			for n, cost := range r.Prefixes(pattern, text[i:]) {
				if n > 0 && cost <= min(bounds[p], Infinite-1) && r.edge(text, i-1) && r.edge(text, i+n) {
					all = append(all, candidate{Match{p, offsets[i], offsets[i+n], cost}, max(n-len(pattern), len(pattern)-n)})
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(a.Cost-b.Cost, a.misfit-b.misfit, a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
	})
	var picked []Match
	for _, c := range all {
		if !slices.ContainsFunc(picked, func(m Match) bool { return m.Start < c.End && c.Start < m.End }) {
			picked = append(picked, c.Match)
		}
	}
	slices.SortFunc(picked, func(a, b Match) int { return a.Start - b.Start })
	return picked
}

// Text returns a line without its LF or CRLF.
func Text(line string) string {
	if text, ended := strings.CutSuffix(line, "\n"); ended {
		return strings.TrimSuffix(text, "\r")
	}
	return line
}
