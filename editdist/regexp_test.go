package editdist_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/testing/regexoracle"
)

func compileRegexp(t *testing.T, expr string, k int, opt editdist.Options) *editdist.Regexp {
	re, err := editdist.CompileRegexp(expr, k, opt)
	require.NoError(t, err)
	return re
}

func startsOf(lines func(yield func(start, end int) bool)) (starts []int) {
	for start := range lines {
		starts = append(starts, start)
	}
	return starts
}

// wordList returns an alternative of so many words that it is searched for as literals.
func wordList(s *oracle.Source) regexoracle.Sample {
	var words []string
	for range 60 {
		words = append(words, "w"+fmt.Sprint(s.IntN(1e7))+oracle.Pick(s, "k", "é", "S"))
	}
	example := func() string { return oracle.Pick(s, words...) }
	return regexoracle.Sample{Expr: strings.Join(words, "|"), Example: example}
}

func TestRegexpSetAgainstOracle(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(120, 2500) {
		s := oracle.NewSource(seed)
		opt := randomOptions(s)
		opt.Any = ""
		opt.Compare = nil
		k := s.IntN(3)
		var regexps []*editdist.Regexp
		var programs []*regexoracle.Program
		var needles []*editdist.Pattern
		var examples []string
		everyHasNeedles := true
		for range 1 + s.IntN(3) {
			sample := regexoracle.Random(s, s.IntN(4), 6)
			if s.OneIn(40) {
				sample = wordList(s)
			}
			re := compileRegexp(t, sample.Expr, k+1, opt)
			regexps = append(regexps, re)
			programs = append(programs, regexoracle.New(sample.Expr, *rulesOf(opt)))
			needles = append(needles, re.Limit(k).Needles()...)
			everyHasNeedles = everyHasNeedles && re.Limit(k).Needles() != nil
			examples = append(examples, sample.Example(), sample.Example())
		}
		set := editdist.NewRegexpSet(regexps...).Limit(k)
		text := s.Text(300, 4, examples, k)
		about := fmt.Sprintf("%q, k=%d, %+v", regexps, k, *rulesOf(opt))

		var want []int
		start := 0
		for line := range strings.Lines(text) {
			lowest := oracle.Infinite
			for _, p := range programs {
				lowest = min(lowest, p.Cost(oracle.Text(line)))
			}
			cost, ok := set.Cost([]byte(line))
			require.Equal(t, lowest <= k, ok, "%s in %q", about, line)
			if ok {
				require.Equal(t, lowest, cost, "%s in %q", about, line)
				want = append(want, start)
			}
			if ok && len(want) == 1 && len(line) < 30 {
				var got []oracle.Match
				for _, m := range set.Matches([]byte(line)) {
					got = append(got, oracle.Match(m))
				}
				require.Equal(t, regexoracle.Matches(programs, k, oracle.Text(line)), got, "%s in %q", about, line)
			}
			start += len(line)
		}
		require.Equal(t, want, startsOf(set.Lines([]byte(text))), about)
		require.Equal(t, len(want), set.Count([]byte(text)), about)
		if everyHasNeedles {
			require.Subset(t, startsOf(editdist.NewSet(needles...).Lines([]byte(text))), want, about)
		}
	}
}

// describeMatches returns each match in a line as its text, its alignment and its groups.
func describeMatches(set *editdist.RegexpSet, line string) string {
	var described []string
	for _, m := range set.Matches([]byte(line)) {
		cigar, groups := set.Regexp(m.Pattern).Align([]byte(line), m)
		parts := []string{line[m.Start:m.End], cigar.String()}
		for _, g := range groups {
			if g.Start < 0 {
				parts = append(parts, "-")
			} else {
				parts = append(parts, "("+line[g.Start:g.End]+")")
			}
		}
		described = append(described, strings.Join(parts, " "))
	}
	return strings.Join(described, "; ")
}

