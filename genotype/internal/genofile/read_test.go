package genofile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/require"
)

// spell returns the samples, and each site with its calls, as "a b; rs1@1:10 AG --".
func spell(d *Data) string {
	lines := []string{strings.Join(d.Samples, " ")}
	for i, s := range d.Sites {
		line := s.Name
		if s.Chrom != "" {
			line += fmt.Sprintf("@%s:%d", s.Chrom, s.Pos)
		}
		for sample := range d.Samples {
			alleles := []string{"-", "-"}
			if call := d.Rows[i].At(sample); call != Missing {
				alleles = []string{s.Alleles[call[0]], s.Alleles[call[1]]}
			}
			slices.Sort(alleles)
			line += " " + strings.Join(alleles, "")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// readFiles writes pairs of a name and a text, and reads the first.
func readFiles(t *testing.T, opt Options, files ...string) (*Data, error) {
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600))
	}
	return Read(filepath.Join(dir, files[0]), opt)
}

// bcftools wrote calls.bcf from calls.vcf.
func TestVCFAndBCFMeanTheSame(t *testing.T) {
	t.Parallel()
	for _, path := range []string{"testdata/calls.vcf", "testdata/calls.bcf"} {
		d, err := Read(path, Options{Encoding: "latin1"})
		require.NoError(t, err)
		require.Equal(t, "a b c d e; rs1;a_name_of_over_fifteen_bytes@1:10 AA AG GG AG AG; @1:20 CG GT -- -- --; "+
			"@1:30 -- AG AA GG GG; @1:40 -- CT -- TT TT; @1:60 -- -- -- -- --; @X:10 AA ATAT AAT -- --", spell(d))
		require.Equal(t, map[string]int{"filtered": 2, "without genotypes": 1}, d.Reasons)
		require.Equal(t, Provisional, d.Sites[2].Order)

		for pos, want := range map[int64]string{
			99: "none", 100: "ade", 119: "ade", 120: "none", // END, and MIN_DP
			200: "abce", 204: "abe", 205: "b", 399: "b", 400: "none", // LEN
			510: "", // filtered
		} {
			cover := d.CoverAt("1", pos, len(d.Samples))
			called := ""
			for sample, name := range d.Samples {
				if cover.Row != nil && cover.Row.At(sample) != Missing {
					called += name
				}
			}
			if !cover.Covered {
				called = "none"
			}
			require.Equal(t, want, called, "%s at %d", path, pos)
		}
		require.Equal(t, Cover{Covered: true}, d.CoverAt("X", 11, len(d.Samples)), "the rest of a deletion")
	}
}

func TestDamagedBCF(t *testing.T) {
	t.Parallel()
	packed, err := os.ReadFile("testdata/calls.bcf")
	require.NoError(t, err)
	const endBlock = 28
	_, err = readFiles(t, Options{}, "f", string(packed[:len(packed)-endBlock]))
	require.ErrorContains(t, err, "cut off")

	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(t, err)
	plain, err := io.ReadAll(unpacker)
	require.NoError(t, err)
	read := func(data []byte) error { return new(Data).readByContent("f", bytes.NewReader(data), Options{}) }
	const records = 11
	whole := 0
	for at := bytes.Index(plain, []byte("\n\x00")); at < len(plain); at++ {
		if err := read(plain[:at]); err == nil {
			whole++
		} else {
			require.ErrorContains(t, err, "cut off")
		}
		for _, mask := range []byte{0x01, 0xF0} {
			damaged := slices.Clone(plain)
			damaged[at] ^= mask
			if err := read(damaged); err != nil {
				require.Regexp(t, `^(record \d+|BCF header): `, err.Error())
			}
		}
	}
	require.Equal(t, records, whole, "only a cut between records can go unseen")
}

