package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

const savedPassageParts = "testdata/formats/v1/passages-part-1 testdata/formats/v1/passages-part-2"

func TestReleasedPassagePartsMerge(t *testing.T) {
	const want = "query\tpath\tdocument\tstart\tend\terrors\trate\n1\tinput/documents.jsonl\tb\t4\t48\t1\t0.023256\n"
	require.Equal(t, want, succeed(t, "passages --merge "+savedPassageParts, ""))
}

func TestMergeRefusesEveryCutAndEveryDamagedByte(t *testing.T) {
	whole, err := os.ReadFile("testdata/formats/v1/passages-part-1")
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "part")
	for at := 0; at < len(whole); at += 7 {
		damaged := []byte(string(whole))
		damaged[at] ^= 1 << (at % 5)
		for _, data := range [][]byte{whole[:at], damaged} {
			require.NoError(t, os.WriteFile(path, data, 0o600))
			status, stdout, stderr := call("passages --merge @ testdata/formats/v1/passages-part-2", path)
			require.Equal(t, cli.Failure, status, "at %d", at)
			require.Empty(t, stdout)
			require.Contains(t, stderr, path)
		}
	}
}
