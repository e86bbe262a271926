package estimate

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func TestWordChains(t *testing.T) {
	for seed := range oracle.Scale(25, 200) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abc ")
		text, opt := strings.ReplaceAll(s.Text(300, 14, []string{"ab"}, 0), "\r", ""), randomOptions(s, Thin)
		thin := sketch(t, text, opt)
		for range 20 {
			pattern, truth := s.Word(1+s.IntN(3))+"*"+s.Word(1+s.IntN(3))+"*"+s.Word(s.IntN(2)), 0
			chain := regexp.MustCompile(`\A` + strings.ReplaceAll(pattern, "*", ".*"))
			for i := range len(text) {
				if chain.MatchString(text[i:]) {
					truth++
				}
			}
			e := thin.Estimate(pattern, MOL)
			ok := float64(truth) <= e.Count && truth <= e.High && (opt.Level > 0 || truth == e.High)
			require.True(t, ok, "%+v: %q in %q: %d, got %+v", opt, pattern, text, truth, e)
		}
	}
}

func thinCount(t *testing.T, text, pattern string, opt Options) float64 {
	opt.Kind = Thin
	return sketch(t, text, opt).Estimate(pattern, MOL).Count
}

// In each text a last row of the commonest letters makes the map remove the ones that the paper does.
func TestExamplesOfThePaper(t *testing.T) {
	kittens := "kitten\nsitten\nsittin\n" + strings.Repeat("i", 30) + strings.Repeat("e", 20)
	require.Equal(t, 2.0, thinCount(t, kittens, "*itten", Options{Level: 1, Uncorrected: true}))
	require.Equal(t, 3.0, thinCount(t, kittens, "*itten", Options{Level: 2, Uncorrected: true}))
	require.Equal(t, 2.0, thinCount(t, kittens, "*itten", Options{Level: 2}))

	waters := strings.Repeat("water\n", 4) + "war\nwar\n" + strings.Repeat("et", 20)
	require.Equal(t, 6.0, thinCount(t, waters, "water", Options{Level: 2, Uncorrected: true}))
	require.Equal(t, 6.0, thinCount(t, waters, "war", Options{Level: 2, Uncorrected: true}))
	require.Equal(t, 4.0, thinCount(t, waters, "water", Options{Level: 2}), "the paper's mean is 3, too few")
	require.Equal(t, 2.0, thinCount(t, waters, "war", Options{Level: 2}))

	for _, c := range []struct {
		observe, remove int
		table, image    string
	}{{1, 1, "aet", "rquirmns"}, {2, 2, "re", "quiments"}, {2, 1, "re", "rquirments"}, {4, 1, "ment", "requiremens"}} {
		m := letterMap{c.observe, c.remove, []byte(c.table)}
		word := []byte("requirements")
		require.Equal(t, c.image, string(withoutRemoved(word, m.removedFrom(word))))
	}
}

func TestRowsThatDifferOnlyPastThePatternAllCount(t *testing.T) {
	require.Equal(t, 4.0, thinCount(t, "xb\nxeb\nxeeb\nxeeeb\n", "x", Options{Level: 1}))
	require.Equal(t, 4.0, thinCount(t, "yxb\nyxeb\nyxeeb\nyxeeeb\n", "yx", Options{Level: 1}))
	require.Equal(t, 1.0, thinCount(t, "yxb\nyxeb\nyxeeb\nyxeeeb\n", "yxeb", Options{Level: 1}))
}

func TestTheMapTakesLettersFirstAndWhiteSpaceLast(t *testing.T) {
	text := newText([]byte("e e  e\t\t\t\t1111, the, te\n\n\n\n"))
	require.Equal(t, []string{"e", "t", "h", "1", ",", " ", "\t"}, text.rankChains(1))
	require.Equal(t, []string{"he", "te", "th", "11", "1,", "e,"}, text.rankChains(2)[:6])
	require.Equal(t, "д", newText([]byte("дад ««««\n")).rankChains(2)[0])
}

// preimages counts, by brute force, the strings of a text that have the same image as a pattern when some
// letters are removed, and that start and end with a letter that is kept.
func preimages(text, pattern, removed string) map[string]int {
	var kept []string
	for _, letter := range pattern {
		if !strings.ContainsRune(removed, letter) {
			kept = append(kept, string(letter))
		}
	}
	preimage := regexp.MustCompile(`\A` + strings.Join(kept, "["+removed+"]*"))
	counts := map[string]int{}
	for i := range len(text) {
		if found := preimage.FindString(text[i:]); found != "" {
			counts[found]++
		}
	}
	return counts
}

// A bound alone would let a useless tree pass, so this fixes the very figures.
func TestCountsAreThoseOfThePreimages(t *testing.T) {
	t.Parallel()
	lowered := 0
	for seed := range oracle.Scale(20, 200) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("aaabbcd ")
		text := strings.ReplaceAll(s.Text(600, 25, []string{s.Word(8)}, 1), "\r", "")
		level := 1 + s.IntN(2)
		corrected := sketch(t, text, Options{Kind: Thin, Level: level})
		uncorrected := sketch(t, text, Options{Kind: Thin, Level: level, Uncorrected: true})
		removed := string(corrected.structure.(*thin).letters.table)
		for _, pattern := range newText([]byte(text+"\n")).Sample(30, 2+seed%10) {
			if strings.Trim(pattern, removed) == "" {
				continue
			}
			total, commonest := 0, 0
			for _, count := range preimages(text, pattern, removed) {
				total += count
				commonest = max(commonest, count)
			}
			rarest := corrected.rarest([]byte(pattern))
			require.Equal(t, float64(min(total, rarest)), uncorrected.Estimate(pattern, MOL).Count, pattern)
			length := min(len(pattern), shortLength)
			for start := range len(pattern) - length + 1 {
				rarest = min(rarest, len(oracle.Occurrences(text, pattern[start:start+length])))
			}
			require.Equal(t, float64(min(commonest, rarest)), corrected.Estimate(pattern, MOL).Count, pattern)
			if commonest < min(total, rarest) {
				lowered++
			}
		}
	}
	require.Greater(t, lowered, 20)
}
