package hunspell

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// files returns the two files of a dictionary whose lines end with semicolons.
func files(aff, dic string) (affFile, dicFile []byte) {
	lines := strings.NewReplacer("; ", "\n", ";", "\n")
	return []byte(lines.Replace(aff) + "\n"), []byte("9\n" + lines.Replace(dic) + "\n")
}

// write returns the path of such a dictionary, without its extension.
func write(t *testing.T, aff, dic string) string {
	t.Helper()
	base := filepath.Join(t.TempDir(), "xx")
	affFile, dicFile := files(aff, dic)
	require.NoError(t, os.WriteFile(base+".aff", affFile, 0o600))
	require.NoError(t, os.WriteFile(base+".dic", dicFile, 0o600))
	return base
}

func open(t *testing.T, base string) *Dictionary {
	t.Helper()
	d, err := Open(base+".dic", base+".aff")
	require.NoError(t, err)
	return d
}

// refusedByHunspell returns the words that the real program refuses, or skips the test.
func refusedByHunspell(t *testing.T, base string, words []string) []string {
	t.Helper()
	if _, err := exec.LookPath("hunspell"); err != nil {
		t.Skip("hunspell is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "hunspell", "-i", "utf-8", "-d", base, "-L")
	cmd.Env = []string{"LC_ALL=C.UTF-8", "HOME=" + filepath.Dir(base)}
	cmd.Stdin = strings.NewReader(strings.Join(words, "\n") + "\n")
	out, err := cmd.Output()
	require.NoError(t, err)
	return strings.Fields(string(out))
}

const (
	utf    = "SET UTF-8; WORDCHARS -.'’0123456789; "
	plural = "SFX S Y 1; SFX S 0 s .; "
	joined = utf + "COMPOUNDFLAG C; "
)

var verdicts = []struct{ name, aff, dic, right, wrong string }{
	{
		"conditions", utf + "SFX S Y 2; SFX S y ies [^aeiou]y; SFX S 0 s [aeiou]y; PFX N Y 1; PFX N 0 im [mp].r",
		"fly/S; day/S; pure/N; plain/N", "flies days impure", "flys daies implain ies",
	},
	{
		"cross products", utf + plural + "SFX D N 1; SFX D 0 ed .; PFX R Y 1; PFX R 0 re .",
		"load/SDR; mix/S; mix/R", "reloads loaded remix mixs", "reloaded remixs",
	},
	{
		"continuations", utf + plural + "SFX R Y 1; SFX R 0 er/SU .; PFX U Y 1; PFX U 0 non .",
		"work/R", "worker workers nonworker nonworkers", "works nonwork workerer",
	},
	{
		"two prefixes", utf + "COMPLEXPREFIXES; " + plural + "PFX A Y 1; PFX A 0 re/B t[ia]; PFX B Y 1; PFX B 0 un .",
		"tie/AS; top/A", "retie unretie reties", "untie retop",
	},
	{
		"circumfixes", utf + "CIRCUMFIX X; PFX G Y 1; PFX G 0 ge/X .; SFX T Y 2; SFX T 0 t/GX .; SFX T 0 e/G .",
		"sag/T", "gesagt sage", "sagt gesage gesag",
	},
	{
		"needed affixes", utf + "NEEDAFFIX N; " + plural + "SFX I Y 1; SFX I 0 ing/NS .",
		"scissor/NS; tid/I", "scissors tidings", "scissor tiding",
	},
	{"part strip", utf + "SFX P Y 1; SFX P go went go", "go/P; undergo/P", "underwent", "went"},
	{"full strip", utf + "FULLSTRIP; SFX P Y 1; SFX P go went go", "go/P", "went", "gowent"},
	{"long flags", utf + "KEEPCASE Kc; FLAG long; SFX aB Y 1; SFX aB 0 s .", "ox/KcaB; emu/Ba", "oxs", "Oxs emus"},
	{"number flags", utf + "FLAG num; SFX 12 Y 1; SFX 12 0 s .", `ox/7,12; emu/1,2; "A/S"`, "oxs", "emus"},
	{"wide flags", utf + "FLAG UTF-8; SFX é Y 1; SFX é 0 s .", "ox/é; emu/è", "oxs", "emus"},
	{
		"aliases", utf + "AF 2; AF S; AF R # two; AM 1; AM po:noun; " + plural + "SFX R Y 1; SFX R 0 er/1 . 1",
		"ox/1\t1; work/2", "oxs workers", "oxer works",
	},
	{"fields", utf + plural, "ox/S po:noun; emu\tbird; \ta comment", "oxs emu", "bird noun comment"},
	{"Latin-2", "SET ISO8859-2; SFX \xb1 Y 1; SFX \xb1 a \xea a", "\xb3\xb1ka/\xb1", "łąkę ŁĄKA", "laka"},
	{"KOI8-R", "SET KOI8-R", "\xc4\xcf\xcd", "дом Дом", "дым"},
	{"Latin-1 by default", "TRY a", "caf\xe9", "café", "cafe"},
	{"a byte-order mark", "\ufeffSET UTF-8\r; SFX S Y 1\r; SFX S 0 s .\r", "café/S\r", "cafés", "cafes"},
	{"input conversion", utf + "ICONV 3; ICONV ’ '; ICONV i y; ICONV ij ĳ", "ĳs; o'er; my", "ijs o’er mi", "yjs"},
	{"ignored letters", utf + "IGNORE áé; SFX S Y 1; SFX S 0 és .", "káb/S", "kb kéb kbsá", "kab"},
	{
		"capitals", utf + "SFX M Y 1; SFX M 0 's .; PFX L Y 1; PFX L 0 sant' .", "oak; Oslo; NATO/M; iPod/M; Elia/L",
		"Oak OAK OSLO NATO's NATO'S IPOD IPOD'S SANT'ELIA", "oAk oslo Nato Nato's Ipod ipod",
	},
	{"kept case", utf + "KEEPCASE K", "km/K; Hz/K", "km Hz", "Km KM HZ hz"},
	{
		"sharp s", utf + "CHECKSHARPS; KEEPCASE K", "Maßstraße; süß/K",
		"MASSSTRASSE Süß SÜSS", "Massstrasse SÜß",
	},
	{"Turkish", utf + "LANG tr_TR", "iyi; ılık", "İyi ILIK", "Iyi İlık"},
	{
		"forbidden", utf + "FORBIDDENWORD X; " + plural, "sheep/S; sheeps/X; oak; Oak/X; ox; ox-ox/X",
		"sheep oak ox-sheep", "sheeps Sheeps Oak ox-ox",
	},
	{"rare", utf + "WARN W; FORBIDWARN", "wether/W; oak", "oak", "wether"},
	{"dots and numbers", utf, "etc.; oak", "etc. Etc. oak. oak... 1.5 1-2", "etc 1..5 1x"},
	{"usual breaks", utf, "oak; e-mail", "oak-oak oak-Oak- -oak e-mail-oak", "oak-ash e"},
	{"own breaks", utf + "BREAK 2; BREAK .; BREAK 's$", "oak", "oak.oak oak's", "oak-oak"},
	{"no breaks", utf + "BREAK 0", "oak", "oak", "oak-oak"},
	{
		"compounds", joined + plural + "PFX R Y 1; PFX R 0 re .", "oak/CSR; ash/CSR; ox/C; elm",
		"oakash oakashoak reoakashs Oakash", "oakox oakelm oaksash oakreash",
	},
	{
		"compound places", utf + "COMPOUNDMIN 1; COMPOUNDBEGIN A; COMPOUNDMIDDLE B; COMPOUNDEND Z",
		"a/A; b/B; z/Z", "az abz abbz", "ab bz za aaz",
	},
	{
		"linking elements", joined + "ONLYINCOMPOUND O; COMPOUNDPERMITFLAG P; SFX F Y 1; SFX F 0 s/OPC .",
		"amt/F; weg/C; ober/CO", "amtsweg oberweg", "amts amtweg wegamts ober",
	},
	{
		"forbidding affixes", joined + "COMPOUNDFORBIDFLAG F; PFX U Y 1; PFX U 0 un/F .",
		"oak/C; ash/CU", "unash ashoak", "unashoak",
	},
	{"forbidden parts", joined + "FORBIDDENWORD X", "oak/C; ash/C; elm/CX; ashoak/X", "oakash", "oakelm ashoak"},
	{"most parts", joined + "COMPOUNDWORDMAX 3", "oak/C", "oakoakoak", "oakoakoakoak"},
	{"repeats", joined + "CHECKCOMPOUNDDUP", "oak/C; ash/C", "oakash oakoakash", "oakoak ashoakoak"},
	{"capitals inside", joined + "CHECKCOMPOUNDCASE", "oak/C; Oslo/C; ash-/C", "Oslooak ash-Oslo", "oakOslo"},
	{"triples", joined + "CHECKCOMPOUNDTRIPLE", "ball/C; lot/C; oak/C", "balloak", "balllot ballot"},
	{"short triples", joined + "CHECKCOMPOUNDTRIPLE; SIMPLIFIEDTRIPLE", "ball/C; lots/C", "ballots", "balllots"},
	{"slips", joined + "CHECKCOMPOUNDREP; REP 1; REP a e", "car/C; pat/C; carpet", "patcar", "carpat"},
	{"phrases", joined, "ice/C; cream/C; ice cream", "creamice", "icecream"},
	{
		"boundaries", joined + "CHECKCOMPOUNDPATTERN 2; CHECKCOMPOUNDPATTERN k as; CHECKCOMPOUNDPATTERN /X /Y",
		"oak/CY; ash/C; elm/CX", "ashoak oakelm elmash", "oakash elmoak oakashelm",
	},
	{"names", joined + "FORCEUCASE U", "oak/C; street/CU", "Oakstreet streetoak", "oakstreet"},
	{
		"compound rules", utf + "COMPOUNDMIN 1; COMPOUNDRULE 1; COMPOUNDRULE A*B?C; " + plural,
		"a/AS; b/B; c/CS", "ac aaabc bc abcs", "ab abbc ca asc",
	},
	{
		"compound rules with long flags", utf + "FLAG long; COMPOUNDRULE 1; COMPOUNDRULE (aa)(bb)*(cc)",
		"one/aa; two/bb; six/cc", "onesix onetwotwosix", "twosix onetwo",
	},
}

func TestVerdicts(t *testing.T) {
	for _, c := range verdicts {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			base := write(t, c.aff, c.dic)
			d := open(t, base)
			require.Empty(t, d.Warnings)
			for word := range strings.FieldsSeq(c.right) {
				require.True(t, d.Accepts(word), word)
			}
			for word := range strings.FieldsSeq(c.wrong) {
				require.False(t, d.Accepts(word), word)
			}
			forms, err := d.Forms(TwoSuffixes, math.MaxInt)
			require.NoError(t, err)
			for _, word := range forms {
				require.True(t, d.Suggestible(word), word)
			}
			t.Run("as Hunspell", func(t *testing.T) {
				all := strings.Fields(c.right + " " + c.wrong)
				require.Equal(t, strings.Fields(c.wrong), refusedByHunspell(t, base, all))
			})
		})
	}
}

