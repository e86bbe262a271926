package dna

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func randomSequence(n int) Sequence {
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("ACGT")
	return Sequence{"s", []byte(s.Word(n))}
}

// explanation returns what a search says of its engine.
func explanation(t *testing.T, source Source, patterns []Pattern, opt LocateOptions) string {
	var heard transcript
	opt.Listener = &heard
	require.NoError(t, firstError(Locate(t.Context(), source, patterns, opt)))
	require.Len(t, heard.explanations, 1)
	return heard.explanations[0]
}

func TestPlanner(t *testing.T) {
	t.Parallel()
	genome := randomSequence(500)
	x := indexOf(t, genome, IndexOptions{ErrorTrees: 1})
	one := []Pattern{{Bases: "GATTACAGGCTTAACCGTTA"}}
	many := slices.Repeat(one, 500)
	require.Equal(t, "scan: there is no index", explanation(t, genome, one, LocateOptions{}))
	require.Regexp(t, "^affix: predicted scan .* errortree ", explanation(t, x, one, LocateOptions{Errors: 1}))
	require.Regexp(t, "^scan: predicted", explanation(t, x, one, LocateOptions{Errors: 12}))
	require.Regexp(t, "^errortree: forced", explanation(t, x, one, LocateOptions{Engine: ErrorTree}))
	require.Regexp(t, "^errortree: predicted", explanation(t, x, many, LocateOptions{Errors: 3}))
	degenerate := slices.Repeat([]Pattern{{Bases: "GANTANAGNCTNAANCGNTA"}}, 100)
	require.Regexp(t, "^affix: predicted", explanation(t, x, degenerate, LocateOptions{Errors: 1}))
}

func TestRepeatsHandTheSearchToTheScan(t *testing.T) {
	t.Parallel()
	satellite := Sequence{"s", []byte(strings.Repeat("GATTACAGGC", 100))}
	patterns := []Pattern{{Bases: "GATTACAGGC"}}
	x := indexOf(t, satellite, IndexOptions{})
	opt := LocateOptions{tuning: tuning{leastRows: 10}}
	require.Equal(t, "scan: the patterns occur too often for the index", explanation(t, x, patterns, opt))
	require.Equal(t, locateRows(t, satellite, patterns, opt), locateRows(t, x, patterns, opt))
}

func TestTreesThatWillNotFitAreRefusedWithWhatWould(t *testing.T) {
	t.Parallel()
	const budget = 8 << 20
	build := func(source Source, errors int) error {
		return BuildIndex(t.Context(), t.TempDir(), source, IndexOptions{ErrorTrees: errors, Memory: budget})
	}
	advice := regexp.MustCompile(`^error trees for 2 errors in 300 bases would take about [\d.]+ MiB to build, ` +
		`over the budget of 8.0 MiB; what would fit: --error-trees 1, or about (\d+) bases, or an index without`)
	found := advice.FindStringSubmatch(build(randomSequence(300), 2).Error())
	require.NotNil(t, found)
	bases, err := strconv.Atoi(found[1])
	require.NoError(t, err)
	require.NoError(t, build(randomSequence(300), 1))
	require.NoError(t, build(randomSequence(bases), 2))

	// Copies are told apart only at the trees' full depth, so they take more than their length suggests.
	require.NoError(t, build(randomSequence(1300), 1))
	copies := Sequence{"s", slices.Repeat(randomSequence(130).Bases, 10)}
	require.ErrorContains(t, build(copies, 1), "error trees for 1 error in 1300 bases would take about")
}
