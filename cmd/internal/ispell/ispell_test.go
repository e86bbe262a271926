package ispell

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/spell"
)

// converse returns the replies to some lines, without the banner.
func converse(t *testing.T, s Session, input string) string {
	t.Helper()
	var err error
	s.Dictionary, err = spell.New(Entries(strings.Fields("cat cot Paris café кот")), spell.Options{})
	require.NoError(t, err)
	var out strings.Builder
	s.Out = &out
	s.Modes = map[string]spell.Mode{"tex": spell.TeX, "html": spell.HTML}
	s.Query = spell.Query{Errors: 1}
	s.Personal = cmp.Or(s.Personal, filepath.Join(t.TempDir(), "words"))
	require.NoError(t, s.Serve(strings.NewReader(input), "banner"))
	return strings.TrimPrefix(out.String(), "banner\n")
}

func TestReplies(t *testing.T) {
	t.Parallel()
	for input, want := range map[string]string{
		"^café cut zebra\n\n":           "*\n& cut 2 6: cat, cot\n# zebra 10\n\n\n",
		"!\nCat PARIS paris\n%\ncat\n":  "& paris 1 10: Paris\n\n*\n\n",
		"@Oslo\n&Yak\n^OSLO oslo yak\n": "*\n& oslo 1 6: Oslo\n*\n\n",

		"$$ra cut,cot\ncut\n":                      "& cut 2 0: cot, cat\n\n",
		"*yak\n*emu\n*yak\n$$pp\n$$ps\n":           "2: emu, yak\n0:\n",
		"$$l\n$$cr lang\n$$wc\n$$m x\n$$cs a,b\n":  "xx\nxx\n'\n",
		"+\n^$é + yy$ zebra\n-\n$yy$\n":            "# zebra 10\n\n# yy 1\n\n",
		"$$cs mode,html\n<div>cat\n":               "*\n\n",
		"$$cr colour\n":                            "Error: there is no setting \"colour\"\n",
		"$$cs ignore,3\n$$cr ignore\ncut\n":        "3\n*\n\n",
		"catcot\n$$cs run-together,true\ncatCot\n": "# catcot 0\n\n*\n\n",
		"$$cs suggest,false\ncut\n":                "# cut 0\n\n",
	} {
		require.Equal(t, want, converse(t, Session{Language: "xx"}, input), input)
	}
}

func TestEncodings(t *testing.T) {
	t.Parallel()
	require.Equal(t, "*\n& \xcb\xc9\xd4 1 4: \xcb\xcf\xd4\n# cafe 8\n\n",
		converse(t, Session{Encoding: "KOI8-R"}, "\xcb\xcf\xd4 \xcb\xc9\xd4 cafe\n"), "KOI8-R has no é")
	require.Equal(t, "& caf\xe8 1 0: caf\xe9\n\n& cafè 1 0: café\n\n", converse(t, Session{}, "caf\xe8\ncafè\n"))
}

func TestThePersonalListOfAnotherChecker(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "words")
	const old = "personal_ws-1.1 en 3\nyak/cat\n*emu\ngnu # an antelope"
	require.NoError(t, os.WriteFile(path, []byte(old), 0o600))
	replies := converse(t, Session{Personal: path, Encoding: "latin1"}, "$$pp\n*gnu\n*\xe9lan\n@ox\n#\n#\n")
	require.Equal(t, "2: gnu, yak\n", replies)
	saved, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, old+"\nélan\n", string(saved))
}

func TestAddedWordsTakeTheEncodingOfTheList(t *testing.T) {
	t.Parallel()
	for old, added := range map[string]string{
		"\xff\xfea\x00\n\x00": "o\x00x\x00\n\x00",
		"\xfe\xff\x00a":       "\x00\n\x00o\x00x\x00\n",
		"\xef\xbb\xbfa\n":     "ox\n",
		"caf\xe9\n":           "ox\n",
	} {
		path := filepath.Join(t.TempDir(), "words")
		require.NoError(t, os.WriteFile(path, []byte(old), 0o600))
		converse(t, Session{Personal: path}, "*ox\n#\n")
		saved, err := os.ReadFile(path)
		require.NoError(t, err)
		require.Equal(t, old+added, string(saved))
	}
}

// FuzzSession checks that nothing an editor sends puts the replies out of step.
func FuzzSession(f *testing.F) {
	f.Add("!\n^cta dog\n*dog\n@fox\n#\n%\n$$cs x\n+tex\n")
	dictionary, err := spell.New([]spell.Entry{{Word: "cat", Count: 1}}, spell.Options{})
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, input string) {
		var out strings.Builder
		s := Session{Dictionary: dictionary, Personal: filepath.Join(t.TempDir(), "words"), Out: &out}
		require.NoError(t, s.Serve(strings.NewReader(input+"\n%\n^cat\n"), "banner"))
		require.Regexp(t, `(?s)^banner\n(.*\n)?\*\n\n$`, out.String())
	})
}