func TestRegexpMatches(t *testing.T) {
	t.Parallel()
	composed := editdist.Options{Accents: editdist.Composed}
	unaccented := editdist.Options{Accents: editdist.Unaccented}
	damerau := editdist.Options{Metric: editdist.Damerau}
	for _, c := range []struct {
		expr string
		k    int
		opt  editdist.Options
		line string
		want string
	}{
		{`colou?r(ed|ing) (glass|paper)`, 1, composed, "colring paper", "colring paper 3=1I10= (ing) (paper)"},
		{`(a)|(bcd)`, 0, composed, "bcd", "bcd 3= - (bcd)"},
		{`(\d+,)+`, 0, composed, "1,22,", "1,22, 5= (22,)"},
		{`abc(def)ghi`, 2, composed, "abcXdefXghi", "abcXdefXghi 3=1D3=1D3= (def)"},
		{`^abcd$`, 1, composed, "xabcd\r\n", "xabcd 1D4="},
		{`\bcat\b`, 1, composed, "concat cats", "cats 3=1D"},
		{`id (?<exact>\d{4})`, 1, composed, "id 20x24 ib 2024", "ib 2024 1=1X5= (2024)"},
		{`(?<exact>ab)+c`, 1, composed, "abxabd", "abx 2=1X (ab); abd 2=1X (ab)"},
		{`(wh)(ale)`, 1, damerau, "wahle", "wahle 1=2X2= (wa) (hle)"},
		{`a.b`, 0, composed, "a\rb a\xffb", "a\rb 3=; a\xffb 3="},
		{`a\sb`, 0, composed, "a\nb\n", "a\nb 3="},
		{"a\xff+\\Q\xfe\\E", 0, composed, "a\xfe\xfe a\xff\xff\xfe", "a\xff\xff\xfe 4="},
		{`caf(.)s`, 0, composed, "cafe\u0301s", "cafe\u0301s 5= (e\u0301)"},
		{"cafe\u0301+", 0, composed, "cafe caféé", "caféé 5="},
		{`r[éè]sum(é)`, 0, unaccented, "re\u0302sume\u0301 resume", "re\u0302sume\u0301 6= (e\u0301); resume 6= (e)"},
		{`x[^é]`, 0, unaccented, "xé xe xa", "xa 2="},
		{`x[^e]`, 0, unaccented, "xé xe xà", "xà 2="},
		{`\Bt[à-ÿ]`, 0, unaccented, "ta e\u0301té", "té 2="},
	} {
		set := editdist.NewRegexpSet(compileRegexp(t, c.expr, c.k, c.opt))
		require.Equal(t, c.want, describeMatches(set, c.line), c.expr)
		require.Positive(t, set.Count([]byte(strings.ReplaceAll(c.line, "a\nb", "a b"))), c.expr)
	}
}

func TestRegexpMapLiterals(t *testing.T) {
	t.Parallel()
	plain := strings.NewReplacer("’", "'", "”", `"`, "ﬁ", "fi", "\n", " ").Replace
	re, err := compileRegexp(t, `it’s\nﬁ+ne[”!] [^”\n]+`, 0, editdist.Options{}).MapLiterals(plain)
	require.NoError(t, err)
	require.Equal(t, `it's fifine" a b 16=`, describeMatches(editdist.NewRegexpSet(re), `it's fifine" a b" c`))
}

func TestRegexpErrors(t *testing.T) {
	t.Parallel()
	for expr, want := range map[string]string{
		`(a)\1`:       `back-references are not supported at character 4 of the regular expression: (a)<HERE>\1`,
		`(?<a>.)\k<a`: `back-references`,
		`(?P=name)`:   `back-references`,
		`a(?=b)`:      `look-around (look-ahead) is not supported at character 2 `,
		`a(?!b)`:      `look-ahead`,
		`(?<=a)b`:     `look-behind`,
		`(?<!a)b>`:    `look-behind`,
		`\\1é\1`:      `at character 5 `,
		`a*b**`:       `invalid nested repetition operator at character 4 `,
		`(a))b`:       `unexpected ) at character 4 `,
		`(ab`:         `missing closing ) at character 4 `,
		`[a]b[cd`:     `missing closing ] at character 5 `,
		`z-a[z-a]`:    `invalid character class range at character 5 `,
		`a{1001}`:     `the most is 1000`,
		`\p{Klingon}`: `at character 1 `,

		strings.Repeat("a", 99) + "(":                         ": ..." + strings.Repeat("a", 29) + "(<HERE>",
		strings.Repeat(`\pL{1000}`, 101):                      "too large",
		strings.Repeat("(", 1001) + strings.Repeat(")", 1001): "deep",
	} {
		_, err := editdist.CompileRegexp(expr, 1, editdist.Options{})
		require.ErrorContains(t, err, want)
	}
	for _, opt := range []editdist.Options{{Any: "?"}, {Compare: editdist.DontCare("N")}, {Metric: 9}} {
		_, err := editdist.CompileRegexp("a", 1, opt)
		require.Error(t, err)
	}
	_, err := editdist.CompileRegexp("a", -1, editdist.Options{})
	require.ErrorContains(t, err, "negative")
}