func TestAnEscapedSlash(t *testing.T) {
	require.True(t, open(t, write(t, utf+plural, `km\/h/S`)).Accepts("km/hs"))
}

func TestReplacements(t *testing.T) {
	t.Parallel()
	d := open(t, write(t,
		utf+plural+"NOSUGGEST !; REP 3; REP f ph; REP ^alot$ a_lot; REP shun$ tion; MAP 3; MAP zż; MAP oó; MAP ß(ss)",
		"photo/S; phart/!; a; lot; nation; żóż; Maß; Tuesday ph:toosday; pretty ph:prity*; prettier"))
	for word, want := range map[string]string{
		"fotos": "photos", "Foto": "photo", "fart": "", "alot": "a lot", "alots": "", "nashun": "nation",
		"zoz": "żóż", "mass": "Maß", "toosday": "Tuesday", "pritier": "prettier",
	} {
		require.Equal(t, want, strings.Join(d.Replacements(word), "|"), word)
	}
}

func TestWhatIsNotSupportedIsNamed(t *testing.T) {
	t.Parallel()
	d := open(t, write(t, "KEY ab; COMPOUNDSYLLABLE 6 aeiou; LANG hu; CHECKCOMPOUNDPATTERN 1; "+
		"CHECKCOMPOUNDPATTERN a b c; NEWS 1; NEWS 2; SFX S Y 3; SFX S 0 s .; WORDCHARS :", "oak"))
	require.Equal(t, []string{"KEY", "WORDCHARS :"}, d.Unused)
	want := []string{
		`line 2: "COMPOUNDSYLLABLE" is not`, `line 3: "LANG hu" is not`, "line 5: .* with a replacement",
		`line 6: "NEWS" is not`, "line 8: SFX S lacks 2 ",
	}
	require.Len(t, d.Warnings, len(want))
	for i, warning := range d.Warnings {
		require.Regexp(t, `xx\.aff: `+want[i], warning)
	}
}

