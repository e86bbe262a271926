package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/text/decode"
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
		"A title\n\nid;m1;m2\n\"A; B\";2;NA\nC;1;0\n", "id,m1,m2\nA,AG,C/T\nB,--,T T\n",
		"# From an array\n# rsid\tchromosome\tposition\tgenotype\nrs1\t1\t10\tAG\ni2\tX\t20\t--\n",
		"rsid\tchromosome\tposition\tallele1\tallele2\nrs1\t23\t10\tA\t0\n",
		"[Header]\nNum SNPs\t1\n[Data]\nSNP Name\tSample ID\tAllele1 - Top\tAllele2 - Top\nrs1\ta\tA\tG\nrs1\tb\t-\t-\n",
		"[Header]\n[Data]\n\ta\tb\nrs1\tAG|0.9\tGG|0.8\n",
		"rs#\talleles\tchrom\tpos\tstrand\tassembly#\tcenter\tprotLSID\tassayLSID\tpanelLSID\tQCcode\ta\tb\n"+
			"rs1\tA/G\t1\t10\t-\tNA\tNA\tNA\tNA\tNA\tNA\tR\tNN\n",
		"CHR\tSNP\t(C)M\tPOS\tCOUNTED\tALT\ta\tb\n1\trs1\t0\t10\tA\tG\t2\tNA\n",
		"id,sex,rs1_1,rs1_2\na,1,A,G\nb,2,G,G\n", "m1,m2\n-1,0\n1,1\n")
}

// The seed is unpacked, so that changes reach the records and not only the checksum of a block.
func FuzzBCF(f *testing.F) {
	bcf, err := decode.Options{}.ReadAll("../../genotype/internal/genofile/testdata/calls.bcf", "reading it", 1)
	require.NoError(f, err)
	fuzzFile(f, "geno pairs -j1 @", oneFile, string(bcf))
}

func FuzzJoinedTable(f *testing.F) {
	fuzzFile(f, "join -j1 --columns --on key @", oneFile, "Title\nid;key\n1;\"a\nb\"\n2;ab\n", "key\tx\na\n")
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

func FuzzPrimerPairs(f *testing.F) {
	fuzzFile(f, "amplicons -j1 -f @ testdata/formats/input/genome.fa", oneFile,
		"name,forward,reverse,probe\na,5'-GAT TAC A-3',/5Phos/TG(T/C)AATC,FAM-ACGT-BHQ1\n",
		"a_F\tGATTACA\na_R\tTGI*AA[CT]C\n", ">515F\nGATT\n>806R\nAATC\n")
}

func FuzzProse(f *testing.F) {
	fuzzFile(f, "spell -j1 -d testdata/formats/v1/spell --fix @", oneFile, "A Bananna's NAIVE, re\u0301 x_y http://a.b\r\n")
}
