package spell

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

const testAff = `SET UTF-8
NOSUGGEST !
FORBIDDENWORD X
COMPOUNDFLAG C
REP 1
REP ^alot$ a_lot
PFX L Y 2
PFX L 0 l' .
PFX L 0 dell' .
SFX S Y 1
SFX S 0 s .
ONLYINCOMPOUND O
`

const testDic = "9\nboat/SC\nhouse/SC\ndarn/S!\nbarn/S\nbarns/X\narbre/LS\nOslo/L\na\nlot\ncrafts/CO\n"

// writeLexicon returns the path of testDic, which has testAff beside it.
func writeLexicon(t *testing.T) string {
	t.Helper()
	base := filepath.Join(t.TempDir(), "xx")
	require.NoError(t, os.WriteFile(base+".aff", []byte(testAff), 0o600))
	require.NoError(t, os.WriteFile(base+".dic", []byte(testDic), 0o600))
	return base + ".dic"
}

func openForTest(t *testing.T, path string, opt Options) *Dictionary {
	t.Helper()
	d, err := Open([]string{path}, opt)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.Close()) })
	return d
}

// withinOne returns the suggestions within one error as "word=distance".
func withinOne(d *Dictionary, word string) string {
	found, err := d.Suggest(nil, word, Query{Errors: 1, Metric: editdist.Damerau})
	if err != nil {
		return err.Error()
	}
	var shown []string
	for _, s := range found {
		shown = append(shown, fmt.Sprint(s.Word, "=", s.Distance))
	}
	return strings.Join(shown, " ")
}

func cached(t *testing.T, folder string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(folder, "*"))
	require.NoError(t, err)
	return files
}

func TestHunspellSuggestions(t *testing.T) {
	t.Parallel()
	d := openForTest(t, writeLexicon(t), Options{})
	for word, want := range map[string]string{
		"boatz":      "boat=1 boats=1",
		"yarn":       "barn=1", // but not what is marked NOSUGGEST,
		"darn":       "darn=0 barn=1",
		"barnz":      "barn=1", // nor what is forbidden
		"houseboat":  "houseboat=0",
		"huoseboats": "houseboats=1",
		"Housebaot":  "Houseboat=1",
		"craftboat":  "craftsboat=1",
		"l’arbr":     "l'arbre=1",
		"larbres":    "arbres=1 l'arbres=1",
		"del'arbre":  "dell'arbre=1",
		"l'Osl":      "l'Oslo=1",
		"l'bot":      "",
	} {
		require.Equal(t, want, withinOne(d, word), word)
	}
	require.Equal(t, []string{"a lot"}, d.replacements("alot"))

	words, err := d.Words()
	require.NoError(t, err)
	require.Equal(t, []string{"barn", "boat", "boats"}, slices.Collect(words.Match("b*")))
	require.ErrorContains(t, d.Save(filepath.Join(t.TempDir(), "saved")), "would lose its rules")
}

func TestTooManyFormsAreCutDown(t *testing.T) {
	t.Parallel()
	var notes strings.Builder
	d := openForTest(t, writeLexicon(t), Options{Log: log.New(&notes, "", 0)})
	d.lexicons[0].trees.mostForms = 7
	require.Equal(t, "arbre=1", withinOne(d, "arbrez"))
	require.Equal(t, "arbres=0 arbre=1", withinOne(d, "arbres"))
	require.Contains(t, notes.String(), "over 7 forms")
}

func TestTheCacheFollowsTheDictionary(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	opt := Options{Cache: filepath.Join(t.TempDir(), "cache")}

	d := openForTest(t, path, opt)
	isRight, err := d.Accepts("boats")
	require.NoError(t, err)
	require.True(t, isRight)
	require.Empty(t, cached(t, opt.Cache), "checking needs no trees")
	require.Equal(t, "barn=1", withinOne(d, "barm"))
	first := cached(t, opt.Cache)
	require.Len(t, first, 1)

	d = openForTest(t, path, opt)
	require.Equal(t, "barn=1", withinOne(d, "barm"))
	require.NotNil(t, d.lexicons[0].trees.current.Load().file, "the second run reads the cache")

	// The change keeps the size and the time of the file.
	info, err := os.Stat(path)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, []byte(strings.Replace(testDic, "barn/", "bark/", 1)), 0o600))
	require.NoError(t, os.Chtimes(path, info.ModTime(), info.ModTime()))
	require.Equal(t, "bark=1", withinOne(openForTest(t, path, opt), "barm"))
	require.Len(t, cached(t, opt.Cache), 1)
	require.NotEqual(t, first, cached(t, opt.Cache))

	require.NoError(t, os.RemoveAll(opt.Cache))
	require.Equal(t, "barn=1", withinOne(d, "barm"), "an open dictionary outlives its cache")
	require.Equal(t, "bark=1", withinOne(openForTest(t, path, opt), "barm"))
}

