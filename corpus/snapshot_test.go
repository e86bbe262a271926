package corpus_test

import (
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

// enterRealFolder makes an empty folder the current one, and returns its real path.
func enterRealFolder(t *testing.T) string {
	here, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	t.Chdir(here)
	return here
}

func harbour(t *testing.T) corpus.Matcher { return literal(t, "harbour", 1, editdist.Options{}) }

func selected(t *testing.T, paths []string, opt corpus.Options) []string {
	return linesOf(harbour(t).Search(t.Context(), paths, opt))
}

func selectedIn(t *testing.T, s *corpus.Snapshot, engine corpus.Engine) []string {
	return linesOf(s.Search(t.Context(), harbour(t), corpus.Options{Engine: engine, OnlySelected: true}))
}

// linesOf returns each selected line after its path, and each error.
func linesOf(events iter.Seq2[*corpus.Event, error]) (lines []string) {
	for e, err := range events {
		if err != nil {
			lines = append(lines, err.Error())
		} else if e.Kind == corpus.Selected {
			lines = append(lines, e.Path+":"+string(e.Text))
		}
	}
	return lines
}

func withIndex(t *testing.T, s *corpus.Snapshot) *corpus.Snapshot {
	x, err := corpus.OpenIndex("index")
	require.NoError(t, err)
	t.Cleanup(func() { _ = x.Close() })
	return s.WithIndex(x)
}

// changeAtRandom changes the folder "notes", and returns the paths that a watcher would tell of.
func changeAtRandom(rng *rand.Rand, step int) (changed []string) {
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	somePath := func() string {
		path := "notes"
		for range 1 + rng.IntN(3) {
			path = filepath.Join(path, pick("a", "a.b", "a-", "b", ".c"))
		}
		return path
	}
	// Many of these fail, as when a file stands where a folder should. The others are enough.
	path := somePath()
	switch rng.IntN(8) {
	case 0:
		_ = os.RemoveAll(path)
	case 1:
		other := somePath()
		_ = os.Rename(path, other)
		return []string{path, other}
	case 2:
		path = filepath.Join(filepath.Dir(path), ".ignore")
		_ = os.WriteFile(path, []byte(pick("", "b\n", "a/\n", "!.c\n")), 0o600)
	default:
		_ = os.MkdirAll(filepath.Dir(path), 0o700)
		_ = os.WriteFile(path, fmt.Appendln(nil, pick("harbor", "harbour", "nothing", "\x00harbour"), step), 0o600)
	}
	return []string{path}
}

func TestSnapshotFollowsChanges(t *testing.T) {
	here := enterRealFolder(t)
	writeNote(t, "first", "harbor\n")
	paths := []string{"notes", "notes/first", "./notes/"}
	s, err := corpus.TakeSnapshot(t.Context(), paths, corpus.SnapshotOptions{})
	require.NoError(t, err)
	rng := rand.New(rand.NewPCG(1, 2))
	most := 0
	for step := range oracle.Scale(150, 3000) {
		var changed []string
		for range 1 + rng.IntN(3) {
			for _, path := range changeAtRandom(rng, step) {
				changed = append(changed, filepath.Join(here, path))
			}
		}
		engine := corpus.Auto
		if step%30 == 10 {
			buildIndex(t)
			s = withIndex(t, s) // the index is now newer than the snapshot
		}
		if step >= 10 {
			engine = corpus.Affix
		}
		s, err = s.Update(t.Context(), changed)
		require.NoError(t, err)
		want := selected(t, paths, corpus.Options{})
		require.Equal(t, want, selectedIn(t, s, engine), "step %d: %q", step, changed)
		most = max(most, len(want))

		again, err := s.Refresh(t.Context())
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(s.Count()), fmt.Sprint(again.Count()))
	}
	require.Greater(t, most, 10)
}

func TestSnapshotLooksAtNothingUnasked(t *testing.T) {
	here := enterRealFolder(t)
	writeNote(t, "a", "harbor\n")
	writeNote(t, "b", "nothing\n")
	buildIndex(t)
	var watched []string
	opt := corpus.SnapshotOptions{Watch: func(path string) { watched = append(watched, path) }}
	s, err := corpus.TakeSnapshot(t.Context(), []string{"notes"}, opt)
	require.NoError(t, err)
	require.Equal(t, []string{filepath.Join(here, "notes")}, watched)
	s = withIndex(t, s)
	same, err := s.Refresh(t.Context())
	require.NoError(t, err)
	require.Same(t, s, same)

	writeNote(t, "b", "harbour\n")
	writeNote(t, "c", "harbour\n")
	require.Len(t, selectedIn(t, s, corpus.Affix), 1)
	s, err = s.Update(t.Context(), []string{filepath.Join(here, "notes", "b")})
	require.NoError(t, err)
	require.Len(t, selectedIn(t, s, corpus.Affix), 2)
	require.Equal(t, "2 1", fmt.Sprint(s.Count()))
}

