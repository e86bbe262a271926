package indexdir

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWriterThatSavesNothingRemovesOnlyTheFoldersThatItMade(t *testing.T) {
	top := t.TempDir()
	dir := filepath.Join(top, "new", "index")
	w, err := NewWriter(dir)
	require.NoError(t, err)
	require.NoError(t, saveNames(filepath.Join(dir, ShardName())))
	w.Close()
	require.NoDirExists(t, filepath.Dir(dir))

	w, err = NewWriter(top)
	require.NoError(t, err)
	w.Close()
	require.DirExists(t, top)
}

func TestWriterLeavesThePartsThatCameMeanwhile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "index")
	w, err := NewWriter(dir)
	require.NoError(t, err)
	buildParts(t, dir)
	w.Close()
	require.Len(t, publishedFolders(dir), 2)
	require.FileExists(t, filepath.Join(dir, GitIgnore))
}

func TestRemovedLockMakesNoSecondWriter(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "index")
	first, err := NewWriter(dir)
	require.NoError(t, err)
	late, err := os.OpenFile(first.lock.Name(), os.O_RDWR, 0)
	require.NoError(t, err)
	defer late.Close()
	first.Close()

	second, err := NewWriter(dir)
	require.NoError(t, err)
	defer second.Close()
	require.Error(t, takeLock(late))
}
