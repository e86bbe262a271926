package corpus_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/testing/oracle"
)

func literal(t *testing.T, pattern string, k int, opt editdist.Options) corpus.Matcher {
	compiled, err := editdist.Compile(pattern, k, opt)
	require.NoError(t, err)
	return corpus.Literals(editdist.NewSet(compiled))
}

// search returns the selected lines, and the explanation.
func search(t *testing.T, m corpus.Matcher, opt corpus.Options) (lines, explanation string) {
	opt.Explain = true
	for e, err := range m.Search(t.Context(), []string{"notes"}, opt) {
		if !assert.NoError(t, err) { // it may run in a goroutine of its own
			break
		}
		switch e.Kind {
		case corpus.Selected:
			lines += string(e.Text)
		case corpus.Explanation:
			explanation = string(e.Text)
		}
	}
	return lines, explanation
}

func writeNote(t *testing.T, name, text string) {
	require.NoError(t, os.MkdirAll("notes", 0o700))
	require.NoError(t, os.WriteFile(filepath.Join("notes", name), []byte(text), 0o600))
}

func buildIndex(t *testing.T) {
	_, err := corpus.BuildIndex(t.Context(), "index", []string{"notes"}, corpus.IndexOptions{})
	require.NoError(t, err)
}

func manifestVersion(t *testing.T) uint32 {
	file, err := container.Inspect("index/manifest")
	require.NoError(t, err)
	require.NoError(t, file.Close())
	return file.Version
}

// The fixtures are never written again. With NoRefresh, a file that an index does not propose is not read.
func TestEachVersionOfTheIndex(t *testing.T) {
	composed := editdist.Options{Accents: editdist.Composed}
	cases := []struct {
		pattern         string
		distance        editdist.Options
		records         corpus.Records
		want            string
		servedByVersion uint32
	}{
		{"plain goosberry", composed, corpus.Records{}, "a plain gooseberry pie\n", 1},
		{"café au lai", composed, corpus.Records{}, "cafe\u0301 au lait\n", 1},
		{"Lodz to Tromso", editdist.Options{Accents: editdist.Unaccented}, corpus.Records{}, "from Łódź to Tromsø\n", 2},
		{"be selfevident", composed, corpus.Records{Paragraphs: true}, "  truths to be self-\nevident\n", 2},
		{"the office", composed, corpus.Records{IgnoreTypography: true}, "the oﬃce is shut\n", 2},
	}
	requireAnswers := func(t *testing.T) {
		for _, c := range cases {
			for _, engine := range []corpus.Engine{corpus.Affix, corpus.ErrorTree} {
				opt := corpus.Options{Index: "index", NoRefresh: true, Engine: engine, Records: c.records}
				lines, explanation := search(t, literal(t, c.pattern, 1, c.distance), opt)
				require.Equal(t, c.want, lines)
				if manifestVersion(t) >= c.servedByVersion {
					require.Contains(t, explanation, "1 chunk in 1 file")
				} else {
					require.Contains(t, explanation, "approx index upgrades it")
				}
			}
		}
	}
	for version := uint32(1); version <= 2; version++ {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			folder := t.TempDir()
			require.NoError(t, os.CopyFS(folder, os.DirFS(fmt.Sprint("testdata/v", version))))
			t.Chdir(folder)
			require.Equal(t, version, manifestVersion(t))
			requireAnswers(t)
			buildIndex(t)
			require.EqualValues(t, 2, manifestVersion(t))
			requireAnswers(t)
		})
	}
}

func TestOpenIndexIsSharedAndOutlivesAnUpdate(t *testing.T) {
	t.Chdir(t.TempDir())
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Alphabets[3]
	words := []string{s.Word(12), s.Word(20), s.Word(9)}
	for i := range 20 {
		writeNote(t, fmt.Sprint(i), s.Text(5000, 60, words, 2))
	}
	buildIndex(t)
	opened, err := corpus.OpenIndex("index")
	require.NoError(t, err)
	defer opened.Close()
	writeNote(t, "new", words[0])
	require.NoError(t, os.RemoveAll("index"))

	var searches sync.WaitGroup
	for i := range 12 {
		m := literal(t, words[i%3], 2, editdist.Options{})
		searches.Go(func() {
			want, _ := search(t, m, corpus.Options{})
			got, explanation := search(t, m, corpus.Options{Opened: opened, Engine: corpus.Affix})
			assert.NotEmpty(t, want)
			assert.Equal(t, want, got)
			assert.Contains(t, explanation, "to read")
		})
	}
	searches.Wait()
}

// The index holds accents composed, and a pattern with zero options takes them as written.
func TestIndexServesAccentsAsWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	narrowed := 0
	seeds := oracle.Scale(6, 60)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "abeé\u0301\u0323 ", "abcd", "aαι\u0345か\u3099\u1112\u1161", "abcиか\u0306"))
		words := []string{s.Word(7), s.Word(10)}
		for i := range 10 {
			writeNote(t, fmt.Sprint(i), s.Text(40, 20, words, 1))
		}
		buildIndex(t)
		for range 10 {
			distance := editdist.Options{Metric: oracle.Pick(s, editdist.Edit, editdist.Hamming), IgnoreCase: s.OneIn(2)}
			m := literal(t, s.Mutate(oracle.Pick(s, words...), 1), 1, distance)
			want, _ := search(t, m, corpus.Options{})
			got, explanation := search(t, m, corpus.Options{Index: "index", Engine: corpus.Affix})
			require.Equal(t, want, got, "seed %d", seed)
			narrowed += strings.Count(explanation, "to read")
		}
	}
	require.Greater(t, narrowed, 2*seeds)
}

func TestCancelling(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 50 {
		writeNote(t, fmt.Sprint(i), "gooseberry\n")
	}
	buildIndex(t)
	for _, engine := range []corpus.Engine{corpus.Scan, corpus.Affix} {
		ctx, cancel := context.WithCancel(t.Context())
		events := 0
		var last error
		opt := corpus.Options{Index: "index", Engine: engine}
		for _, err := range literal(t, "gooseberry", 1, editdist.Options{}).Search(ctx, []string{"notes"}, opt) {
			cancel()
			events++
			last = err
		}
		cancel()
		require.ErrorIs(t, last, context.Canceled)
		require.Equal(t, 2, events)
	}

	ctx, cancel := context.WithCancel(t.Context())
	opt := corpus.IndexOptions{Rebuild: true, Progress: func(_, _ int64) { cancel() }}
	_, err := corpus.BuildIndex(ctx, "index", []string{"notes"}, opt)
	cancel()
	require.ErrorIs(t, err, context.Canceled)
}

func TestOnlyTheOldCallExplainsUnasked(t *testing.T) {
	pattern, err := editdist.Compile("pie", 0, editdist.Options{})
	require.NoError(t, err)
	set := editdist.NewSet(pattern)
	first := func(events func(func(*corpus.Event, error) bool)) (kind corpus.Kind, err error) {
		for e, err := range events {
			if err != nil {
				return 0, err
			}
			return e.Kind, nil
		}
		return -1, nil
	}
	paths := []string{"testdata/v1/notes/plain"}
	kind, _ := first(corpus.Search(t.Context(), set, paths, corpus.Options{}))
	require.Equal(t, corpus.Explanation, kind)
	kind, _ = first(corpus.Literals(set).Search(t.Context(), paths, corpus.Options{}))
	require.Equal(t, corpus.Selected, kind)
	_, err = first(corpus.Search(t.Context(), nil, paths, corpus.Options{}))
	require.ErrorContains(t, err, "no patterns")
}
