package regex

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// A node is a part of an expression. Its kinds are fewer than those of Go's syntax.
type node struct {
	kind     nodeKind
	children []*node
	set      *charSet  // of a character
	needs    condition // of an assertion
	group    int       // of a group, from 0
	exact    bool      // of a group: it allows no errors
	min, max int       // of a repeat; max may be unlimited
	lazy     bool      // of a repeat: it prefers fewer copies
}

type nodeKind uint8

const (
	character nodeKind = iota
	assertion
	sequence // with no children, the empty string
	choice
	repeat
	group
)

const unlimited = -1

// exactName is the name of the groups within which nothing is edited.
const exactName = "exact"

// A converter turns Go's syntax tree into nodes.
type converter struct {
	Dialect
	sets  []*charSet
	setOf map[string]*charSet // by the ranges as they were written
}

var assertions = map[syntax.Op]condition{
	syntax.OpBeginLine:      atLineStart,
	syntax.OpBeginText:      atLineStart,
	syntax.OpEndLine:        atLineEnd,
	syntax.OpEndText:        atLineEnd,
	syntax.OpWordBoundary:   atWordEdge,
	syntax.OpNoWordBoundary: offWordEdge,
}

func (c *converter) convert(re *syntax.Regexp) *node {
	var children []*node
	for _, sub := range re.Sub {
		children = append(children, c.convert(sub))
	}
	repeated := func(least, most int) *node {
		return &node{kind: repeat, children: children, min: least, max: most, lazy: re.Flags&syntax.NonGreedy != 0}
	}
	switch re.Op {
	case syntax.OpLiteral:
		return c.literal(re.Rune, re.Flags&syntax.FoldCase != 0)
	case syntax.OpCharClass, syntax.OpNoMatch:
		return c.class(re.Rune...)
	case syntax.OpAnyChar:
		return c.class(0, unicode.MaxRune)
	case syntax.OpAnyCharNotNL:
		return c.class(0, '\n'-1, '\n'+1, unicode.MaxRune)
	case syntax.OpConcat, syntax.OpEmptyMatch:
		return &node{kind: sequence, children: children}
	case syntax.OpAlternate:
		return &node{kind: choice, children: children}
	case syntax.OpCapture:
		return &node{kind: group, children: children, group: re.Cap - 1, exact: re.Name == exactName}
	case syntax.OpStar:
		return repeated(0, unlimited)
	case syntax.OpPlus:
		return repeated(1, unlimited)
	case syntax.OpQuest:
		return repeated(0, 1)
	case syntax.OpRepeat:
		return repeated(re.Min, re.Max)
	}
	return &node{kind: assertion, needs: assertions[re.Op]}
}

func (c *converter) literal(text []rune, ignoreCase bool) *node {
	n := &node{kind: sequence}
	for _, r := range c.asCompared(text) {
		cases := []rune{r}
		if ignoreCase {
			cases = chars.Cases(nil, r)
			slices.Sort(cases)
		}
		var bounds []rune
		for _, member := range cases {
			bounds = append(bounds, member, member)
		}
		n.children = append(n.children, c.class(bounds...))
	}
	return n
}

// asCompared returns literal characters as they would stand in a text.
func (c *converter) asCompared(literal []rune) []rune {
	if c.MapLiteral == nil && c.Form != chars.Unaccented {
		return literal
	}
	text := encode(literal)
	if c.MapLiteral != nil {
		text = []byte(c.MapLiteral(string(text)))
	}
	text, _ = c.Form.Apply(text)
	return chars.Decode(nil, text)
}

// All that loses an accent lies below this. Beyond it, only a small range is likely to be about
// the characters that a mapping changes.
const lastAccented, smallRange = 0xA7FF, 0x100

// adapt gives a class what its members become in a text. Without accents, [é] gains e and [^é] loses it.
func (c *converter) adapt(ranges []span) []span {
	if c.MapLiteral == nil && c.Form != chars.Unaccented {
		return ranges
	}
	if ranges[len(ranges)-1].last < unicode.MaxRune {
		return c.withImages(ranges, 0)
	}
	// Where a line end has become a space, [^\n] is still meant to match that.
	return complement(c.withImages(complement(ranges), utf8.RuneSelf))
}

// withImages adds to ranges what each member from first on becomes, if that is one character.
func (c *converter) withImages(ranges []span, first rune) []span {
	all := slices.Clone(ranges)
	for _, s := range ranges {
		if s.last-s.first > smallRange {
			s.last = min(s.last, lastAccented)
		}
		for r := max(s.first, first); r <= s.last; r++ {
			if image := c.asCompared([]rune{r}); len(image) == 1 && image[0] != r {
				all = append(all, span{image[0], image[0]})
			}
		}
	}
	return merge(all)
}

// class returns the node for the ranges whose first and last characters are listed.
func (c *converter) class(bounds ...rune) *node {
	if len(bounds) == 0 {
		// An empty class has no string, so not even an error can stand in for it.
		return &node{kind: assertion, needs: never}
	}
	key := fmt.Sprint(bounds)
	if c.setOf[key] == nil {
		var ranges []span
		for pair := range slices.Chunk(bounds, 2) {
			ranges = append(ranges, span{pair[0], pair[1]})
		}
		c.setOf[key] = newCharSet(len(c.sets), c.adapt(merge(ranges)))
		c.sets = append(c.sets, c.setOf[key])
	}
	return &node{kind: character, set: c.setOf[key]}
}

// lengths returns the fewest and the most characters in a string of n. The most may be Infinite.
func (n *node) lengths() (shortest, longest int) {
	if n.kind == character {
		return 1, 1
	}
	for i, child := range n.children {
		least, most := child.lengths()
		if n.kind == choice && i > 0 {
			shortest = min(shortest, least)
			longest = max(longest, most)
		} else {
			shortest += least
			longest = min(longest+most, Infinite)
		}
	}
	switch {
	case n.kind != repeat:
		return shortest, longest
	case longest == 0 || n.max == 0:
		return 0, 0
	case longest == Infinite || n.max == unlimited:
		return shortest * n.min, Infinite
	}
	return shortest * n.min, longest * n.max
}

// startsLine reports whether ^ is the first thing on every path through n.
func (n *node) startsLine() bool {
	switch n.kind {
	case assertion:
		return n.needs == atLineStart
	case sequence, group:
		return len(n.children) > 0 && n.children[0].startsLine()
	case choice:
		return !slices.ContainsFunc(n.children, func(child *node) bool { return !child.startsLine() })
	}
	return false
}
