package genofile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/text/decode"
)

// fuzzFiles reads the parts of any input, which NUL separates, as files with the extensions. The last is the
// one to name. Read must blame a file, or return data that is safe to compare. Every seed must be read.
func fuzzFiles(f *testing.F, extensions []string, seeds ...string) {
	stem := filepath.Join(f.TempDir(), "input")
	read := func(t testing.TB, input string) (*Data, error) {
		parts := append(strings.SplitN(input, "\x00", len(extensions)), make([]string, len(extensions))...)
		for i, extension := range extensions {
			require.NoError(t, os.WriteFile(stem+extension, []byte(parts[i]), 0o600))
		}
		return Read(stem+extensions[len(extensions)-1], Options{})
	}
	for _, seed := range seeds {
		d, err := read(f, seed)
		require.NoError(f, err)
		require.NotEmpty(f, d.Sites, seed)
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		d, err := read(t, input)
		if err != nil {
			require.ErrorContains(t, err, stem)
			require.NotContains(t, err.Error(), "runtime error")
			return
		}
		requireSound(t, d)
	})
}

// requireSound checks that every sample has a call at every site, and that it is of the site's alleles.
func requireSound(t *testing.T, d *Data) {
	require.Len(t, d.Rows, len(d.Sites))
	for i, site := range d.Sites {
		for sample := range d.Samples {
			call := d.Rows[i].At(sample)
			if call != Missing && int(max(call[0], call[1])) >= len(site.Alleles) {
				t.Fatalf("site %+v has the call %v", site, call)
			}
		}
		d.CoverAt(site.Chrom, site.Pos+1, len(d.Samples))
	}
}

var oneFile = []string{""}

func FuzzVCF(f *testing.F) {
	vcf, err := os.ReadFile("testdata/calls.vcf")
	require.NoError(f, err)
	fuzzFiles(f, oneFile, string(vcf),
		"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tX\tY\n"+
			"1\t10\t.\tA\tG,C\t.\t.\t.\tGT:DP\t0/2:3\t1|.\n1\t10\tr\tA\t<*>\t.\tPASS\tEND=20\tGT\t0/0\t0\n")
}

// The seed is unpacked, so that changes reach the records and not only the checksum of a block.
func FuzzBCF(f *testing.F) {
	bcf, err := decode.Options{}.ReadAll("testdata/calls.bcf", "reading it", 1)
	require.NoError(f, err)
	fuzzFiles(f, oneFile, string(bcf))
}

func FuzzTables(f *testing.F) {
	fuzzFiles(f, oneFile,
		"A title\n\nid;m1;m2\n\"A; B\";2;NA\nC;1;0\n",
		"id,m1,m2\nA,AG,C/T\nB,--,T T\n",
		"id,sex,rs1_1,rs1_2\na,1,A,G\nb,2,G,G\n",
		"m1,m2\n-1,0\n1,1\n",
		"sample,marker,genotype\na,m1,AG\na,m2,CC\nb,m1,GG\n",
		"CHR\tSNP\t(C)M\tPOS\tCOUNTED\tALT\ta\tb\n1\trs1\t0\t10\tA\tG\t2\tNA\n")
}

func FuzzVendorFormats(f *testing.F) {
	const (
		twentyThreeAndMe = "# From an array\n# rsid\tchromosome\tposition\tgenotype\nrs1\t1\t10\tAG\ni2\tX\t20\t--\n"
		ancestry         = "#AncestryDNA\nrsid\tchromosome\tposition\tallele1\tallele2\n" +
			"rs1\t23\t10\tA\t0\nrs2\t1\t9\tD\tI\n"
		myHeritage   = "# MyHeritage\nRSID,CHROMOSOME,POSITION,RESULT\n\"rs1\",\"1\",\"10\",\"AG\"\n"
		illuminaLong = "[Header]\nNum SNPs\t1\n[Data]\nSNP Name\tSample ID\tAllele1 - Top\tAllele2 - Top\n" +
			"rs1\ta\tA\tG\nrs1\tb\t-\t-\n"
		illuminaMatrix = "[Header]\n[Data]\n\ta\tb\nrs1\tAG|0.9\tGG|0.8\n"
		hapMap         = "rs#\talleles\tchrom\tpos\tstrand\tassembly#\tcenter\tprotLSID\t" +
			"assayLSID\tpanelLSID\tQCcode\ta\tb\nrs1\tA/G\t1\t10\t-\tNA\tNA\tNA\tNA\tNA\tNA\tR\tNN\n"
	)
	fuzzFiles(f, oneFile, twentyThreeAndMe, ancestry, myHeritage, illuminaLong, illuminaMatrix, hapMap)
}

func FuzzPlinkBed(f *testing.F) {
	fuzzFiles(f, []string{".fam", ".bim", ".bed"},
		"f a 0 0 1 1\nf b 0 0 2 1\n\x001 m1 0 1 A G\n1 m2 0 2 0 G\n\x00\x6c\x1b\x01\x0f\x0b")
}

func FuzzPlinkPed(f *testing.F) {
	fuzzFiles(f, []string{".map", ".ped"},
		"1 m1 0 1\n1 m2 0 2\n\x00f a 0 0 1 1 A G 0 0\nf b 0 0 1 1 A A C C\n",
		"1 m1 1\n1 m2 -2\n\x00f a 0 0 1 1 AG 00\n")
}
