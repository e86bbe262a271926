package estimate

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/store/container"
)

const maxObserve = 8

// A letterMap is the map of a thin suffix tree. It has a table of chains, which are strings of observe
// bytes. Wherever one occurs in the text, the map removes its last few bytes.
type letterMap struct {
	observe, remove int
	table           []byte // the chains, sorted, one after another
}

func newLetterMap(t *Text, opt Options) letterMap {
	chains := t.rankChains(opt.Observe)
	chains = chains[:min(opt.Level, len(chains))]
	slices.Sort(chains)
	return letterMap{opt.Observe, opt.Remove, []byte(strings.Join(chains, ""))}
}

// isLetter counts marks too, since many scripts write their vowels with them.
func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }

// rankChains returns the strings of n bytes in the order in which the levels take them.
//
// The paper's chains are letters within words, the commonest first. Those with digits or signs come after
// them all, so that a column of codes can be thinned too. White space keeps a word's image apart from its
// neighbours', so it goes last of all, and only a budget that leaves nothing else reaches it.
func (t *Text) rankChains(n int) []string {
	type tally struct{ inLetters, withoutSpace, anywhere int }
	tallies := map[string]*tally{}
	var chains []string
	// Where the current row, the current run without white space and the current run of letters start.
	var rowFrom, spacelessFrom, lettersFrom int
	for at := 0; at < len(t.text); {
		r, size := utf8.DecodeRune(t.text[at:])
		if !isLetter(r) {
			lettersFrom = at + size
		}
		if unicode.IsSpace(r) {
			spacelessFrom = at + size
		}
		if r == '\n' {
			rowFrom = at + size
		}
		for end := max(at+1, rowFrom+n); end <= at+size; end++ {
			chain := t.text[end-n : end]
			count := tallies[string(chain)]
			if count == nil {
				count = new(tally)
				key := string(chain)
				tallies[key] = count
				chains = append(chains, key)
			}
			count.anywhere++
			if end-n >= spacelessFrom {
				count.withoutSpace++
			}
			if end-n >= lettersFrom {
				count.inLetters++
			}
		}
		at += size
	}
	slices.SortFunc(chains, func(a, b string) int {
		x, y := tallies[a], tallies[b]
		return cmp.Or(
			y.inLetters-x.inLetters,
			y.withoutSpace-x.withoutSpace,
			y.anywhere-x.anywhere,
			strings.Compare(a, b),
		)
	})
	return chains
}

// removedFrom tells, for each byte of a whole text, whether the map removes it.
func (m *letterMap) removedFrom(text []byte) []bool {
	inTable := map[string]bool{}
	for chain := range slices.Chunk(m.table, m.observe) {
		inTable[string(chain)] = true
	}
	removed := make([]bool, len(text))
	for end := m.observe; end <= len(text); end++ {
		if inTable[string(text[end-m.observe:end])] {
			for i := end - m.remove; i < end; i++ {
				removed[i] = true
			}
		}
	}
	return removed
}

// A removal says whether the map removes a byte of a pattern.
type removal int

const (
	never     removal = iota
	sometimes         // it depends on the text around the pattern
	always
)

// removalAt tells whether a chain ends at an offset of a pattern. The chain may reach past either end.
func (m *letterMap) removalAt(pattern []byte, end int) removal {
	start := end - m.observe
	visible := pattern[max(start, 0):min(end, len(pattern))]
	hiddenBefore := max(-start, 0)
	for chain := range slices.Chunk(m.table, m.observe) {
		if !bytes.HasPrefix(chain[hiddenBefore:], visible) {
			continue
		}
		if len(visible) == m.observe {
			return always
		}
		return sometimes
	}
	return never
}

// sureImage returns the longest stretch that the image of a pattern has wherever the pattern occurs.
func (m *letterMap) sureImage(pattern []byte) (longest []byte) {
	removals := make([]removal, len(pattern))
	for end := 1; end < len(pattern)+m.remove; end++ {
		here := m.removalAt(pattern, end)
		for i := max(end-m.remove, 0); i < min(end, len(pattern)); i++ {
			removals[i] = max(removals[i], here)
		}
	}
	var stretch []byte
	for i, r := range removals {
		switch r {
		case sometimes:
			stretch = nil
		case never:
			stretch = append(stretch, pattern[i])
		}
		if len(stretch) > len(longest) {
			longest = stretch
		}
	}
	return longest
}

func (m *letterMap) parts(c container.Codec, opt Options) {
	container.Slice(c, "table", &m.table)
	if c.Opening() {
		m.observe = opt.Observe
		m.remove = opt.Remove
	}
	c.Require(m.remove >= 1 && m.observe >= m.remove && len(m.table)%m.observe == 0, "table")
}
