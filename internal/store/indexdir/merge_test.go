package indexdir

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
)

const testKind = "test index"

// saveNames writes a container that names some shards, which is all that this package needs of any file.
func saveNames(path string, shards ...string) error {
	format := container.Format{Kind: testKind, Version: 1}
	return container.Save(path, format, func(c container.Codec) { Shards(c, &shards) })
}

func partOfTwo(dir string, number int) Parts {
	label := share.Label{Part: share.Part{Number: number, Of: 2}, Input: "input", Flags: "flags"}
	return Parts{Dir: dir, Kind: testKind, Label: label}
}

// buildParts publishes two parts of one shard each, and returns the shards' names.
func buildParts(t testing.TB, dir string) (shards []string) {
	for number := 1; number <= 2; number++ {
		work := partOfTwo(dir, number)
		require.NoError(t, work.Create())
		shard := ShardName()
		built, err := work.Build(func(folder string) ([]string, error) {
			require.NoError(t, saveNames(filepath.Join(folder, shard)))
			return []string{shard}, saveNames(Contents(folder))
		})
		require.NoError(t, err)
		require.True(t, built)
		shards = append(shards, shard)
	}
	return shards
}

func cannotLink(string, string) error { return errors.ErrUnsupported }

func TestMergeMovesTheShardsThatItCannotLink(t *testing.T) {
	dir := t.TempDir()
	shards := buildParts(t, dir)
	merged, err := merge(dir, testKind, cannotLink, func([]string) error { return saveNames(Manifest(dir), shards...) })
	require.NoError(t, err)
	require.True(t, merged)
	for _, shard := range shards {
		require.NoError(t, verify(filepath.Join(dir, shard)))
	}
	require.Empty(t, publishedFolders(dir))
}

func TestFailedMergeCostsOnlyThePartsThatItMoved(t *testing.T) {
	dir := t.TempDir()
	shards := buildParts(t, dir)
	linksOnlyTheFirst := func(from, to string) error {
		if filepath.Base(from) == shards[0] {
			return os.Link(from, to)
		}
		return cannotLink(from, to)
	}
	full := errors.New("the disk is full")
	_, err := merge(dir, testKind, linksOnlyTheFirst, func([]string) error { return full })
	require.ErrorIs(t, err, full)
	missing, err := partOfTwo(dir, 1).Missing()
	require.NoError(t, err)
	require.Equal(t, []int{2}, missing)
	_, err = Merge(dir, testKind, func([]string) error { return nil })
	require.ErrorContains(t, err, "build that part again")
}

func FuzzLabel(f *testing.F) {
	dir := f.TempDir()
	buildParts(f, dir)
	storetest.Fuzz(f, filepath.Join(partFolder(dir, 2, 2), labelName), func(t *testing.T) {
		folders, _, err := gather(dir, testKind)
		if err != nil {
			require.ErrorContains(t, err, dir)
			return
		}
		require.Equal(t, []string{partFolder(dir, 1, 2), partFolder(dir, 2, 2)}, folders)
	})
}
