package regex

import (
	"regexp/syntax"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/testing/regexoracle"
)

// FuzzParse checks that an expression is refused only if Go refuses it or it is too large, and that a small
// one has the oracle's costs and matches, with and without the filter.
func FuzzParse(f *testing.F) {
	f.Add(`(?<exact>20\d\d)-(ab|c)*?\b`, "2024-abc x", 1)
	f.Add(`^(?i:é[^a]{2,3})(?P<exact>\pL|$)`, "Ébb\xffя", 2)
	f.Add("\\Q\xff\\E(a)\\1", "", 3)
	f.Fuzz(func(t *testing.T, source, line string, seed int) {
		escaped := escapeInvalid(source)
		_, wantErr := syntax.Parse(escaped, syntax.Perl)
		expr, err := Parse(source, Dialect{})
		if err != nil {
			require.True(t, wantErr != nil || strings.Contains(err.Error(), "too large"), err)
			return
		}
		require.NoError(t, wantErr)
		const mostStates, longestLine = 60, 16 // the oracle tries every substring
		if len(expr.forward) > mostStates || len(line) > longestLine {
			return
		}

		s := oracle.NewSource(seed)
		rules := regexoracle.RandomRules(s)
		rules.IgnoreCase = false // an expression can ask for that itself
		c := newTrial(t, regexoracle.Sample{Expr: escaped}, rules, s.IntN(4))
		c.allowMoves(oracle.Pick[int64](s, -1e9, 5, 1e9))
		c.checkCost(t, line)
		var got []oracle.Match
		for _, m := range Matches([]*Matcher{c.matcher}, []byte(line)) {
			got = append(got, oracle.Match{Start: m.Start, End: m.End, Cost: m.Cost})
			c.checkAlignment(t, line, m)
		}
		require.Equal(t, regexoracle.Matches([]*regexoracle.Program{c.program}, c.k, line), got, c)
		require.Equal(t, matchingLines(c.matcher, line), lineStarts(c.matcher, line), c)
	})
}