func TestAnEmptyAffixFileIsNamedIfWordsHaveFlags(t *testing.T) {
	require.Empty(t, open(t, write(t, "", "oak")).Warnings)
	require.Len(t, open(t, write(t, "", "oak/S")).Warnings, 1)
}

func TestFaultsAreNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ aff, dic, want string }{
		{"SET ISCII-DEVANAGARI", "a", "aff: line 1: SET: the encoding ISCII-DEVANAGARI is not supported"},
		{"# x; FLAG wide", "a", `aff: line 2: FLAG: .*"wide"`},
		{"SFX S 0 s .", "a", `aff: line 1: SFX: a class starts with .*"SFX S Y 1"`},
		{"SFX S Y 1; SFX S 0", "a", "aff: line 2: SFX: a value is missing"},
		{"SFX S Y 1; SFX S 0 s [ab", "a", `aff: line 2: SFX: .* lacks a \]`},
		{"REP a b", "a", `aff: line 1: REP: want a whole number, not "a"`},
		{"COMPOUNDMIN", "a", "aff: line 1: COMPOUNDMIN: a value is missing"},
		{"FLAG num; SFX S Y 1; SFX S 0 s .", "a", `aff: line 3: SFX: want a number for a flag`},
		{"AF 1; AF S", "a/2", `dic: line 2: want the number of an AF line, from 1 to 1, not "2"`},
		{"SET UTF-8", "a; caf\xe9", "dic: line 3: this is not UTF-8"},
		{"SET UTF-8; SFX S Y 1; SFX S 0 \xe9 .", "a", "aff: line 3: SFX: this is not UTF-8"},
		{"SET UTF-8", "", "dic: it holds no words"},
	} {
		base := write(t, c.aff, c.dic)
		_, err := Open(base+".dic", base+".aff")
		require.Error(t, err, c.want)
		require.Regexp(t, `xx\.`+c.want, err.Error())
	}
}

