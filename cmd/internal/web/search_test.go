package web

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/web/live"
	"github.com/approx/approx/internal/testing/oracle"
)

// buildGrep returns the path of approxgrep.
func buildGrep(t *testing.T) string {
	program := filepath.Join(t.TempDir(), "approxgrep.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", program, "../../approxgrep")
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return program
}

// untidyFiles returns files of prose, in several folders and encodings. There are enough for an index to
// be faster than a scan.
func untidyFiles(rng *rand.Rand) map[string]string {
	words := strings.Fields("harbour harbor Harbours lighthouse light-\nhouse lihgthouse café cafe\u0301 ca\xff <b>\"")
	files := map[string]string{
		"notes/utf16.txt":  "\xff\xfeh\x00a\x00r\x00b\x00o\x00r\x00\n\x00",
		"notes/binary.txt": "harbour\x00\n",
		"notes/empty.txt":  "",
	}
	for i := range 600 {
		var text strings.Builder
		for range rng.IntN(12) {
			word := fmt.Sprint(rng.IntN(1000))
			if i%10 == 0 {
				word = words[rng.IntN(len(words))]
			}
			text.WriteString(word + []string{" ", " ", "\n", "\r\n", "\n\n"}[rng.IntN(5)])
		}
		files[fmt.Sprintf("notes/%c/%d.%s", 'a'+i%3, i, []string{"txt", "md"}[i/10%2])] = text.String()
	}
	return files
}

// randomQuery returns the same request as a query string and as arguments of approxgrep.
func randomQuery(rng *rand.Rand) (query string, args []string) {
	values := url.Values{"limit": {"10000"}}
	args = []string{"--json", "--no-index"}
	maybe := func(name, value, flag string) bool {
		if rng.IntN(3) > 0 {
			return false
		}
		values.Add(name, value)
		args = append(args, flag)
		return true
	}
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	pattern := pick("harbour", "LIGHTHOUSE", "lighthouse harbor", "café", "caf", "harbours\nlihgthouse")
	if maybe("regex", "1", "-E") {
		pattern = pick(`harbou?rs?`, `^(light)(house)`, `(?<exact>light)house\b`)
	}
	k := pick("0", "2")
	maybe("k", k, "-k"+k)
	maybe("ignore_case", "true", "-i")
	maybe("word", "", "-w")
	maybe("multiline", "1", "-U")
	glob := pick("*.md", "!*.txt", "notes/a/**", "!b")
	maybe("glob", glob, "-g"+glob)
	if !maybe("sort", "cost", "--sort=cost") {
		maybe("context", "1", "-C1")
	}
	values.Set("q", pattern)
	return values.Encode(), append(args, "-e", pattern, "notes")
}

func TestAnswersAreThoseOfApproxgrep(t *testing.T) {
	grep := buildGrep(t)
	rng := rand.New(rand.NewPCG(2, 2))
	enterFolder(t, untidyFiles(rng))
	indexed := start(t, Options{}, "notes")
	scanning := startTree(t, Options{}, live.Options{Paths: []string{"notes"}, IndexDir: "notes/empty.txt/index"})
	indexed.waitForIndex()
	require.Contains(t, indexed.search("q=lighthouse&explain").Explanation, "engine affix")
	require.Contains(t, scanning.search("q=lighthouse&explain").Explanation, "engine scan")

	lines := 0
	for range oracle.Scale(30, 600) {
		query, args := randomQuery(rng)
		want, _ := exec.CommandContext(t.Context(), grep, args...).Output() // it exits with 1 if it finds nothing
		for _, s := range []*testServer{indexed, scanning} {
			reply := s.search(query)
			got := ""
			for _, line := range reply.Lines {
				got += string(line) + "\n"
			}
			require.Equal(t, string(want), got, query)
			require.False(t, reply.Truncated, query)
			lines += len(reply.Lines)
		}
	}
	require.Greater(t, lines, 1000)
}

