package dna

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A transcript is a Listener that keeps what it is told.
type transcript struct{ warnings, explanations []string }

func (r *transcript) Warn(message string) { r.warnings = append(r.warnings, message) }

func (r *transcript) Explain(engine Engine, reason string) {
	r.explanations = append(r.explanations, fmt.Sprint(engine, ": ", reason))
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// patternsIn returns the patterns of a file as "name=bases", parted by semicolons, and the warnings.
func patternsIn(t *testing.T, text string) (found string, warnings []string, err error) {
	var heard transcript
	patterns, err := ReadPatterns(fileWith(t, text), ReadOptions{Listener: &heard})
	var all []string
	for _, p := range patterns {
		all = append(all, p.Name+"="+p.Bases)
	}
	return strings.Join(all, ";"), heard.warnings, err
}

func requirePatterns(t *testing.T, text, want string) {
	t.Helper()
	got, warnings, err := patternsIn(t, text)
	require.NoError(t, err, text)
	require.Equal(t, want, got, text)
	require.Empty(t, warnings, text)
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"# a comment\nmy fwd GATTACA\n",
		"\"my fwd\";\"GATTACA\"\r\n;\r\n",
		"Name\tSequence (5'-3')\nmy fwd\tGAT TAC A\n",
		"Scale,Sequence,Sequence Name\n25nm,GATT ACA,my fwd\n",
		"Sequence order\nseq;primer\nGATTACA;my fwd\n",
		"Order of June\n\nname seq\nmy fwd GAT TAC A\n",
		"Plate I\nName,Sequence Length,GC,Sequence\nmy fwd,7,29,GATTACA\n",
		"gene,sgRNA\nmy fwd,GATTACA\n",
		"my fwd 5'-GAT TAC A-3'\n",
		"my fwd\t5′ GAT TAC A 3′\t25nm\tSTD\n",
		"my fwd,GATT ACA\n",
		"GATTACA,my fwd\n",
	} {
		requirePatterns(t, text, "my fwd=GATTACA")
	}
}

func TestNamesThatLookLikeBases(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"CAT", "GATA3_F", "ACTA2", "status", "ACGTACGT_1", "GATTACAGCC", "sample A"} {
		requirePatterns(t, name+" GATTACAGCC\n", name+"=GATTACAGCC")
	}
	requirePatterns(t, "HIV GAT TAC A\ncat GAT TAC A\nseq ACG\n", "HIV=GATTACA;cat=GATTACA;seq=ACG")
}

func TestNoSequenceOfARowIsLost(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"p\tGATTACAG\tTTGATGCC\n":                              "p/1=GATTACAG;p/2=TTGATGCC",
		"GATTACAG,ＴＴＧＡＴＧＣＣ,p\n":                                "p/1=GATTACAG;p/2=TTGATGCC",
		"GATTACAG,TTGATGCC\n":                                  "=GATTACAG;=TTGATGCC",
		"p,GATTACAG,60.1,TTGATGCC,59.8,human\n":                "p/1=GATTACAG;p/2=TTGATGCC",
		"515F GATTACAG 806R TTGATGCC\n":                        "515F=GATTACAG;806R=TTGATGCC",
		"p GAT TAC AG TTG ATG CC\n":                            "p/1=GATTACAG;p/2=TTGATGCC",
		"p gattacagat tacag\n":                                 "p=gattacagattacag",
		"id;F;R;Probe\np;GATC;TTGA;\nq;GATC;TTGA;CCGT":         "p/F=GATC;p/R=TTGA;q/F=GATC;q/R=TTGA;q/Probe=CCGT",
		"name,sequence 1,sequence 2\np,GATTACAG,TTGATGCC\n":    "p/sequence 1=GATTACAG;p/sequence 2=TTGATGCC",
		"FwdName,FwdSeq,RevName,RevSeq\na,GATTACAG,b,TTGATGCC": "a=GATTACAG;b=TTGATGCC",
		">p\n5'-GAT IAC\nAG-3'\n>q note\n/5Phos/TTG*A*T*GCC\n": "p=GATIACAG;q=TTGATGCC",
	} {
		requirePatterns(t, text, want)
	}
}

func TestWhatCouldBeReadAnotherWayIsWarnedOf(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"name,sequence,target\np,GATTACAG,TTGATGCC\nq,GATTACAG,TTGATGCC\n": `line 2: column "target" has`,
		"p,GATTACAG,TTGATGCC\nq,<b>GATTACAG</b>,TTGATGCC\n":                "line 2: this row has not as many",
		"p GATT ACAG\nq GATT ACAG\n":                                       "line 1: words that look like bases",
	} {
		_, warnings, err := patternsIn(t, text)
		require.NoError(t, err)
		require.Len(t, warnings, 1)
		require.Contains(t, warnings[0], want)
	}
}

