package english

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func TestSound(t *testing.T) {
	groupOf := map[string]string{}
	for _, group := range []string{
		"phonetic funetik", "knight nite", "nation nashun", "judge juj", "psalm salm", "box bocks", "bake back",
		"city sitty", "kitty", "thumb thum", "tum", "write right", "easy izzy",
	} {
		words := strings.Fields(group)
		key := string(Sound(nil, words[0]))
		require.Empty(t, groupOf[key], group)
		groupOf[key] = group
		for _, word := range words {
			require.Equal(t, key, string(Sound(nil, word)), word)
		}
	}
	require.Empty(t, Sound(nil, "café"))
}

func TestSoundsNearlyIsOneErrorAfterTheFirstSound(t *testing.T) {
	keys := []string{"k", "t"}
	for i := 0; len(keys[i]) < 5; i++ {
		keys = append(keys, keys[i]+"k", keys[i]+"t")
	}
	rules := oracle.Unit("edit")
	for _, a := range keys {
		for _, b := range keys {
			want := a[0] == b[0] && rules.Distance(a, b) <= 1
			require.Equal(t, want, SoundsNearly([]byte(a), []byte(b)), "%s and %s", a, b)
		}
	}
}

// The search for sound-alikes reads only the words that start with these letters.
func TestFirstLettersMissNone(t *testing.T) {
	var starts []string
	for _, spellings := range append(anywhere[:], atStart, atEnd) {
		for _, s := range spellings {
			starts = append(starts, s.letters, s.letters+"at")
		}
	}
	for _, word := range starts {
		require.Contains(t, FirstLetters(Sound(nil, word)[0]), word[:1], word)
	}
}

func TestStemsFollowTheRulesOfSpelling(t *testing.T) {
	for word, stem := range map[string]string{
		"caches": "cache", "muxes": "mux", "grepped": "grep", "proxies": "proxy",
	} {
		require.Contains(t, Stems(word), stem)
	}
	for word, stem := range map[string]string{"citys": "city", "useing": "use", "basicly": "basic", "boxs": "box"} {
		require.NotContains(t, Stems(word), stem)
	}
}

func TestRegionalGoesBothWays(t *testing.T) {
	for british, american := range map[string]string{
		"colours": "colors", "optimisation": "optimization", "centre": "center", "labelled": "labeled",
	} {
		require.Contains(t, Regional(british), american)
		require.Contains(t, Regional(american), british)
	}
	require.Empty(t, Regional("fourmat"))
}
