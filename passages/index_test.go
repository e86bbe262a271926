package passages_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/passages"
)

func (r *trial) indexed(dir string) passages.Options {
	opt := r.opt
	opt.Index = dir
	return opt
}

func TestIndexChangesNothing(t *testing.T) {
	for seed := range oracle.Scale(20, 250) {
		r := newTrial(t, seed, 220+seed%3*200)
		paths := []string{r.dir}
		want := search(t.Context(), t, r.queries, paths, r.opt)
		dir := filepath.Join(t.TempDir(), "index")
		ctx := r.tiny(t)
		opt := passages.IndexOptions{Threads: r.opt.Threads}
		var err error
		if r.OneIn(2) {
			_, err = passages.BuildIndex(ctx, dir, paths, opt)
		} else {
			parts := 1 + r.IntN(4)
			for _, part := range r.Perm(parts) {
				_, err := passages.BuildIndexPart(ctx, dir, paths, part+1, parts, opt)
				require.NoError(t, err)
			}
			_, err = passages.MergeIndex(ctx, dir)
		}
		require.NoError(t, err)
		require.NoError(t, os.RemoveAll(r.dir))

		requireSame(t, want, search(ctx, t, r.queries, nil, r.indexed(dir)), seed)
		r.opt.Parts = 1 + r.IntN(3)
		requireSame(t, want, searchInParts(r.tiny(t), t, r.queries, nil, r.indexed(dir)), seed)
	}
}

func TestUpdatesFollowTheFiles(t *testing.T) {
	for seed := range oracle.Scale(3, 30) {
		r := newTrial(t, seed, 100)
		paths := []string{r.dir}
		dir := filepath.Join(r.dir, "index") // among its own files
		r.opt.Files.ExcludeDirs = []string{"index"}
		ctx := r.tiny(t)
		for round := range 4 {
			given := paths
			if round%2 == 1 {
				given = nil
			}
			report, err := passages.BuildIndex(ctx, dir, given, passages.IndexOptions{})
			require.NoError(t, err)
			require.Empty(t, report.Problems)
			indexed := r.indexed(dir)
			indexed.Source = passages.Source{}
			requireSame(t, search(ctx, t, r.queries, paths, r.opt), search(ctx, t, r.queries, nil, indexed), seed)

			changed := oracle.Pick(r.Source, r.documents...).path
			_ = os.Remove(changed) // it may have gone before
			if strings.HasSuffix(changed, ".txt") {
				write(t, changed, strings.Repeat("a", 9000*round)+r.queries[0].Text+"a")
			}
			r.addFile(t, filepath.Join(r.dir, fmt.Sprint(r.IntN(4), "-", round)))
		}
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

func TestReplacedTextLeavesTheIndex(t *testing.T) {
	t.Chdir(t.TempDir())
	r := oracle.NewSource(1)
	write(t, "texts/small", "stays as it is")
	for round := range 3 {
		write(t, "texts/large", r.Word(50_000+round))
		write(t, fmt.Sprint("texts/added", round), "stays too")
		_, err := passages.BuildIndex(t.Context(), "index", []string{"texts"}, passages.IndexOptions{})
		require.NoError(t, err)
		shards, err := filepath.Glob("index/shard-*")
		require.NoError(t, err)
		require.Len(t, shards, 1, "the small files must not keep the old large one's shard")
	}
}
