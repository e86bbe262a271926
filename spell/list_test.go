package spell

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// readListText returns the entries of a list as "word=count", with bars between them, after any warning.
func readListText(t *testing.T, name, text string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	var notes strings.Builder
	entries, err := readList(nil, path, Options{Log: log.New(&notes, "", 0)})
	var shown []string
	if strings.Contains(notes.String(), "line 1 is taken for a header") {
		shown = append(shown, "warning")
	}
	for _, e := range entries {
		shown = append(shown, fmt.Sprint(e.Word, "=", e.Count))
	}
	return strings.Join(shown, "|"), err
}

func TestListLayouts(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		// A word, or a word and a count, on each line.
		" word \nword  12\nNew York\t3\n":       "word=1|word=12|New York=3",
		"\"a\"\"b\";\"7\"\nword, 5,\n1,000\n;;": `a"b=7|word=5|1,000=1`,
		"word\ncount\n":                         "word=1|count=1",
		"#tag 4\n#\n# 9\nC#\n":                  "#tag=4|#=1|#=9|C#=1",

		// Comments.
		"# trees\n#\n#####\noak\n#made in 2020 by me\n#tag\n": "oak=1|#tag=1",
		"oak 3 # common\nash 1\n":                             "oak=3|ash=1",
		"oak # common\nash\n":                                 "oak=1|ash=1",
		"personal_ws-1.1 en 2 utf-8\noak\nash\n":              "oak=1|ash=1",

		// Headers.
		"word,count\noak,7\nword,2\n":                   "oak=7|word=2",
		"Word Frequency\noak 7\n":                       "oak=7",
		"Wort;Anzahl\nEiche;7\nEsche;2\n":               "warning|Eiche=7|Esche=2",
		"Trees of the park\n\nterm\tn\noak\t7\nash\t\n": "oak=7|ash=1",
		"pos,word\nnoun,oak\nverb,grow\n":               "oak=1|grow=1",
		"rank,word,docs,count\n1,oak,2,70\n2,ash,1,9\n": "oak=70|ash=9",
		"rank,word\n1,oak\n2,ash\n":                     "oak=1|ash=1",
		",word,count\n0,oak,7.0\n1,ash,2\n":             "oak=7|ash=2",
		"\"word\" \"n\"\n\"1\" \"oak\" 7\n":             "oak=7",

		// The count first.
		"     12 oak\n      3 red ash\n      5 \n      2 1984\n": "oak=12|red ash=3|1984=2",
		"12\toak\n3\tash\n":           "oak=12|ash=3",
		"1 oak\n2 ash\n":              "oak=1|ash=2",
		"1 a\n2 b\n3 c\n4 d\n5 e\n":   "a=1|b=1|c=1|d=1|e=1",
		"1\toak\t900\n2\tash\t40\n":   "oak=900|ash=40",
		"count word\n12 oak\n3 ash\n": "oak=12|ash=3",

		// More columns.
		"oak,noun,0.5,7\n\"ash, red\",noun,0.1,2\n": "oak=7|ash, red=2",
		"oak 7 noun\nash 2 noun\n":                  "oak=7|ash=2",
		"oak 7 0.5\nash 2 0.1\n":                    "oak=7|ash=2",
		"oak\tnoun\ngrow\tverb\n":                   "oak=1|grow=1",
		"oak\t7\t\"\nash\t2\tx\n":                   "oak=7|ash=2",
		"\"\t7\tx\nash\t2\tx\n":                     "\"=7|ash=2",

		// Phrases.
		"New  York\nRoute 66\nSan José\nOslo\nWashington, D.C.\n": "New York=1|Route 66=1|San José=1|Oslo=1|" +
			"Washington, D.C.=1",
		"of the 177\nin a 30\nRoute 66 2\noak\n": "of the=177|in a=30|Route 66=2|oak=1",
		"word processor\nfull name\n":            "word processor=1|full name=1",
		"New York,12\nSan José,3\n":              "New York=12|San José=3",
	} {
		got, err := readListText(t, "list", text)
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
	}
}

func TestFaultyLists(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"oak 1\nash many\n":                     `line 2: .*"many"`,
		"oak -1\n":                              `line 1: .*"-1"`,
		"oak\nash 1.5\n":                        `line 2: .*"1.5"`,
		"oak 1,000\n":                           `line 1: .*"1,000"`,
		"oak 9223372036854775808\n":             `line 1: .*2⁶³`,
		"# trees\nword,count\noak,7\nash,n/a\n": `line 4: .*"n/a"`,
		"word,count\noak,1,000\nash,2\nelm,3\n": `line 2: .*"1,000"`,
		"word,count\n\"oak,7\nash,2\nelm\",3\n": "line 2: a quote is not closed",
		"tea\ncaf\xe9\n":                        "line 2: this is not UTF-8",
		"t\x00e\x00a\x00":                       "line 1: .*utf-16le",
		"# nothing but a comment\nword,count\n": "holds no words",
		"2\noak/S\nash\n":                       "Hunspell dictionary, and its .aff file",
	} {
		_, err := readListText(t, "list.dic", text)
		require.Error(t, err, text)
		require.Regexp(t, "list.dic: .*"+want, err.Error())
	}
}

// A list is refused at a line, or gives words that stand in it.
func FuzzLists(f *testing.F) {
	f.Add("# fruit\nrank,word,count\n1,\"pear, red\",4\n2,fig,1,000\n")
	f.Add("  12 sweet pea\n   3 fig # ripe\n")
	f.Add("Title\n\nterm\tclass\tn\npear\tnoun\t4.0\nfig\t\t\n")
	f.Add("pear;4;\nfig|2\n")
	f.Fuzz(func(t *testing.T, text string) {
		entries, err := parseList(nil, strings.Split(text, "\n"), func(string) {})
		if err != nil {
			require.Contains(t, err.Error(), "line ")
		}
		for _, e := range entries {
			require.NotEmpty(t, e.Word)
			require.GreaterOrEqual(t, e.Count, int64(0))
			for piece := range strings.FieldsSeq(strings.ReplaceAll(e.Word, `"`, " ")) {
				require.Contains(t, text, piece)
			}
		}
	})
}