func TestFastPathsPackEveryFourCalls(t *testing.T) {
	t.Parallel()
	for alleles := range 1 << 8 {
		var want Row
		var text, binary []byte
		for sample := range 4 {
			a, b := byte(alleles>>(2*sample)&1), byte(alleles>>(2*sample+1)&1)
			want.Set(sample, NewCall(a, b))
			text = append(text, '0'+a, "/|"[alleles%2], '0'+b, '\t')
			binary = append(binary, (a+1)<<1, (b+1)<<1|byte(sample%2))
		}
		packed, _ := packPlainCalls(nil, text)
		require.Equal(t, want.Packed, packed)
		require.Equal(t, want.Packed, packPlainAlleles(nil, binary))

		for _, other := range []byte{0, 1, 6, 0x80, 0x81} { // missing, allele 2, and padding
			changed := slices.Clone(binary)
			changed[alleles%8] = other
			require.Empty(t, packPlainAlleles(nil, changed))
		}
	}
}

const illuminaHeader = "[Header]\nGSGT Version\t2.0\nNum SNPs\t2\n[Data]\n"

func TestTables(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, text, want, note string
		opt                    Options
	}{
		{name: "numbers", text: "id,rs1,rs2\nA,0,2\nB,-1,1\n", want: "A B; rs1 00 --; rs2 11 01"},
		{name: "-1 before the first 2", text: "id,rs1,rs2\nA,-1,0\nB,1,2\n", want: "A B; rs1 -- 01; rs2 00 11"},
		{name: "-1 and no 2", text: "id,rs1,rs2\nA,-1,0\nB,1,NA\n", want: "A B; rs1 00 11; rs2 01 --", note: "no 2"},
		{name: "-1 among letters", text: "id,rs1,rs2\nA,-1,AG\n", want: "A; rs1 --; rs2 AG"},
		{
			name: "-1 said to be missing", text: "id,rs1,rs2\nA,-1,1\n", want: "A; rs1 --; rs2 01",
			opt: Options{MinusOne: MinusOneMissing},
		},
		{
			name: "said to be -1, 0 and 1", text: "id,rs1,rs2\nA,0,1\n", want: "A; rs1 01; rs2 11",
			opt: Options{MinusOne: MinusOneHomozygote},
		},
		{
			name: "spellings", text: "id;rs1;rs2;rs3;rs4;rs5;rs6\nA;g:a;R;AT/A;A-;No Call;T\n",
			want: "A; rs1 AG; rs2 AG; rs3 AAT; rs4 --; rs5 --; rs6 TT",
		},
		{
			name: "other columns", text: "Well,Sample ID,Sex,rs1,Weight,rs2,Lab\nA01,B,1,0,7,1,x\nA02,D,2,1,2.5,1,y\n",
			want: "B D; rs1 00 01; rs2 01 01", note: "not read as genotypes: Well, Sex, Weight, Lab",
		},
		{name: "numbers beside letters", text: "cow,pen,m1,m2\nA,1,AG,CC\n", want: "A; m1 AG; m2 CC", note: "pen"},
		{
			name: "columns by option", text: "tag,ear,pen,rs1\nx,L,1,0\n", want: "L; rs1 00", note: "tag",
			opt: Options{NameColumn: "EAR", SkipColumns: []string{"pen"}},
		},
		{name: "no names", text: "m1,m2\n0,1\n1,2\n", want: "1 2; m1 00 01; m2 01 11", note: "no column names"},
		{name: "one row, no name", text: "rs1,rs2\nAA,CT\n", want: "kit; rs1 AA; rs2 CT", note: "no column names"},
		{
			name: "as pandas writes", text: "snp,chr,pos,A\nm,21.0,5.0,AG\nn,,,CC\no,0.0,7.0,GG\np,v4.0,9.0,TT\n",
			want: "A; m@21:5 AG; n CC; o GG; p@V4.0:9 TT",
		},
		{name: "numbered names", text: "cow,rs1\n1,0\n2,1\n", want: "1 2; rs1 00 01"},
		{name: "as R writes", text: `"rs1" "rs2"` + "\n" + `"A" 0 1` + "\n", want: "A; rs1 00; rs2 01"},
		{name: "two columns a site", text: "id,rs1_1,rs1_2,rs2_1,rs2_2\nA,G,A,0,0\n", want: "A; rs1 AG; rs2 --"},
		{
			name: "a header like a comment", text: "# a, b\n#id,rs1,rs2\n#7,0,1\nB,1,1\n",
			want: "#7 B; rs1 00 01; rs2 01 01",
		},
		{name: "either way", text: "id,p,q\nx,0,1\n", want: "x; p 00; q 01", note: "a sample in each row"},
		{name: "by option", text: "id,p,q\nx,0,1\n", want: "p q; x 00 01", opt: Options{Layout: SitesInRows}},
		{name: "sites by their names", text: ",p,q\nrs1,0,1\n", want: "p q; rs1 00 01", note: "a site in each row"},
		{
			name: "sites with places", text: "marker,chr,pos,p,q\nm,chr2,5,AG,GG\nn,0,0,CC,--\n",
			want: "p q; m@2:5 AG GG; n CC --",
		},
		{
			name: "positions from R and pandas", text: "allele2,allele1,chr,pos\nA,G,1,1e+05\nC,C,1,7.0\n",
			want: "kit; @1:100000 AG; @1:7 CC",
		},
		{
			name: "PLINK's traw", text: "CHR\tSNP\t(C)M\tPOS\tCOUNTED\tALT\tp\tq\n1\tm\t0\t5\tA\tG\t2\t0\n",
			want: "p q; m@1:5 AA GG", note: "COUNTED",
		},
		{
			name: "23andMe", want: "kit; rs1@1:10 AG; i2@X:20 TT; rs3@MT:3 --; rs4@2:4 DI",
			text: "# One, two, three, \"four, five, six, seven, eight, nine, ten, and, so, on, and, on\r\n#\r\n" +
				"# rsid\tchromosome\tposition\tgenotype\r\nrs1\t1\t10\tAG\r\ni2\tX\t20\tT\r\nrs3\tMT\t3\t--\r\n" +
				"rs4\t2\t4\tDI\r\n",
		},
		{
			name: "AncestryDNA", want: "kit; rs1@1:10 AG; rs2@25:20 --",
			text: "#Raw data\nrsid\tchromosome\tposition\tallele1\tallele2\nrs1\t1\t10\tG\tA\nrs2\t25\t20\t0\t0\n",
		},
		{
			name: "MyHeritage", want: "kit; rs1@1:10 AG",
			text: "##fileformat=MyHeritage\nRSID,CHROMOSOME,POSITION,RESULT\n\"rs1\",\"1\",\"10\",\"AG\"\n",
		},
		{
			name: "HapMap", want: "p q; m@1:5 AG --; n@1:6 GG AG; o@1:7 -- --",
			text: "rs# alleles chrom pos strand assembly# center protLSID assayLSID panelLSID QCcode p q\n" +
				"m A/G chr1 5 + NA NA NA NA NA QC+ R N\nn C/T chr1 6 - NA NA NA NA NA QC+ CC CT\n" +
				"o +/- chr1 7 + NA NA NA NA NA QC+ + 0\n",
		},
		{
			name: "Illumina, long", want: "p q; m AG GG; n -- CC", note: "Allele1 - Top",
			text: illuminaHeader + "SNP Name\tSample ID\tAllele1 - AB\tAllele2 - AB\tAllele1 - Top\tAllele2 - Top\n" +
				"m\tp\tA\tB\tA\tG\nm\tq\tB\tB\tG\tG\nn\tq\tB\tB\tC\tC\nn\tp\t-\t-\t-\t-\n",
		},
		{
			name: "Illumina, cut off", want: "p q; m AB BB; n AA --", note: "may be cut off: q",
			text: illuminaHeader + "SNP Name\tSample ID\tAllele1 - AB\tAllele2 - AB\n" +
				"m\tp\tA\tB\nn\tp\tA\tA\nm\tq\tB\tB\n",
		},
		{
			name: "Illumina, one sample", want: "kit; m AG; n CC",
			text: illuminaHeader + "SNP Name\tAllele1 - Plus\tAllele2 - Plus\tX\nm\tA\tG\t1\nn\tC\tC\t0\n",
			note: "not read as genotypes: X",
		},
		{name: "Illumina, matrix", text: illuminaHeader + "\tp\nm\tAG|0.9\nn\t--|0.0\n", want: "p; m AG; n --"},
		{
			name: "Illumina, short matrix", text: illuminaHeader + "\tp\tq\nm\tAB\tBB\n",
			want: "p q; m AB BB", note: "2 sites",
		},
		{
			name: "long, with a replicate", text: "Subject ID,SNP ID,Call\np,m,A:G\np,m,G:G\n",
			want: "p p; m AG GG", note: "listed again",
		},
	} {
		d, err := readFiles(t, c.opt, "kit.txt", c.text)
		require.NoError(t, err, c.name)
		require.Equal(t, c.want, spell(d), c.name)
		if c.note == "" {
			require.Empty(t, d.Notes, c.name)
		} else {
			require.Contains(t, strings.Join(d.Notes, "\n"), c.note, c.name)
		}
	}
}