func TestRegexpLengthsAndNeedles(t *testing.T) {
	t.Parallel()
	const unbounded = editdist.Unbounded / 8
	for _, c := range []struct {
		expr              string
		shortest, longest int
		needles           string
	}{
		{`Wh(al)e`, 5, 6, "Whale/1"},
		{`(?i)^gr[ae]y wolves$`, 11, 12, "gray wolves/1 grey wolves/1"},
		{`.*(?<exact>20[12]4)\w{2,3}`, 6, unbounded, "2014/0 2024/0"},
		{`[a-z]+ \w*|x`, 1, unbounded, ""},
		{`(spin|raw_spin)_lock_irq(save)?\(&dev->\w+`, 21, unbounded,
			"spin_lock_irq(&dev->/1 spin_lock_irqsave(&dev->/1"},
	} {
		re := compileRegexp(t, c.expr, 1, editdist.Options{})
		var needles []string
		for _, p := range re.Needles() {
			needles = append(needles, fmt.Sprint(p, "/", p.Errors()))
		}
		require.Equal(t, c.needles, strings.Join(needles, " "), c.expr)
		require.Equal(t, c.shortest, re.Shortest(), c.expr)
		require.Equal(t, c.longest, min(re.Longest(), unbounded), c.expr)
	}
}

// A matcher that backtracks, or that starts again after each match, would not finish.
func TestRegexpOnLongLines(t *testing.T) {
	t.Parallel()
	line := []byte(strings.Repeat("a", 100_000))
	require.Zero(t, editdist.NewRegexpSet(compileRegexp(t, `(a*)*(a|aa)+bcdef`, 2, editdist.Options{})).Count(line))
	require.Len(t, editdist.NewRegexpSet(compileRegexp(t, `a|a.*bcd`, 1, editdist.Options{})).Matches(line), len(line))

	re := compileRegexp(t, `^(a*)*bc$`, 2, editdist.Options{Metric: editdist.Hamming})
	cigar, _ := re.Align(line, editdist.NewRegexpSet(re).Matches(line)[0])
	require.Equal(t, "99998=2X", cigar.String())
}

func TestRegexpSetIsSafeForConcurrentUse(t *testing.T) {
	t.Parallel()
	set := editdist.NewRegexpSet(compileRegexp(t, `(north|south)(east|west)ern`, 2, editdist.Options{}))
	text := []byte(strings.Repeat("the nortwestrn shore\nthe western shore\n", 1000))
	counts := make([]int, 4)
	var group sync.WaitGroup
	for i := range counts {
		group.Go(func() { counts[i] = set.Count(text) + len(set.Matches(text)) })
	}
	group.Wait()
	require.Equal(t, slices.Repeat([]int{2000}, 4), counts)
}

func ExampleCompileRegexp() {
	re, err := editdist.CompileRegexp(`invoice (?<year>\d{4})`, 1, editdist.Options{})
	if err != nil {
		panic(err)
	}
	line := []byte("see invoise 2024")
	for _, m := range editdist.NewRegexpSet(re).Matches(line) {
		cigar, groups := re.Align(line, m)
		fmt.Printf("%s: cost %d, %v, %+v\n", line[m.Start:m.End], m.Cost, cigar, groups)
	}
	// Output: invoise 2024: cost 1, 5=1X6=, [{Name:year Start:12 End:16}]
}
