package corpus_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/store/storetest"
)

// FuzzManifest checks that each reader of a manifest ends in good order, and that an error names the index.
func FuzzManifest(f *testing.F) {
	notes := []string{f.TempDir()}
	dir := f.TempDir()
	for name, text := range map[string]string{"a": "the harbor\nand more\n", "b": "\x00", "c": "harbour\xff\n"} {
		require.NoError(f, os.WriteFile(filepath.Join(notes[0], name), []byte(text), 0o600))
	}
	_, err := corpus.BuildIndex(f.Context(), dir, notes, corpus.IndexOptions{Counts: corpus.ByLines})
	require.NoError(f, err)
	snapshot, err := corpus.TakeSnapshot(f.Context(), notes, corpus.SnapshotOptions{})
	require.NoError(f, err)

	storetest.Fuzz(f, indexdir.Manifest(dir), func(t *testing.T) {
		m := literal(t, "harbour", 1, editdist.Options{})
		for _, noRefresh := range []bool{false, true} {
			opt := corpus.Options{Index: dir, Engine: corpus.Affix, NoRefresh: noRefresh, LineNumbers: true, Threads: 1}
			for range m.Search(t.Context(), notes, opt) {
				continue
			}
		}
		x, err := corpus.OpenIndex(dir)
		if err != nil {
			require.ErrorContains(t, err, dir)
			return
		}
		defer x.Close()
		for range snapshot.WithIndex(x).Search(t.Context(), m, corpus.Options{Engine: corpus.Affix, OnlySelected: true}) {
			continue
		}
	})
}