func TestADamagedCacheIsBuiltAgain(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	opt := Options{Cache: t.TempDir()}
	withinOne(openForTest(t, path, opt), "barm")
	file := cached(t, opt.Cache)[0]
	whole, err := os.ReadFile(file)
	require.NoError(t, err)

	// Between them, these read the trees, the words, the outlines and a list of sounds.
	answers := func() string {
		d, err := Open([]string{path}, opt)
		require.NoError(t, err)
		defer d.Close()
		return likeliest(t, d, "barm", "hxxxes", "bowtz")
	}
	want := answers()
	require.Regexp(t, "barn.*houses.*boats", want)
	for at := 0; at < len(whole); at += oracle.Scale(len(whole)/12, 1) {
		flipped := slices.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		for _, damaged := range [][]byte{flipped, whole[:at]} {
			require.NoError(t, os.WriteFile(file, damaged, 0o600))
			require.Equal(t, want, answers(), at)
		}
	}

	// Only a query finds damage to the words.
	damaged := slices.Clone(whole)
	damaged[bytes.LastIndex(whole, []byte("boats"))]++
	require.NoError(t, os.WriteFile(file, damaged, 0o600))
	require.Equal(t, want, answers())
	mended, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Equal(t, whole, mended)
}

// likeliest returns all the suggestions for some words.
func likeliest(t *testing.T, d *Dictionary, words ...string) string {
	t.Helper()
	var found []Suggestion
	for _, word := range words {
		var err error
		found, err = d.Suggest(found, word, Likeliest(5))
		require.NoError(t, err)
	}
	return fmt.Sprint(found)
}

// If this fails, the same files give another cache: raise cacheRevision, and keep a file of it too.
func TestAReleasedCacheStillServes(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	words := []string{"barm", "hxxxes", "bowtz", "l'arbr"}
	want := likeliest(t, openForTest(t, path, Options{}), words...)

	d := openForTest(t, path, Options{Cache: t.TempDir()})
	trees := d.lexicons[0].trees
	released, err := os.ReadFile(fmt.Sprintf("testdata/cache-%d.dict", cacheRevision))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(trees.path(), released, 0o600))
	require.Equal(t, want, likeliest(t, d, words...))
	require.NotNil(t, trees.current.Load().file, "the cache was not built again")
	saved := trees.current.Load()
	require.Equal(t, saved.listOutlines(), saved.outlines.array.All())
	require.Equal(t, saved.listSounds('b'), saved.sounds['b'-'a'].array.All())
}

func TestACacheThatCannotBeWrittenCostsNoAnswer(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	var notes strings.Builder
	d := openForTest(t, path, Options{Cache: filepath.Join(path, "below-a-file"), Log: log.New(&notes, "", 0)})
	require.Equal(t, "barn=1", withinOne(d, "barm"))
	require.Contains(t, notes.String(), "not kept for the next run")
}

func TestManyFillTheCacheAtOnce(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	var notes strings.Builder
	opt := Options{Cache: t.TempDir(), Log: log.New(&notes, "", 0)}
	answers := make([]string, 12)
	var all sync.WaitGroup
	var d *Dictionary
	for i := range answers {
		if i%3 == 0 {
			d = openForTest(t, path, opt)
		}
		shared := d
		all.Go(func() { answers[i] = withinOne(shared, "barm") })
	}
	all.Wait()
	require.Equal(t, []string{"barn=1"}, slices.Compact(answers))
	require.Len(t, cached(t, opt.Cache), 1)
	require.Empty(t, notes.String())
}

func TestApostrophesPartWordsUnlessTheDictionaryKnowsThem(t *testing.T) {
	t.Parallel()
	path := writeLexicon(t)
	for aff, want := range map[string]bool{"SET UTF-8": true, "WORDCHARS '": false, testAff: false} {
		require.NoError(t, os.WriteFile(strings.TrimSuffix(path, "dic")+"aff", []byte(aff), 0o600))
		d := openForTest(t, path, Options{})
		for word, piecesAreRight := range map[string]bool{"Oslo'a": true, "Oslo’a": true, "Oslo'b": false} {
			got, err := d.Accepts(word)
			require.NoError(t, err)
			require.Equal(t, want && piecesAreRight, got, "%s with %s", word, aff)
		}
	}
}