func TestSnapshotChecksRulesOutsideItsFolders(t *testing.T) {
	enterRealFolder(t)
	writeNote(t, "a", "harbor\n")
	s, err := corpus.TakeSnapshot(t.Context(), []string{"notes"}, corpus.SnapshotOptions{})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(".ignore", []byte("a\n"), 0o600))
	s, err = s.Update(t.Context(), nil)
	require.NoError(t, err)
	require.Equal(t, "0 0", fmt.Sprint(s.Count()))
}

func TestSnapshotFollowsNoNewLink(t *testing.T) {
	here := enterRealFolder(t)
	for _, path := range []string{"notes/file", "notes/folder/file", "notes/saved", "outside/file"} {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte("harbor in "+path+"\n"), 0o600))
	}
	buildIndex(t)
	scanned, err := corpus.TakeSnapshot(t.Context(), []string{"notes"}, corpus.SnapshotOptions{})
	require.NoError(t, err)
	indexed := withIndex(t, scanned)
	for link, target := range map[string]string{"notes/file": "outside/file", "notes/folder": "outside"} {
		require.NoError(t, os.RemoveAll(link))
		if os.Symlink(filepath.Join(here, target), link) != nil {
			t.Skip("no symbolic links here")
		}
	}
	// An editor saves by replacing a file, and that must not be taken for a link.
	writeNote(t, "draft", "harbor, saved again\n")
	require.NoError(t, os.Rename("notes/draft", "notes/saved"))

	for s, engine := range map[*corpus.Snapshot]corpus.Engine{scanned: corpus.Scan, indexed: corpus.Affix} {
		found := strings.Join(selectedIn(t, s, engine), "")
		require.NotContains(t, found, "outside")
		require.Contains(t, found, "saved again")
	}
	for _, path := range []string{"notes/file", "notes/folder/file", "notes/../outside/file", "notes//saved", "notes"} {
		_, err := indexed.Open(filepath.FromSlash(path))
		require.ErrorIs(t, err, fs.ErrNotExist, path)
	}
	file, err := indexed.Open(filepath.Join("notes", "saved"))
	require.NoError(t, err)
	defer file.Close()
	text, err := io.ReadAll(file)
	require.NoError(t, err)
	require.Equal(t, "harbor, saved again\n", string(text))
}

// Of several shards, those with enough places are scanned, and the others still answer.
func TestSnapshotSearchWithSomeShardsScanned(t *testing.T) {
	enterRealFolder(t)
	for i := range 8 {
		writeNote(t, fmt.Sprint(i), strings.Repeat("harbor\n", 1+100*(i/6))+strings.Repeat("nothing\n", 200))
	}
	settings := tuning.Default()
	settings.Shard = 5000
	settings.EnoughPlaces = 50
	ctx := tuning.With(t.Context(), settings)
	_, err := corpus.BuildIndex(ctx, "index", []string{"notes"}, corpus.IndexOptions{})
	require.NoError(t, err)
	s, err := corpus.TakeSnapshot(ctx, []string{"notes"}, corpus.SnapshotOptions{})
	require.NoError(t, err)

	opt := corpus.Options{Engine: corpus.Affix, OnlySelected: true, Explain: true}
	lines := 0
	for e, err := range withIndex(t, s).Search(ctx, harbour(t), opt) {
		require.NoError(t, err)
		switch e.Kind {
		case corpus.Explanation:
			require.Regexp(t, `^engine affix.*a scan is cheaper for [12] of`, string(e.Text))
		case corpus.Selected:
			lines++
		}
	}
	require.Equal(t, 208, lines)
}

func TestReopenedIndexOutlivesTheFirst(t *testing.T) {
	enterRealFolder(t)
	writeNote(t, "a", strings.Repeat("nothing\n", 1000)+"harbor\n")
	buildIndex(t)
	first, err := corpus.OpenIndex("index")
	require.NoError(t, err)
	require.NoError(t, first.Load(t.Context()))
	writeNote(t, "b", "harbour\n")
	buildIndex(t)
	second, err := first.Reopen()
	require.NoError(t, err)
	defer second.Close()
	require.NoError(t, first.Close())
	require.NoError(t, first.Close())
	opt := corpus.Options{Opened: second, Engine: corpus.Affix, NoRefresh: true}
	require.Equal(t, selected(t, []string{"notes"}, corpus.Options{}), selected(t, []string{"notes"}, opt))
}
