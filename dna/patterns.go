package dna

import (
	"github.com/approx/approx/dna/internal/primers"
	"github.com/approx/approx/internal/text/decode"
)

// A Pattern is a named primer, guide or read. Its bases may be IUPAC codes, and I (inosine) is N.
// They may be typed as on an order form, such as "5'-GAT IAC AG-3'" or "/5Phos/GAT(A/G)ACAG".
type Pattern struct{ Name, Bases string }

// A Pair is a named pair of primers. Each reads from 5' to 3', and is typed as the bases of a Pattern are.
type Pair struct{ Name, Forward, Reverse string }

// ReadOptions say how to read a file.
type ReadOptions struct {
	Encoding string   // of text without a byte-order mark; "" is UTF-8
	Listener Listener // if set, it is warned of rows that could be read another way
}

func (opt ReadOptions) read(path string) ([]primers.Row, error) {
	return primers.Read(path, opt.Encoding, orSilence(opt.Listener).Warn)
}

// ReadPatterns reads FASTA, FASTQ, or a list whose lines have sequences, with or without a name.
// In a list, a line that starts with # is a comment. Under a header that says "sequence", or "forward"
// and "reverse", the columns may be any and in any order, and a title may stand above.
//
// Every sequence of a row is a pattern. If there are several, a slash and the heading or number of each
// is added to the row's name.
func ReadPatterns(path string, opt ReadOptions) ([]Pattern, error) {
	rows, err := opt.read(path)
	if err != nil {
		return nil, err
	}
	patterns := make([]Pattern, 0, len(rows))
	for _, row := range rows {
		for i, p := range row.Primers {
			patterns = append(patterns, Pattern{Name: row.NameOf(i), Bases: p.Bases})
		}
	}
	return patterns, nil
}

// ReadPairs reads the files that ReadPatterns does. Either each row has a pair, or each has one primer.
// Those are paired by names such as "GAPDH_F" and "GAPDH_R", or else in order, if they alternate as
// "515F" and "806R" do or there are only two. Probes are left out, and a primer without a partner is an error.
func ReadPairs(path string, opt ReadOptions) ([]Pair, error) {
	rows, err := opt.read(path)
	if err != nil {
		return nil, err
	}
	found, err := primers.Pairs(rows)
	if err != nil {
		return nil, decode.Blame(path, err)
	}
	pairs := make([]Pair, len(found))
	for i, pair := range found {
		pairs[i] = Pair(pair)
	}
	return pairs, nil
}
