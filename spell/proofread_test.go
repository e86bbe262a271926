package spell

import (
	"context"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

func dictionaryOf(t testing.TB, words string) *Dictionary {
	t.Helper()
	var entries []Entry
	for word := range strings.FieldsSeq(words) {
		entries = append(entries, Entry{word, 1})
	}
	d, err := New(entries, Options{Only: Spelling})
	require.NoError(t, err)
	return d
}

const proofWords = `Alexander a an and are at bat batch call cat center color file garden gate is it lock
	locked mail naive note notifies notify occur occurred of open optimize raised receive recount strict the then time
	to we window библиотека это`

func TestProofreadMendsSlips(t *testing.T) {
	t.Parallel()
	d := dictionaryOf(t, proofWords)
	for text, want := range map[string]string{
		"Teh bacth":                   "The batch",
		"we recieve the gardn's":      "we receive the garden's",
		"It occured at the windwo.":   "It occurred at the window.",
		"WE RECIEVE MAIL":             "WE RECEIVE MAIL",
		"это библеотека":              "это библиотека",
		"the garden\r\n(the gardn)\n": "the garden\r\n(the garden)\n",
	} {
		doc := Document{Text: []byte(text)}
		findings, err := d.Proofread(t.Context(), doc, Proofreading{})
		require.NoError(t, err)
		require.Equal(t, want, string(doc.Corrected(findings)))
	}
}

func TestManyPlainSlipsAreNoForeignLanguage(t *testing.T) {
	t.Parallel()
	doc := Document{Text: []byte("we recieve the mial and thne opne the windwo of the gardne to lcok the flie in tiem")}
	findings, err := dictionaryOf(t, proofWords).Proofread(t.Context(), doc, Proofreading{})
	require.NoError(t, err)
	want := "we receive the mail and then open the window of the garden to lock the file in time"
	require.Equal(t, want, string(doc.Corrected(findings)))
}

// Each of these is changed by an aggressive run, so the rule that it stands for is what keeps it.
func TestProofreadLeavesWhatMayBeRight(t *testing.T) {
	t.Parallel()
	d := dictionaryOf(t, proofWords)
	for kind, text := range map[string]string{
		"a name":                   "we call Gardel",
		"a name before a name":     "Gardel Window is it",
		"a term in use":            "the windo is a windo of a windo",
		"a common term":            "the struct is open",
		"an acronym":               "the GATX is open",
		"an identifier":            "the gardEm is open",
		"an abbreviation":          "the arp is open",
		"a regional spelling":      "we optimise the colour at the centre",
		"a derivation":             "the notifiers are reraised",
		"a plural":                 "the gates are open",
		"a compound":               "the lockfile is open",
		"an id":                    "the lockid is open",
		"a letter and a word":      "the mtime is it",
		"an accent":                "it is naïve",
		"close rivals":             "the zat is open",
		"a mention":                `the "recieve" and 'recieve'`,
		"an option":                "call it --recieve",
		"a variable, a call":       "call $recieve and gardn(it)",
		"another language":         "il gardeno recieve una notta della finestra con molto amore oggi",
		"a bracket in a word":      "the f(gardn) is open",
		"a setting":                `the lock="gardn it"`,
		"a short foreign text":     "una gardena della finestra oggi",
		"another's name":           "Alexandre is it",
		"the name of a real thing": "the gardn is open: open_gardn(gardn_a), gardn_b, gardn=it, gardn=it",
	} {
		doc := Document{Text: []byte(text)}
		for _, aggressive := range []bool{false, true} {
			findings, err := d.Proofread(t.Context(), doc, Proofreading{Aggressive: aggressive})
			require.NoError(t, err)
			corrected := string(doc.Corrected(findings))
			require.Equal(t, aggressive, corrected != text, "%s: %s", kind, corrected)
		}
	}
}

func TestProofreadKeepsTheWidthOfTitles(t *testing.T) {
	t.Parallel()
	doc := Document{Mode: RST, Text: []byte("The gardn\n=========\n\nWe recieve\n----------\n\nThe windw\n")}
	findings, err := dictionaryOf(t, proofWords).Proofread(t.Context(), doc, Proofreading{Aggressive: true})
	require.NoError(t, err)
	require.Equal(t, "The gardn\n=========\n\nWe receive\n----------\n\nThe window\n", string(doc.Corrected(findings)))
}

func TestLoneCarriageReturnsEndLines(t *testing.T) {
	t.Parallel()
	doc := Document{Mode: Markdown, Text: []byte("prose\r\r~~~\rcode\r~~~\r")}
	require.Equal(t, []string{"prose"}, strings.Fields(string(doc.Prose())))
}

func TestAWordEndsBeforeAWideCharacter(t *testing.T) {
	t.Parallel()
	var found []string
	text := []byte("“if” it—is… a’ to🙂we я。")
	for start, end := range words(text) {
		found = append(found, string(text[start:end]))
	}
	require.Equal(t, []string{"if", "it", "is", "to", "we"}, found)
}

func TestProofreadCanBeCancelled(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := dictionaryOf(t, "the").Proofread(ctx, Document{Text: []byte("the")}, Proofreading{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestFixRanksWhateverTheQuery(t *testing.T) {
	t.Parallel()
	d, err := New([]Entry{{"receive", 90}, {"relieve", 100}}, Options{})
	require.NoError(t, err)
	fixed, err := d.Fix([]byte("recieve"), Query{Errors: 2})
	require.NoError(t, err)
	require.Equal(t, "receive", string(fixed))
}

func TestLikeliest(t *testing.T) {
	t.Parallel()
	d := dictionaryOf(t, "a lot the garden Straße hyphen hiding which elephants elegant x")
	for typed, want := range map[string][]string{
		"STRASE":    {"STRASSE"},
		"Alot":      {"A lot", "Lot"},
		"xgarden":   {"garden"},
		"hifin":     {"hyphen", "hiding"},
		"xlxphxnts": {"elephants"},
		"elegants":  {"elegant", "elephants"},
		"elegan":    {"elegant"},
		"qqq":       nil,
		"elefunz":   {"elephants", "elegant"},
	} {
		found, err := d.Suggest(nil, typed, Likeliest(5))
		require.NoError(t, err)
		var words []string
		for _, s := range found {
			words = append(words, s.Word)
		}
		require.ElementsMatch(t, want, words, typed)
	}
	for w, err := range d.Check([]byte("STRASSE"), Query{}) {
		require.NoError(t, err)
		require.True(t, w.Known)
	}
}

func TestOneErrorMoreFindsEveryWord(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(12, 120) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "abcdefgh", "abBéЖж"))
		var words []string
		for range 100 {
			words = append(words, s.Word(1+s.IntN(8)))
		}
		d := dictionaryOf(t, strings.Join(words, " "))
		q := Query{Errors: 1 + s.IntN(2), Metric: oracle.Pick(s, editdist.Edit, editdist.Damerau)}
		rules := oracle.Unit(q.Metric.String())
		rules.IgnoreCase = true
		for range 10 {
			typed := s.Word(4 + s.IntN(4))
			want, got := map[string]int{}, map[string]int{}
			for _, word := range words {
				if rules.Distance(typed, word) == q.Errors+1 {
					want[word] = q.Errors + 1
				}
			}
			found, err := d.oneErrorMore(nil, typed, q)
			require.NoError(t, err)
			for _, f := range found {
				got[f.Word] = f.Distance
			}
			require.Equal(t, want, got, "seed %d: %s", seed, typed)
		}
	}
}

// A correction changes unknown words, and no line: the diff of approx spell relies on that.
func FuzzProofread(f *testing.F) {
	f.Add("Teh gardn’s `windw`\r\n-- WE RECIEVE-it, e\u0301 [bacth](x) // thegarden", uint8(Markdown))
	d := dictionaryOf(f, proofWords)
	f.Fuzz(func(t *testing.T, text string, mode uint8) {
		doc := Document{Mode: Mode(mode) % (Code + 1), Text: []byte(text)}
		findings, err := d.Proofread(t.Context(), doc, Proofreading{})
		require.NoError(t, err)
		for _, found := range findings {
			require.True(t, utf8.ValidString(found.Text))
			require.Equal(t, found.Text, text[found.Offset:][:len(found.Text)])
		}
		corrected := string(doc.Corrected(findings))
		require.Equal(t, strings.Count(text, "\n"), strings.Count(corrected, "\n"))
		require.Equal(t, utf8.ValidString(text), utf8.ValidString(corrected))
	})
}