func TestRowsAfterThePreview(t *testing.T) {
	t.Parallel()
	text := "id,rs1\n" + strings.Repeat("A,-1\nB,1\n", previewRows)
	d, err := readFiles(t, Options{}, "f", text+"C,2\n")
	require.NoError(t, err)
	require.True(t, strings.HasSuffix(spell(d), "rs1"+strings.Repeat(" -- 01", previewRows)+" 11"))

	_, err = readFiles(t, Options{}, "f", text+"C,3\n")
	require.ErrorContains(t, err, fmt.Sprintf(`line %d: site rs1: "3" is no genotype`, 2*previewRows+2))
}

func gzipped(t *testing.T, text string) string {
	var packed strings.Builder
	packer := gzip.NewWriter(&packed)
	_, err := io.WriteString(packer, text)
	require.NoError(t, err)
	require.NoError(t, packer.Close())
	return packed.String()
}

func TestPlink(t *testing.T) {
	t.Parallel()
	const want = "a b; m@1:5 AG GG; n@X:6 CC --"
	const bed, fam, sites = "\x6c\x1b\x01\x0e\x04", "f a\nf b\n", "1 m 0 5\nXY n 0 6\n"
	for _, files := range [][]string{
		{"f.bed", bed, "f.fam", fam, "f.bim", "1 m 0 5 A G\nXY n 0 6 C T\n"},
		{"f.bed", bed, "f.fam", fam, "f.bim", "1 m 5 A G\nPAR1 n 6 C T\n"},
		{"f.ped", "f a 0 0 1 -9 A G C C\nf b 0 0 1 -9 G G 0 0\n", "f.map", sites},
		{"f.ped", "f a 0 0 1 -9 GA CC\nf b 0 0 1 -9 GG 00\n", "f.map", sites},
		{"f.txt", "f a 0 0 1 -9 GA CC\nf b 0 0 1 -9 GG 00\n", "f.map", sites},
		{"f.dat", bed, "f.fam", fam, "f.bim", "1 m 0 5 A G\nXY n 0 6 C T\n"},
		{"f.bed.gz", gzipped(t, bed), "f.fam", fam, "f.bim.gz", gzipped(t, "1 m 0 5 A G\nXY n 0 6 C T\n")},
	} {
		d, err := readFiles(t, Options{}, files...)
		require.NoError(t, err)
		require.Equal(t, want, spell(d))
	}
}

