package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/testing/regexoracle"
)

// The index must find all that a scan does, whatever the needles of the expressions are.
func TestRegexpsThroughTheIndex(t *testing.T) {
	seeds := oracle.Scale(4, 60)
	narrowed := 0
	for seed := range seeds {
		t.Chdir(t.TempDir())
		s := oracle.NewSource(seed)
		var expressions, examples []string
		for range 12 {
			sample := regexoracle.Random(s, 3, 9)
			expressions = append(expressions, "-e"+strings.ReplaceAll(sample.Expr, "\x00", `\x00`))
			examples = append(examples, sample.Example(), sample.Example())
		}
		for i := range 4 {
			write(t, fmt.Sprint("t/", i), typeset(s, s.Text(1500, 30, examples, 1)))
		}
		sizes := smallShards(oracle.Pick[int64](s, 1500, 1<<20), 1+s.IntN(60))
		buildWith(t, sizes, corpus.IndexOptions{Files: corpus.Files{Binary: true}, ErrorTrees: 1}, "t")
		for _, expression := range expressions {
			args := []string{
				"-aE", expression, "t", fmt.Sprint("-k", s.IntN(3)),
				oracle.Pick(s, "-a", "-a", oracle.Pick(s, expressions...)),
				oracle.Pick(s, "-n", "-c", "-ob", "--json", "-wC1", "-i", "--best-match"),
				oracle.Pick(s, "-a", "--distance=damerau", "--distance=hamming", "--insert-cost=2", "--ignore-accents"),
				oracle.Pick(s, "-a", "-a", "-U", "-z", "--ignore-typography"),
			}
			want, _, wantStatus := grepWith(sizes, "", append(args, "--no-index")...)
			require.Less(t, wantStatus, 2, "seed %d: %q", seed, args)
			for _, engine := range []string{"affix", "errortree"} {
				got, messages, status := grepWith(sizes, "", append(args, "--engine", engine, "--explain")...)
				require.Equal(t, want, got, "seed %d: %s, %q", seed, engine, args)
				require.Equal(t, wantStatus, status, "seed %d: %s, %q", seed, engine, args)
				narrowed += strings.Count(messages, "to read")
			}
		}
	}
	require.Greater(t, narrowed, 4*seeds, "too few searches went through the index")
}

func TestRegexpsInRecordsAgainstModel(t *testing.T) {
	t.Chdir(t.TempDir())
	matched := 0
	seeds := oracle.Scale(80, 2000)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abefб")
		sample := regexoracle.Random(s, 3, 4)
		s.Alphabet = oracle.Split("abefб  -")
		m := recordModel{kind: oracle.Pick(s, "-U", "-U", "-z", "--records=^b", "-F"), typography: s.OneIn(3)}
		text := strings.ToValidUTF8(typeset(s, s.Text(200, 6, []string{sample.Example(), sample.Example()}, 1)), "")
		if m.kind == "-z" {
			text = strings.ReplaceAll(text, "\n\n", "\x00")
		}
		require.NoError(t, os.WriteFile("f", []byte(text), 0o600))

		k := s.IntN(2)
		program := regexoracle.New(sample.Expr, oracle.Unit("edit"))
		want := 0
		for _, record := range m.split(text) {
			if program.Cost(joined(m.compared(text, record))) <= k {
				want++
			}
		}
		matched += want

		typography := fmt.Sprint("--ignore-typography=", m.typography)
		args := []string{m.kind, "-E", fmt.Sprint("-k", k), typography, sample.Expr, "f"}
		about := fmt.Sprintf("seed %d: %q in %q", seed, args, text)
		search := func(flags ...string) string {
			out, _, _ := grep("", slices.Concat(args, flags)...)
			return out
		}
		require.Equal(t, fmt.Sprintln(want), search("-c"), about)
		require.Equal(t, search("-nb"), colors.ReplaceAllString(search("-nb", "--color=always"), ""), about)
	}
	require.Greater(t, matched, seeds)
}

// A literal and the expression that spells it select the same lines at the same costs.
func TestQuotedLiteralsAreLiterals(t *testing.T) {
	for seed := range oracle.Scale(60, 1000) {
		s := oracle.NewSource(seed)
		word := s.Word(1 + s.IntN(10))
		text := s.Text(300, 10, []string{word}, 2)
		flag := oracle.Pick(s, "-i", "-w", "-x", "-v", "-z", "-k2", "--ignore-accents", "--distance=damerau")
		want, _, _ := grep(text, "-an", "--show-cost", flag, "-e", word)
		// The empty alternative of an assertion keeps the second from being searched for as a literal.
		for _, expression := range []string{regexp.QuoteMeta(word), `(?:^|)` + regexp.QuoteMeta(word)} {
			got, _, _ := grep(text, "-Ean", "--show-cost", flag, "-e", expression)
			require.Equal(t, want, got, "seed %d: %s %q", seed, flag, expression)
		}
	}
}
