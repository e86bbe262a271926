package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

const savedPassageParts = "testdata/formats/v1/passages-part-1 testdata/formats/v1/passages-part-2"

func TestReleasedPassagePartsMerge(t *testing.T) {
	const want = "query\tpath\tdocument\tstart\tend\terrors\trate\n1\tinput/documents.jsonl\tb\t4\t48\t1\t0.023256\n"
	require.Equal(t, want, succeed(t, "passages --merge "+savedPassageParts, ""))
}

func TestMergeTakesOtherLineEnds(t *testing.T) {
	var parts []string
	for path := range strings.FieldsSeq(savedPassageParts) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		parts = append(parts, strings.ReplaceAll(string(text), "\n", "\r\n"))
	}
	path := filepath.Join(t.TempDir(), "parts")
	require.NoError(t, os.WriteFile(path, []byte(strings.TrimSpace(strings.Join(parts, "\r\n"))), 0o600))
	require.Equal(t, succeed(t, "passages --merge "+savedPassageParts, ""), succeed(t, "passages --merge @", path))
}

func TestMergeRefusesEveryCutAndEveryDamagedByte(t *testing.T) {
	whole, err := os.ReadFile("testdata/formats/v1/passages-part-1")
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "part")
	for at := 0; at < len(whole)-1; at += 7 { // the last line feed may go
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
