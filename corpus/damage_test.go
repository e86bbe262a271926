package corpus_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/storetest"
	"github.com/approx/approx/internal/testing/oracle"
)

// eachSavedFile calls test for the manifest and the shard of each version, in a copy of its fixture.
func eachSavedFile(t *testing.T, test func(t *testing.T, path string)) {
	for version := 1; version <= 2; version++ {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			folder := t.TempDir()
			require.NoError(t, os.CopyFS(folder, os.DirFS(fmt.Sprint("testdata/v", version))))
			t.Chdir(folder)
			paths, err := filepath.Glob("index/*")
			require.NoError(t, err)
			require.Len(t, paths, 2)
			for _, path := range paths {
				test(t, path)
			}
		})
	}
}

// searchEachWay returns what each engine of the index finds, or its error.
func searchEachWay(t *testing.T) (outcomes [][]string) {
	m := literal(t, "plain goosberry", 1, editdist.Options{Accents: editdist.Composed})
	for _, engine := range []corpus.Engine{corpus.Affix, corpus.ErrorTree} {
		opt := corpus.Options{Index: "index", NoRefresh: true, OnlySelected: true, Engine: engine, Threads: 1}
		outcomes = append(outcomes, linesOf(m.Search(t.Context(), []string{"notes"}, opt)))
	}
	return outcomes
}

func TestSearchOfADamagedIndexIsRightOrRefused(t *testing.T) {
	want := []string{filepath.Join("notes", "plain") + ":a plain gooseberry pie\n"}
	eachSavedFile(t, func(t *testing.T, path string) {
		whole, err := os.ReadFile(path)
		require.NoError(t, err)
		refused := 0
		for at := 0; at < len(whole); at += oracle.Scale(len(whole)/40, 7) | 1 {
			damaged := slices.Clone(whole)
			damaged[at] ^= 1 << (at % 8)
			for _, data := range [][]byte{damaged, whole[:at]} {
				require.NoError(t, os.WriteFile(path, data, 0o600))
				for _, got := range searchEachWay(t) {
					if !slices.Equal(want, got) {
						refused++
						require.Len(t, got, 1, "%s at %d", path, at)
						require.Contains(t, got[0], path, "at %d", at)
					}
				}
			}
		}
		require.NotZero(t, refused)
		require.NoError(t, os.WriteFile(path, whole, 0o600))
		require.Equal(t, [][]string{want, want}, searchEachWay(t))
	})
}

// With right checksums a wrong answer cannot always be noticed, but a search must still end in good order.
func TestSearchOfAnIndexWhosePartsDoNotFit(t *testing.T) {
	eachSavedFile(t, func(t *testing.T, path string) {
		for change := range storetest.Misfits(t, path) {
			require.NotPanics(t, func() { searchEachWay(t) }, "%s: %s", path, change)
		}
	})
}
