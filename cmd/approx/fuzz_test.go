package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

// fuzzFile gives a command any file. It must answer, or fail with a message that names the file.
// NUL-separated parts of the input go to files with the several extensions.
func fuzzFile(f *testing.F, line string, extensions []string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	stem := filepath.Join(f.TempDir(), "input")
	f.Fuzz(func(t *testing.T, input string) {
		parts := append(strings.SplitN(input, "\x00", len(extensions)), make([]string, len(extensions))...)
		for i, extension := range extensions {
			require.NoError(t, os.WriteFile(stem+extension, []byte(parts[i]), 0o600))
		}
		if status, _, stderr := call(line, stem); status == cli.Failure {
			require.Contains(t, stderr, stem)
			require.NotContains(t, stderr, "runtime error")
		}
	})
}

var oneFile = []string{""}

func FuzzWordList(f *testing.F) {
	fuzzFile(f, "spell -j1 -k1 -d @ cat", oneFile, "cat 3\ndog\n", "\"a b\";12\r\nÉté\t1\r\n", "\xff\xfec\x00a\x00t\x00")
}

func FuzzRecords(f *testing.F) { fuzzFile(f, "words --records @ a b", oneFile, "ab\tba\na\t\n") }

func FuzzVCFAndTables(f *testing.F) {
	fuzzFile(f, "geno pairs -j1 @", oneFile,
		"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tX\tY\n1\t10\t.\tA\tG,C\t.\t.\t.\tGT:DP\t0/2:3\t1|.\n1\t10\tr\tA\t<*>\t.\tPASS\tEND=20\tGT\t0/0\t0\n",
		"A title\n\nid;m1;m2\n\"A; B\";2;NA\nC;1;0\n", "id,m1,m2\nA,AG,C/T\nB,--,T T\n")
}

func FuzzPlinkBed(f *testing.F) {
	fuzzFile(f, "geno pairs -j1 @.bed", []string{".fam", ".bim", ".bed"}, "f a\nf b\n\x001 m1 0 1 A G\n1 m2 0 2 0 G\n\x00\x6c\x1b\x01\x0f\x0b")
}

func FuzzPlinkPed(f *testing.F) {
	fuzzFile(f, "geno pairs -j1 @.ped", []string{".map", ".ped"}, "1 m1 0 1\n1 m2 0 2\n\x00f a 0 0 1 1 A G 0 0\nf b 0 0 1 1 A A C C\n")
}

func FuzzSequences(f *testing.F) {
	fuzzFile(f, "locate -j1 -k1 -p GATTACA @", oneFile, ">a b\nGATT\nacaN\n>c\n", "@r\nGATTACA\n+\nIIIIIII\n")
}

func FuzzPrimers(f *testing.F) {
	fuzzFile(f, "locate -j1 -f @ testdata/formats/input/genome.fa", oneFile, "# primers\nfwd GATTACA\nRYGG\n", ">p\nGATT\n",
		"Title\nnote;Sequence;name\nx;GAT TAC A;\"fwd\"\n")
}

func FuzzProse(f *testing.F) {
	fuzzFile(f, "spell -j1 -d testdata/formats/v1/spell --fix @", oneFile, "A Bananna's NAIVE, re\u0301 x_y http://a.b\r\n")
}
