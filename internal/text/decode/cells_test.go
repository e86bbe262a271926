package decode

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func parseRows(text, separator string) (rows [][]string, err error) {
	err = Options{}.ParseRows(strings.NewReader(text), separator, func(_ int, cells []string) error {
		rows = append(rows, slices.Clone(cells))
		return nil
	})
	return rows, err
}

func TestQuotesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string][][]string{
		`"Weird Al" Yankovic,1` + "\n" + `"Joe",2`: {{`"Weird Al" Yankovic`, "1"}, {"Joe", "2"}},
		`"Big" Joe,"a, b"`:                         {{`"Big" Joe`, "a, b"}},
		`1, "Dover, DE" ,"x" ` + "\r\n2,y":         {{"1", "Dover, DE", "x"}, {"2", "y"}},
		`"a 5" pipe",5" pipe`:                      {{`a 5" pipe`, `5" pipe`}},
		`"say ""hi""","",""""`:                     {{`say "hi"`, "", `"`}},
		"\"a\r\n\r\n\"\"b\" ,\"c\"\nd":             {{"a\n\n\"b", "c"}, {"d"}},
	} {
		rows, err := parseRows(text, ",")
		require.NoError(t, err, text)
		require.Equal(t, want, rows, text)
	}
	for _, text := range []string{"a\n\"b", "a\n\"b\nc\n", "a\n\"b\nc\n\"d\"\n", "a\n\"b\"\"\n"} {
		_, err := parseRows(text, ",")
		require.EqualError(t, err, "line 2: a quote is not closed", text)
	}
}

// FuzzRows holds the reader to encoding/csv, on every table that keeps to the standard.
func FuzzRows(f *testing.F) {
	f.Add("a,\"b,\"\"c\"\"\"\r\n\n\"d\r\ne\",,f\n")
	f.Add("\"a\" b, \"c\" \n\"d\n")
	f.Fuzz(func(t *testing.T, text string) {
		rows, err := parseRows(text, ",")
		standard := csv.NewReader(strings.NewReader(string(MendLineEnds([]byte(text)))))
		standard.FieldsPerRecord = -1
		all, standardErr := standard.ReadAll()
		if standardErr != nil {
			return
		}
		var want [][]string
		for _, cells := range all {
			isEmpty, _ := Options{}.trim(cells)
			if !isEmpty {
				want = append(want, cells)
			}
		}
		require.NoError(t, err)
		require.Equal(t, want, rows)
	})
}
