package indexdir

import (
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
