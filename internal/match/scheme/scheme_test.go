package scheme

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

var metrics = map[kernel.Mode]string{kernel.Edit: "edit", kernel.Hamming: "hamming", kernel.Damerau: "damerau"}

// A plainIndex keeps the list of occurrences of each locus, whose At[0] is the number of that list.
type plainIndex struct {
	text   string
	starts [][]int
}

func (x *plainIndex) locus(starts []int, length uint32) Locus {
	x.starts = append(x.starts, starts)
	return Locus{At: [2]uint32{uint32(len(x.starts) - 1)}, Length: length, Size: uint32(len(starts))}
}

func (x *plainIndex) Root() Locus {
	starts := make([]int, len(x.text)+1)
	for i := range starts {
		starts[i] = i
	}
	return x.locus(starts, 0)
}

func (x *plainIndex) Extend(dst []Branch, l *Locus, side Side, want uint64) []Branch {
	var longer [128][]int
	for _, start := range x.starts[l.At[0]] {
		next := start + int(l.Length)
		if side == Left {
			start--
			next = start
		}
		if 0 <= next && next < len(x.text) {
			longer[x.text[next]] = append(longer[x.text[next]], start)
		}
	}
	for symbol, starts := range longer {
		if starts != nil && want>>(symbol%64)&1 != 0 {
			dst = append(dst, Branch{x.locus(starts, l.Length+1), byte(symbol)})
		}
	}
	return dst
}

func (*plainIndex) Prefetch([]uint32, Side) {}

func compile(pattern string, k int, mode kernel.Mode) []*Query {
	c := Compiler{Symbols: 128, Mode: mode}
	return c.Compile(nil, 0, slices.Collect(slices.Chunk([]byte(pattern), 1)), k)
}

// checkSearch requires the proposals to lead to every end of a match, and returns their number.
func checkSearch(t *testing.T, pattern string, k int, mode kernel.Mode, text string, locateSteps int) (proposed int) {
	t.Helper()
	index := &plainIndex{text: text}
	searcher := Searcher{Index: index, LocateSteps: locateSteps}
	// A match starts within k of its proposal, and ends within k of where the pattern would.
	slack := 2 * k
	if mode == kernel.Hamming {
		slack = 0
	}
	near := map[int]bool{}
	for p := range searcher.Search(compile(pattern, k, mode)) {
		for _, start := range index.starts[p.At[0]] {
			proposed++
			for off := -slack; off <= slack; off++ {
				near[start-p.Offset+len(pattern)+off] = true
			}
		}
	}
	rules := oracle.Unit(metrics[mode])
	for _, end := range rules.Ends(pattern, text, k) {
		if !near[end[0]] {
			t.Fatalf("%q, k=%d, %s: nothing is proposed near %d in %q", pattern, k, metrics[mode], end[0], text)
		}
	}
	return proposed
}

// passes reports whether a search lets through an alignment with so many errors in each part.
func (s search) passes(errors []int) bool {
	sum := 0
	for step := range len(s.order) {
		sum += errors[digit(s.order, step)]
		if sum < digit(s.lower, step) || sum > digit(s.upper, step) {
			return false
		}
	}
	return true
}

func TestSchemesPassEverySpreadOfErrors(t *testing.T) {
	t.Parallel()
	for k, scheme := range schemes {
		for _, digits := range oracle.Strings("01234", k+1) {
			var errors []int
			sum := 0
			for part := range len(digits) {
				errors = append(errors, digit(digits, part))
				sum += errors[part]
			}
			if len(errors) == k+1 {
				passes := slices.ContainsFunc(scheme, func(s search) bool { return s.passes(errors) })
				require.Equal(t, sum <= k, passes, "k=%d, %v", k, errors)
			}
		}
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	for _, pattern := range oracle.Strings("ab", oracle.Scale(4, 6)) {
		for _, text := range oracle.Strings("ab", oracle.Scale(5, 7)) {
			for k := range min(len(pattern), MaxErrors+1) {
				for mode := range metrics {
					checkSearch(t, pattern, k, mode, text, 0)
				}
			}
		}
	}
}

func TestRandomCopies(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(600, 10_000) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "acgt", "abcdefghijklmnopqrstuvwxyz!\"#"))
		k := s.IntN(12)
		pattern := s.Word(2*k + 1 + s.IntN(70))
		text := s.Word(s.IntN(30)) + s.Mutate(pattern, k) + s.Word(s.IntN(30))
		checkSearch(t, pattern, k, kernel.Mode(seed%3), text, oracle.Pick(s, 0, 0, 5))
	}
}

func TestProposesNothingFarFromThePattern(t *testing.T) {
	t.Parallel()
	for mode := range metrics {
		require.Zero(t, checkSearch(t, "photosynthesis", 2, mode, "photographs of a synthetic thesis", 0))
	}
}

func TestGivesUpPastMaxSteps(t *testing.T) {
	t.Parallel()
	text := strings.Join(oracle.Strings("abc", 5), "")
	steps := func(most int) int {
		searcher := Searcher{Index: &plainIndex{text: text}, MaxSteps: most}
		_ = slices.Collect(searcher.Search(compile("abcabcabc", 3, kernel.Edit)))
		return searcher.Steps
	}
	require.Greater(t, steps(0), 10+batchSize)
	require.LessOrEqual(t, steps(10), 10+batchSize)
}
