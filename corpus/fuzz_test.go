package corpus_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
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
		for _, noRefresh := range []bool{false, true} {
			opt := corpus.Options{Index: dir, Engine: corpus.Affix, NoRefresh: noRefresh, LineNumbers: true, Threads: 1}
			selected(t, notes, opt)
		}
		x, err := corpus.OpenIndex(dir)
		if err != nil {
			require.ErrorContains(t, err, dir)
			return
		}
		defer x.Close()
		selectedIn(t, snapshot.WithIndex(x), corpus.Affix)
	})
}

// FuzzShard checks that each engine ends in good order.
func FuzzShard(f *testing.F) {
	notes := []string{f.TempDir()}
	dir := f.TempDir()
	text := "the harbor\nand its oﬃce\n" + strings.Repeat("and more of it\n", 150)
	require.NoError(f, os.WriteFile(filepath.Join(notes[0], "a"), []byte(text), 0o600))
	_, err := corpus.BuildIndex(f.Context(), dir, notes, corpus.IndexOptions{ErrorTrees: 1})
	require.NoError(f, err)
	shards, err := filepath.Glob(filepath.Join(dir, "shard-*"))
	require.NoError(f, err)

	storetest.Fuzz(f, shards[0], func(t *testing.T) {
		for _, engine := range []corpus.Engine{corpus.Affix, corpus.ErrorTree} {
			opt := corpus.Options{Index: dir, Engine: engine, NoRefresh: true, LineNumbers: true, Threads: 1}
			opt.Records.IgnoreTypography = engine == corpus.ErrorTree
			selected(t, notes, opt)
		}
	})
}
