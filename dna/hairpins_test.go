package dna

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/internal/testing/oracle"
)

// shredded is a source that hands its records over in tiny chunks.
type shredded struct {
	records []Sequence
	size    int
}

func (s shredded) chunks() iter.Seq2[*seqio.Chunk, error] {
	return func(yield func(*seqio.Chunk, error) bool) {
		for _, r := range s.records {
			for from := 0; from <= len(r.Bases); from += s.size {
				to := min(from+s.size, len(r.Bases))
				if !yield(&seqio.Chunk{Name: r.Name, Offset: from, Bases: r.Bases[from:to], Last: from+s.size > len(r.Bases)}, nil) {
					return
				}
			}
		}
	}
}

func collect[T any](t *testing.T, all iter.Seq2[T, error]) (found []T) {
	for value, err := range all {
		require.NoError(t, err)
		found = append(found, value)
	}
	return found
}

func hairpinsByDefinition(r Sequence, opt HairpinOptions) (found []Hairpin) {
	plain, pairs := strings.ReplaceAll(strings.ToUpper(string(r.Bases)), "U", "T"), "AT TA CG GC"
	if opt.Wobble {
		pairs += " GT TG"
	}
	for at := range len(plain) {
		for loop := opt.Loop.Min; loop <= opt.Loop.Max; loop++ {
			for stem := min(opt.Stem.Max, at, len(plain)-at-loop); stem >= opt.Stem.Min; stem-- {
				structure := strings.Repeat(".", loop)
				for n := range stem {
					if strings.Contains(pairs, string([]byte{plain[at-1-n], plain[at+loop+n]})) {
						structure = "(" + structure + ")"
					} else {
						structure = "." + structure + "."
					}
				}
				if missed := stem - strings.Count(structure, "("); missed <= opt.Mismatches && structure[0] == '(' && structure[stem-1] == '(' {
					start, end := at-stem, at+loop+stem
					found = append(found, Hairpin{r.Name, start, end, stem, loop, missed, plain[start:end], structure})
					break
				}
			}
		}
	}
	slices.SortFunc(found, func(a, b Hairpin) int { return cmp.Or(a.Start-b.Start, a.End-b.End, a.Loop-b.Loop) })
	return found
}

func TestHairpinsInAllShortSequences(t *testing.T) {
	for _, bases := range oracle.Strings("GCU", 8) {
		r, opt := Sequence{"s", []byte(bases)}, HairpinOptions{Stem: Range{2, 3}, Loop: Range{0, 2}, Mismatches: 1, Wobble: true, Threads: 1}
		require.Equal(t, hairpinsByDefinition(r, opt), collect(t, Hairpins(t.Context(), r, opt)))
	}
}

func TestHairpinsInRandomSequences(t *testing.T) {
	for seed := range 300 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "AT", "ACGTacguN"))
		stem, loop := 1+s.IntN(oracle.Pick(s, 6, 20)), s.IntN(5)
		opt := HairpinOptions{Range{stem, stem + s.IntN(9)}, Range{loop, loop + 1 + s.IntN(5)}, s.IntN(1 + stem/2), s.OneIn(2), 1 + s.IntN(3), tuning{batchSize: 100}}
		source := shredded{size: 1 + s.IntN(50)}
		var want []Hairpin
		for _, name := range []string{"a", "b", "c"} {
			source.records = append(source.records, Sequence{name, []byte(s.Word(s.IntN(oracle.Pick(s, 2, 600))))})
			want = append(want, hairpinsByDefinition(source.records[len(source.records)-1], opt)...)
		}
		require.Equal(t, want, collect(t, Hairpins(t.Context(), source, opt)), "seed %d", seed)
	}
}
