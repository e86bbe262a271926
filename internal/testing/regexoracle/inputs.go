package regexoracle

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/testing/oracle"
)

// A Sample is a random expression.
type Sample struct {
	Expr string
	// Example returns a random string of the expression, but for its assertions and negated classes.
	Example func() string
}

// Random returns an expression over the source's alphabet that nests at most so deep, with
// literals of at most the given length. It has anchors, empty alternatives and loops in loops.
func Random(s *oracle.Source, depth, literalLength int) Sample {
	if depth == 0 || s.OneIn(6) {
		return randomLeaf(s, literalLength)
	}
	a := Random(s, depth-1, literalLength)
	switch s.IntN(8) {
	case 0:
		return Sample{oracle.Pick(s, "(", "(?<exact>") + a.Expr + ")", a.Example}
	case 1, 2:
		return randomRepeat(s, a)
	}
	b := Random(s, depth-1, literalLength)
	if s.OneIn(4) {
		return Sample{"(?:" + a.Expr + "|" + b.Expr + ")", func() string { return oracle.Pick(s, a, b).Example() }}
	}
	return Sample{a.Expr + b.Expr, func() string { return a.Example() + b.Example() }}
}

func randomRepeat(s *oracle.Source, body Sample) Sample {
	type repeat struct {
		operator    string
		least, most int
	}
	r := oracle.Pick(s, repeat{"*", 0, 3}, repeat{"+", 1, 3}, repeat{"?", 0, 1}, repeat{"+?", 1, 2},
		repeat{"{2}", 2, 2}, repeat{"{0,2}", 0, 2}, repeat{"{1,3}", 1, 3}, repeat{"{2,}", 2, 4})
	return Sample{"(?:" + body.Expr + ")" + r.operator, func() string {
		var text strings.Builder
		for range r.least + s.IntN(r.most-r.least+1) {
			text.WriteString(body.Example())
		}
		return text.String()
	}}
}

func randomLeaf(s *oracle.Source, literalLength int) Sample {
	anyCharacter := func() string { return s.Word(1) }
	switch s.IntN(12) {
	case 0, 1:
		return Sample{oracle.Pick(s, "", "", "^", "$", `\b`, `\b`, `\B`), func() string { return "" }}
	case 2:
		return Sample{oracle.Pick(s, ".", ".", `\w`, `\pL`, `\S`, "[^"+quote(s.Word(1))+"]"), anyCharacter}
	case 3, 4:
		members := []string{s.Word(1), s.Word(1)}
		class := "[" + quote(members[0]) + quote(members[1]) + "]"
		return Sample{class, func() string { return oracle.Pick(s, members...) }}
	}
	literal := s.Word(1 + s.IntN(literalLength))
	return Sample{quote(literal), func() string { return literal }}
}

// quote escapes text for use in a class or outside one.
func quote(text string) string {
	var quoted strings.Builder
	for _, character := range oracle.Split(text) {
		switch {
		case !utf8.ValidString(character):
			fmt.Fprintf(&quoted, `\x{DC%X}`, character[0])
		case character == "-":
			quoted.WriteString(`\-`)
		default:
			quoted.WriteString(regexp.QuoteMeta(character))
		}
	}
	return quoted.String()
}

// RandomRules returns one of the three distances, sometimes with weights, folding or an anchor.
func RandomRules(s *oracle.Source) oracle.Rules {
	metric := oracle.Pick(s, "edit", "hamming", "damerau")
	rules := oracle.Unit(metric)
	if s.OneIn(4) {
		rules = oracle.Weighted(metric, s.IntN(4), s.IntN(4), s.IntN(4))
	}
	rules.IgnoreCase = s.OneIn(4)
	rules.Word = s.OneIn(6)
	rules.Line = !rules.Word && s.OneIn(6)
	return rules
}
