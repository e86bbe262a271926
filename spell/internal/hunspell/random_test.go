package hunspell

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// randomDictionary returns one over the letters a and b. The flags P and Q are prefixes, S and T are
// suffixes, and each of the given marks is put on some stems and some affixes.
func randomDictionary(seed int, header, stemMarks, affixMarks string) (aff, dic string) {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	some := func(flags string, oneIn int) string {
		return strings.Map(func(f rune) rune {
			if random.IntN(oneIn) > 0 {
				return -1
			}
			return f
		}, flags)
	}

	lines := []string{"SET UTF-8", header}
	for _, class := range []string{"PFX P", "PFX Q", "SFX S", "SFX T"} {
		lines = append(lines, fmt.Sprintf("%s %s 2", class, pick("Y", "Y", "N")))
		for range 2 {
			strip := pick("0", "0", "a", "b")
			condition := strip
			if strip == "0" {
				condition = pick(".", ".", "a", "[^a]", "[ab]b")
			}
			text := pick("a", "b", "ab", "ba", "bb", "0")
			lines = append(lines, fmt.Sprintf("%s %s %s/z%s %s", class, strip, text, some("PQST"+affixMarks, 4), condition))
		}
	}

	var stems []string
	for _, i := range random.Perm(24)[:5] {
		stems = append(stems, shortWords(4)[6+i]+"/z"+some("PQST", 2)+some(stemMarks, 3))
	}
	return strings.Join(lines, ";"), strings.Join(stems, ";")
}

// shortWords returns all words of a and b up to a length, shortest first.
func shortWords(longest int) []string {
	words := []string{"a", "b"}
	for i := 0; len(words[i]) < longest; i++ {
		words = append(words, words[i]+"a", words[i]+"b")
	}
	return words
}

const affixHeader = "NEEDAFFIX N; CIRCUMFIX X; ONLYINCOMPOUND O"

// Checking takes affixes off and listing puts them on, so each is the other's oracle.
func TestFormsAreTheAcceptedWords(t *testing.T) {
	t.Parallel()
	const longest = 8
	words := shortWords(longest)
	for seed := range oracle.Scale(100, 3000) {
		aff, dic := files(randomDictionary(seed, affixHeader, "N", "NXO"))
		d, err := parse(dic, aff, "xx.dic", "xx.aff")
		require.NoError(t, err)
		forms, err := d.Forms(TwoSuffixes, math.MaxInt)
		require.NoError(t, err)
		listed := map[string]bool{}
		for _, word := range forms {
			listed[word] = true
		}
		for _, word := range words {
			// A prefix and a suffix that allow each other fit any stem. Such forms are not listed.
			f := d.findAffixed(word, role{})
			if f.prefix != nil && f.suffix != nil && !f.stem.has(f.prefix.class) && !f.stem.has(f.suffix.class) {
				continue
			}
			if listed[word] != d.Accepts(word) {
				t.Fatalf("%s: listed is %v\n%s\n%s", word, listed[word], aff, dic)
			}
		}
	}
}

func TestRandomDictionariesAgainstHunspell(t *testing.T) {
	const compounds = "COMPOUNDBEGIN A; COMPOUNDMIDDLE M; COMPOUNDEND Z; COMPOUNDPERMITFLAG R; ONLYINCOMPOUND O"
	for name, kind := range map[string][3]string{
		"affixes":   {affixHeader, "N", "NXO"},
		"compounds": {compounds + "; COMPOUNDMIN 2; NEEDAFFIX N", "AMZN", "AMZRO"},
		"rules":     {"COMPOUNDRULE 2; COMPOUNDRULE AB?C; COMPOUNDRULE C*A", "ABC", ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			words := shortWords(10)
			for seed := range oracle.Scale(2, 100) {
				aff, dic := randomDictionary(seed, kind[0], kind[1], kind[2])
				base := write(t, aff, dic)
				d := open(t, base)
				refused := refusedByHunspell(t, base, words)
				for _, word := range words {
					want := !slices.Contains(refused, word)
					if d.Accepts(word) != want {
						t.Errorf("seed %d: %s: want %v\n%s\n%s", seed, word, want, aff, dic)
						break
					}
				}
			}
		})
	}
}