// Without their memories, these searches would take longer than any test may.
func TestWordsWithManyReadings(t *testing.T) {
	t.Parallel()
	d := open(t, write(t, joined+"COMPOUNDMIN 1; COMPOUNDRULE 1; COMPOUNDRULE A*A*A*B", "a/CA; aa/CA; aaa/CA"))
	require.True(t, d.Accepts(strings.Repeat("a", 250)))
	require.False(t, d.Accepts(strings.Repeat("a", 250)+"b"))
	require.False(t, d.Accepts(strings.Repeat("a-", 9)+"b"))
}

// The stem has a billion forms, whether they are right or forbidden.
func TestListingStopsWithinAStem(t *testing.T) {
	t.Parallel()
	aff := "FORBIDDENWORD !; PFX P Y 1000; SFX A Y 1000; SFX B Y 1000"
	for i := range 1000 {
		aff += fmt.Sprintf("; PFX P 0 %[1]d .; SFX A 0 a%[1]d/B .; SFX B 0 b%[1]d .", i)
	}
	for _, dic := range []string{"oak/AP", "oak/AP!"} {
		_, err := open(t, write(t, aff, dic)).Forms(TwoSuffixes, 100)
		require.ErrorIs(t, err, ErrTooManyForms)
	}
}

// Whatever can be read can be asked and listed.
func FuzzDictionaries(f *testing.F) {
	for _, c := range verdicts[:oracle.Scale(3, len(verdicts))] {
		aff, dic := files(c.aff, c.dic)
		f.Add(aff, dic, c.right+" "+c.wrong)
	}
	f.Fuzz(func(t *testing.T, aff, dic []byte, words string) {
		d, err := parse(dic, aff, "xx.dic", "xx.aff")
		if err != nil {
			require.Regexp(t, `^xx\.(aff|dic): `, err.Error())
			return
		}
		d.Elisions()
		for word := range strings.FieldsSeq(words) {
			d.Spelling(word)
			d.Replacements(word)
			require.True(t, d.Accepts(word) || !d.Suggestible(word), word)
		}
		const mostForms = 1000
		forms, _ := d.Forms(TwoSuffixes, mostForms)
		require.LessOrEqual(t, len(forms), mostForms)
	})
}
