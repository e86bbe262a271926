package errortree

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
)

// searchSaved asks every kind of query of the index in a file.
func searchSaved(path string) (err error) {
	x := new(Index)
	file, err := container.Open(path, testFormat, x.Parts)
	if err != nil {
		return err
	}
	defer file.Close()
	defer file.Guard(&err)
	for _, pattern := range []string{"", "a", "ana", "bnaana", "bandana é"} {
		for report := range Documents + 1 {
			for k := range 3 {
				q := Query{Pattern: pattern, Errors: k, Metric: editdist.Damerau, Report: report}
				if _, err := x.Search(nil, q); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// A file whose checksums are right and whose parts are not may give wrong answers, but no panic.
func TestPartsThatDoNotFit(t *testing.T) {
	t.Parallel()
	words := []string{"banana", "bandana é", "ana"}
	texts := [][]byte{[]byte(words[0]), []byte(words[1])}
	for _, opt := range []Options{{Errors: 1}, {Errors: 1, Layout: Full, Metric: editdist.Damerau, WeakDepth: 6}} {
		ofWords, err := FromWords(words, opt)
		require.NoError(t, err)
		ofTexts, err := FromTexts(texts, opt)
		require.NoError(t, err)
		for _, x := range []*Index{ofWords, ofTexts} {
			path := filepath.Join(t.TempDir(), "trees")
			require.NoError(t, container.Save(path, testFormat, x.Parts))
			require.NoError(t, searchSaved(path))
			refused := 0
			for change := range storetest.Misfits(t, path) {
				if err := searchSaved(path); err != nil {
					require.ErrorIs(t, err, container.ErrDamaged, change)
					refused++
				}
			}
			require.NotZero(t, refused)
		}
	}
}
