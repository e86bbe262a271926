package dna

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func readPatterns(t *testing.T, text string) ([]Pattern, error) {
	path := filepath.Join(t.TempDir(), "primers")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return ReadPatterns(path, ReadOptions{})
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"# a comment\nmy fwd GATTACA\n",
		"\"my fwd\";\"GATTACA\"\r\n;\r\n",
		"Name\tSequence (5'-3')\nmy fwd\tGAT TAC A\n",
		"Scale,Sequence,Sequence Name\n25nm,GATT ACA,my fwd\n",
		"Sequence order\nseq;primer\nGATTACA;my fwd\n",
		"Order of June\n\nname seq\nmy fwd GAT TAC A\n",
	} {
		got, err := readPatterns(t, text)
		require.NoError(t, err, text)
		require.Equal(t, []Pattern{{"my fwd", "GATTACA"}}, got, text)
	}
}

// A slip in the first pattern must not pass for a title.
func TestFaultyListsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"fwd GATTXCA\nrev GGCC\n":           `line 1: "X" is no IUPAC code`,
		"name sequence\nfwd GATTXCA\n":      `line 2: "X" is no IUPAC code`,
		"fwd GATTXCA\nrev GGCC\nname seq\n": `line 1: "X" is no IUPAC code`,
		"Sequence 1,GATTXCA\nrev,GGCC\n":    `line 1: "X" is no IUPAC code`,
		"name,sequence,note\nfwd,,good\n":   "line 2: the row has no sequence",
		"\"fwd GATTACA\nrev GGCC\n":         "line 1: a quote is not closed",
		">caf\xe9\nGGCC\n":                  "line 1: this is not UTF-8",
	} {
		_, err := readPatterns(t, text)
		require.ErrorContains(t, err, want)
	}
}
