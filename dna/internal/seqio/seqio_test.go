package seqio

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

func records(text io.Reader) (all string, err error) {
	err = Parse(text, nil, func(c *Chunk) bool {
		if c.Offset == 0 {
			all += c.Name + "="
		}
		all += string(c.Bases)
		if c.Last {
			all += ";"
		}
		return true
	})
	return all, err
}

func TestParse(t *testing.T) {
	long := strings.Repeat("ACGTNacgtn", chunkSize/4)
	for input, want := range map[string]string{
		"":                                      "",
		"\n>a note\nACGTacgtAC\n\n gt \n>b\n>c": "a=ACGTacgtACgt;b=;c=;",
		">a\r\nAC\r\n;remark\r\nG-T\r\n":        "a=ACG-T;",
		">a\rAC\rGT\r>b\rN":                     "a=ACGT;b=N;",
		"@r\nACGT\n+r\n@>+I\n@e\n\n+\n\n@s\nAC\nG\n+\n+I\n@": "r=ACGT;e=;s=ACG;",
		">a\n" + long: "a=" + long + ";",
	} {
		for _, r := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
			got, err := records(r)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for input, want := range map[string]string{
		"\nACGT\n":                 "line 2: this is neither FASTA nor FASTQ",
		">a\r\nAC\r\nACGTACGT[A\n": `line 3: "[" cannot be part`,
		"@a\nAC\n+\nIII\n":         "line 4: record a has not as many",
		"@a\nAC\n+\nII\nAC\n":      "line 5: a FASTQ record must start with @",
		"@a\nAC\n+\nI":             "line 1: record a is cut off",
	} {
		_, err := records(strings.NewReader(input))
		require.ErrorContains(t, err, want)
	}
}