func TestErrorsNameFileLineAndCause(t *testing.T) {
	t.Parallel()
	vcf := func(record string) []string {
		text := "##fileformat=VCFv4.2\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a\n" + record + "\n"
		return []string{"f", strings.ReplaceAll(text, " ", "\t")}
	}
	for want, files := range map[string][]string{
		`f: line 3: "x" is no position`:        vcf("1 x . A G . . . GT 0/1"),
		`f: line 3: "0/2" is no genotype`:      vcf("1 1 . A G . . . GT 0/2"),
		`f: line 3: "0/" is no genotype`:       vcf("1 1 . A G . . . GT 0/"),
		`f: line 3: REF or ALT has an empty`:   vcf("1 1 . A G, . . . GT 0/1"),
		`f: line 3: END: "x" is no position`:   vcf("1 1 . A <*> . . END=x GT 0/0"),
		`f: line 3: the block ends at 4`:       vcf("1 5 . A <*> . . END=4 GT 0/0"),
		`f: line 3: LEN "-1" is no length`:     vcf("1 5 . A <*> . . . GT:LEN 0/0:-1"),
		`f: line 3: this is a second #CHROM`:   vcf("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT b"),
		`f: line 3: site m: "XY" is no`:        {"f", "id,m\nA,AG\nB,XY\nC,GG\n"},
		`f: line 2: site n: "XY" is no`:        {"f", "id,m,n,o\nA,AG,XY,GG\n"},
		`f: line 3: site m: "1" mixes`:         {"f", "id,m\nA,AG\nB,1\n"},
		`f: line 4: the row has 2 cells`:       {"f", "# x\nid,m,n\nA,0,1\nB,0\n"},
		`f: line 1: no column holds genotypes`: {"f", "id,m\nA,0.93\n"},
		`f: line 1: in the header, the name`:   {"f", "id,m,M\nA,0,1\n"},
		`f: line 1: the table has no header`:   {"f", "rs1\t1\t10\tAG\nrs2\t1\t20\tGG\nrs3\t1\t30\tGG\n"},
		`f: line 2: "1.000" is no position`:    {"f", "snp,chr,pos,a\nm,1,1.000,AG\n"},
		`f: line 6: the row lacks the name`:    {"f", illuminaHeader + "SNP Name,Sample ID,Call\nm,,AG\n"},
		`f: its sites are listed again`:        {"f", "SNP,Cow,Call\nm,p,AG\nn,p,CC\nm,q,GG\nn,q,CT\n"},
		`f: this is a zip archive`:             {"f", "PK\x03\x04\x00"},
		`f: PLINK 2's .pgen`:                   {"f", "\x6c\x1b\x10\x00"},

		`f.tped: .tped files are not read`: {"f.tped", "1 m 0 5 A G\n"},
		`f.bim: line 2: it has 5 fields`:   {"f.bed", "\x6c\x1b\x01", "f.fam", "f a", "f.bim", "1 m 0 5 A G\n1 n 0 6 A"},
		`f.ped: line 1: it has 2 alleles`:  {"f.ped", "f a 0 0 1 -9 A G", "f.map", "1 m 0 5\n1 n 0 6\n"},
	} {
		_, err := readFiles(t, Options{}, files...)
		require.ErrorContains(t, err, want)
	}
}

// A .fam with too few samples makes a .bed seem to have very many sites, and no room must be made for those.
// The memory is that of the whole process, so this test does not run beside others.
func TestBedWithTheFamOfAnotherSet(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	bed := "\x6c\x1b\x01" + strings.Repeat("\xff", 1<<20)
	_, err := readFiles(t, Options{}, "f.bed", bed, "f.fam", "f a", "f.bim", "1 m 0 5 A G\n")
	runtime.ReadMemStats(&after)
	require.ErrorContains(t, err, "1 sample and 1 site take 4 bytes")
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(16<<20))
}
