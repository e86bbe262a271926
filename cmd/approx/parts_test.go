package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/store/storetest"
	"github.com/approx/approx/internal/testing/oracle"
)

// copyOfParts returns a copy of the released parts of an index, in which one file is cut in two.
func copyOfParts(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "parts")
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/formats/v1/parts")))
	return dir
}

func requireMerge(t *testing.T, dir string) {
	t.Helper()
	succeed(t, "index --merge -o @", dir)
	savedKind{query: "count --no-refresh --index @ ana", answer: "ana\t4\t3\n"}.requireWhole(t, dir)
}

func TestReleasedPartsMerge(t *testing.T) {
	dir := copyOfParts(t)
	for _, file := range savedFiles(t, dir) {
		succeed(t, "verify @", file)
	}
	requireMerge(t, dir)
}

func TestEveryCutAndEveryDamagedByteOfAPart(t *testing.T) {
	dir := copyOfParts(t)
	for _, name := range []string{"label", "contents"} {
		path := filepath.Join(dir, "approx-parts", "2-of-2", name)
		whole, err := os.ReadFile(path)
		require.NoError(t, err)
		for at := 0; at < len(whole); at += oracle.Scale(13, 1) {
			damaged := append([]byte{}, whole...)
			damaged[at] ^= 1 << (at % 8)
			for _, bytes := range [][]byte{damaged, whole[:at]} {
				require.NoError(t, os.WriteFile(path, bytes, 0o600))
				status, _, stderr := call("index --merge -o @", dir)
				require.Equal(t, cli.Failure, status, "%s at %d", name, at)
				require.Contains(t, stderr, path)
			}
		}
		require.NoError(t, os.WriteFile(path, whole, 0o600))
	}
	requireMerge(t, dir)
}

func TestPartsOfAPartThatDoNotFit(t *testing.T) {
	original := copyOfParts(t)
	refused := 0
	for _, name := range []string{"label", "contents"} {
		for change := range storetest.Misfits(t, filepath.Join(original, "approx-parts", "2-of-2", name)) {
			dir := filepath.Join(t.TempDir(), "parts")
			require.NoError(t, os.CopyFS(dir, os.DirFS(original)))
			var status int
			var stderr string
			require.NotPanics(t, func() { status, _, stderr = call("index --merge -o @", dir) }, change)
			if status == cli.Failure {
				refused++
				require.Contains(t, stderr, dir, change)
			}
		}
	}
	require.NotZero(t, refused)
}
