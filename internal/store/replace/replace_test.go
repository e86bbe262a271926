//go:build unix

package replace

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func requireText(t *testing.T, want, path string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, want, string(got))
}

func TestModeAndLinkStay(t *testing.T) {
	for _, mode := range []fs.FileMode{0o600, 0o755, 0o666, 0o444} {
		dir := t.TempDir()
		path := filepath.Join(dir, strings.Repeat("é", 127)) // the longest name there is room for
		link := filepath.Join(dir, "link")
		require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
		require.NoError(t, os.Chmod(path, mode))
		require.NoError(t, os.Symlink(path, link))

		require.NoError(t, File(link, writeNew))
		requireText(t, "new", path)
		info, err := os.Stat(path)
		require.NoError(t, err)
		require.Equal(t, mode, info.Mode())
	}
}

func TestOldFileStaysUntilTheEnd(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	err := File(path, func(w io.Writer) error {
		require.NoError(t, writeNew(w))
		requireText(t, "old", path)
		return errors.New("no space left")
	})
	require.EqualError(t, err, path+": cannot write it: no space left")
	requireText(t, "old", path)
	left, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	require.Len(t, left, 1)
}

func TestErrorsNameThePath(t *testing.T) {
	dir := t.TempDir()
	require.ErrorContains(t, File(dir, writeNew), dir+": it is not a regular file")
	missing := filepath.Join(dir, "missing", "file")
	require.EqualError(t, File(missing, writeNew), missing+": cannot write it: no such file or directory")
}