// A slip in the first pattern must not pass for a title, nor one in a later column for a note.
func TestFaultyListsNameTheLine(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"fwd GATTXCA\nrev GGCC\n":           `line 1: "X" is no IUPAC code`,
		"name sequence\nfwd GATTXCA\n":      `line 2: "X" is no IUPAC code`,
		"fwd GATTXCA\nrev GGCC\nname seq\n": `line 1: "X" is no IUPAC code`,
		"Sequence 1,GATTXCA\nrev,GGCC\n":    `line 1: "X" is no IUPAC code`,
		"p,GATTACAG,TTGATXCC\n":             `line 1: "X" is no IUPAC code`,
		"p,GATTAXAG,TTGATGCC\n":             `line 1: "X" is no IUPAC code`,
		"p,GATTA0AG,TTGATGCC\n":             `line 1: "0" is no IUPAC code`,
		"p GAT TXC AGG TTA\n":               `line 1: "X" is no IUPAC code`,
		"id,F,R\np,GATTACAG,TTGATXCC\n":     `line 2: "X" is no IUPAC code`,
		"name,sequence,note\nfwd,,good\n":   "line 2: the row has no sequence",
		"\"fwd GATTACA\nrev GGCC\n":         "line 1: a quote is not closed",
		">caf\xe9\nGGCC\n":                  "line 1: this is not UTF-8",
		">p\nGGCC\nGGXC":                    `line 3: "X" is no IUPAC code`,
	} {
		_, _, err := patternsIn(t, text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestPairsAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	for text, name := range map[string]string{
		"p\tGATTACAG\tTTGATGCC\n":                                                   "p",
		"GATTACAG TTGATGCC\n":                                                       "",
		"forward,reverse,size\nGATTACAG,TTGATGCC,120\n":                             "",
		"no,forward,reverse\n7,GATTACAG,TTGATGCC\n":                                 "7",
		"Assay,Reverse primer,Probe,Forward primer\np,TTGATGCC,CCGGTTAA,GATTACAG\n": "p",
		"chr\t3\tp_LEFT\t+\tGATTACAG\nchr\t90\tp_RIGHT\t-\tTTGATGCC\n":              "p",
		"name reverse forward\np TTGATGCC GATTACAG\n":                               "p",
		"515F,GATTACAG,806R,TTGATGCC\n":                                             "515F/806R",
		">806R\nTTGATGCC\n>515F\nGATTACAG\n":                                        "515F/806R",
		">one\nGATTACAG\n>two\nTTGATGCC\n":                                          "one/two",
		"p_1_RIGHT TTGATGCC\np_1_probe CCGGTTAA\np_1_LEFT GATTACAG\n":               "p_1",
		"name,direction,sequence\np,R,TTGATGCC\np,F,GATTACAG\n":                     "p",
	} {
		pairs, err := ReadPairs(fileWith(t, text), ReadOptions{})
		require.NoError(t, err, text)
		require.Equal(t, []Pair{{name, "GATTACAG", "TTGATGCC"}}, pairs, text)
	}

	panel := "a_F AAAA\nb_F CCCC\na_R GGGG\nb_R TTTT\nb_R_alt TTTA\n"
	pairs, err := ReadPairs(fileWith(t, panel), ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, []Pair{{"a", "AAAA", "GGGG"}, {"b_F/b_R", "CCCC", "TTTT"}, {"b_F/b_R_alt", "CCCC", "TTTA"}}, pairs)
}

func TestPairsAreNotGuessed(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"p,GATTACAG,CCGGTTAA,TTGATGCC\n":           "line 1: the row has 3 sequences",
		"p,GATTACAG,TTGATGCC\nq,GATTACAG\n":        "line 2: the row has 1 sequence",
		"a AAAA\nb CCCC\nc GGGG\nd TTTT\n":         "line 1: this primer has no partner",
		"a_F AAAA\na_R CCCC\nb_F GGGG\n":           "line 3: this primer has no partner",
		"a_F AAAA\nb_F CCCC\n":                     "line 1: this primer has no partner",
		"a_F AAAA\nb_R CCCC\nc_F GGGG\na_R TTTT\n": "line 2: this primer has no partner",
	} {
		_, err := ReadPairs(fileWith(t, text), ReadOptions{})
		require.ErrorContains(t, err, want, text)
	}
}