func TestCutResultsSayThatTheyAre(t *testing.T) {
	enterFolder(t, map[string]string{
		"a": "harbo\nafter\nbefore\nharbor\n",
		"b": "harbour\nharbor!\nharbour!\n",
	})
	s := start(t, Options{})
	for query, want := range map[string]string{
		"limit=5":             "harbo harbor harbour harbor! harbour!",
		"limit=4":             "harbo harbor harbour harbor! cut",
		"limit=1&context=1":   "harbo after cut",
		"limit=2&context=1":   "harbo after before harbor cut",
		"limit=1&sort=cost":   "harbour cut",
		"limit=3&sort=cost":   "harbour harbour! harbor cut",
		"limit=5&sort=cost":   "harbour harbour! harbor harbor! harbo",
		"limit=2&glob=a&word": "harbo harbor",
	} {
		reply := s.search("q=harbour&k=2&" + query)
		got := reply.texts()
		if reply.Truncated {
			got = append(got, "cut")
			require.Equal(t, cutByLimit, reply.Cut)
		}
		require.Equal(t, want, strings.Join(got, " "), query)
	}
}

func TestLargeResultsAreCut(t *testing.T) {
	enterFolder(t, map[string]string{
		"long": strings.Repeat("x", 200) + " harbour\nharbour, short\n",
		"many": strings.Repeat("harbour\n", 201),
	})
	require.Len(t, start(t, Options{}).search("q=harbour").Lines, defaultLimit)

	limits := patientLimits()
	limits.LineBytes = 100
	limits.ReplyBytes = 1000
	s := start(t, Options{Limits: limits})
	reply := s.search("q=harbour&glob=long")
	require.Equal(t, []string{"harbour, short"}, reply.texts())
	require.Equal(t, cutBySize, reply.Cut)
	require.Contains(t, reply.Warnings[0], "long:1: left out")
	for _, order := range []string{"path", "cost"} {
		reply = s.search("q=harbour&glob=many&sort=" + order)
		require.Equal(t, cutBySize, reply.Cut)
		require.InDelta(t, 7, len(reply.Lines), 2)
	}
	s.refuses(413, "from and lines", "/api/file?path=many")
	require.Equal(t, "harbour\nharbour\n", s.get("/api/file?path=many&from=200&lines=5").body)
}

func TestMarksAndWarnings(t *testing.T) {
	enterFolder(t, map[string]string{"a": "é harbxur harbor\n"})
	s := start(t, Options{})
	const marks = `[[3,7,"="],[7,8,"X"],[8,10,"="],[11,16,"="],[16,17,"I"]]`
	require.JSONEq(t, marks, string(s.search("q=harbour&marks").Marks[0]))
	require.Equal(t, []string{"no file was searched"}, s.search("q=harbour&glob=*.go").Warnings)
	require.Contains(t, s.search(`regex&q=\<harbour`).Warnings[0], "the edge of a word")
	require.Contains(t, s.get("/api/search?q=lighthouse").body, `{"lines":[],"truncated":false,"warnings":[]`)
}

func TestMisspeltParameterIsPointedOut(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	s := start(t, Options{})
	require.Empty(t, s.search("q=harbour&ignore_case&glob=a&k=&sort=path").Warnings)
	warnings := s.search("q=HARBOUR&ignorecase=1").Warnings
	require.Len(t, warnings, 1)
	require.Contains(t, warnings[0], `no parameter "ignorecase"`)
}

func TestBadQueriesAreRefused(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	s := start(t, Options{})
	for query, words := range map[string]string{
		"":                                    "q: it is missing",
		"q=" + strings.Repeat("é", 1001):      "q: it has 1001 characters, and the limit is 1000",
		"q=%zz":                               "the query string",
		"q=a&k=17":                            "k: want a whole number from 0 to 16",
		"q=a&k=-1":                            "k: want",
		"q=a&limit=0":                         "limit: want",
		"q=a&limit=10001":                     "limit: want",
		"q=a&context=21":                      "context: want",
		"q=a&word=perhaps":                    "word: want true or false",
		"q=a&sort=size":                       "sort: want cost or path",
		"q=a&sort=cost&context=1":             "lines of context",
		"q=(a&regex=1":                        "missing closing )",
		"q=(abc){400}&regex=1":                "counts written out",
		"q=%FF(abc){400}&regex=1":             "counts written out",
		"q=a&glob=[":                          "malformed glob",
		"q=a&glob={a}{b}{c}{d}":               "braces",
		"q=a" + strings.Repeat("&glob=a", 17): "glob: there are 17",
	} {
		s.refuses(400, words, "/api/search?"+query)
	}
}
