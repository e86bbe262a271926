package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

// fuzzFile gives a command any file. It must answer, or fail with a message that names the file.
func fuzzFile(f *testing.F, line string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	path := filepath.Join(f.TempDir(), "input")
	f.Fuzz(func(t *testing.T, input string) {
		require.NoError(t, os.WriteFile(path, []byte(input), 0o600))
		if status, _, stderr := call(line, path); status == cli.Failure {
			require.Contains(t, stderr, path)
			require.NotContains(t, stderr, "runtime error")
		}
	})
}

func FuzzWordList(f *testing.F) {
	fuzzFile(f, "spell -j1 -k1 -d @ cat", "cat 3\ndog\n", "\"a b\";12\r\nÉté\t1\r\n", "\xff\xfec\x00a\x00t\x00")
}

func FuzzRecords(f *testing.F) { fuzzFile(f, "words --records @ a b", "ab\tba\na\t\n") }

func FuzzSequences(f *testing.F) {
	fuzzFile(f, "locate -j1 -k1 -p GATTACA @", ">a b\nGATT\nacaN\n>c\n", "@r\nGATTACA\n+\nIIIIIII\n")
}

func FuzzPrimers(f *testing.F) {
	fuzzFile(f, "locate -j1 -f @ testdata/formats/input/genome.fa", "# primers\nfwd GATTACA\nRYGG\n", ">p\nGATT\n",
		"Title\nnote;Sequence;name\nx;GAT TAC A;\"fwd\"\n")
}

func FuzzProse(f *testing.F) {
	fuzzFile(f, "spell -j1 -d testdata/formats/v1/spell --fix @", "A Bananna's NAIVE, re\u0301 x_y http://a.b\r\n")
}
