package dna

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// structureOf draws a stem that is closed around a loop at a position of some bases.
func structureOf(bases string, at, loop, stem int, wobble bool) string {
	pairs := "AT TA CG GC"
	if wobble {
		pairs += " GT TG"
	}
	structure := strings.Repeat(".", loop)
	for n := range stem {
		if strings.Contains(pairs, string([]byte{bases[at-1-n], bases[at+loop+n]})) {
			structure = "(" + structure + ")"
		} else {
			structure = "." + structure + "."
		}
	}
	return structure
}

func hairpinsByDefinition(r Sequence, opt HairpinOptions) (found []Hairpin) {
	plain := strings.ReplaceAll(plainBases(string(r.Bases)), "R", "N")
	for at := range len(plain) {
		for loop := opt.Loop.Min; loop <= opt.Loop.Max; loop++ {
			for stem := min(opt.Stem.Max, at, len(plain)-at-loop); stem >= opt.Stem.Min; stem-- {
				structure := structureOf(plain, at, loop, stem, opt.Wobble)
				missed := stem - strings.Count(structure, "(")
				if missed <= opt.Mismatches && structure[0] == '(' && structure[stem-1] == '(' {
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
	t.Parallel()
	opt := HairpinOptions{Stem: Range{2, 3}, Loop: Range{0, 2}, Mismatches: 1, Wobble: true, Threads: 1}
	for _, bases := range oracle.Strings("GCU", oracle.Scale(7, 8)) {
		r := Sequence{"s", []byte(bases)}
		require.Equal(t, hairpinsByDefinition(r, opt), collect(t, Hairpins(t.Context(), r, opt)))
	}
}

func TestHairpinsInRandomSequences(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(20, 300) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "AT", "ACGTacguNR"))
		stem := 1 + s.IntN(oracle.Pick(s, 6, 20))
		loop := s.IntN(5)
		opt := HairpinOptions{
			Stem:       Range{stem, stem + s.IntN(9)},
			Loop:       Range{loop, loop + 1 + s.IntN(5)},
			Mismatches: s.IntN(1 + stem/2),
			Wobble:     s.OneIn(2),
			Threads:    1 + s.IntN(3),
			tuning:     tuning{batchSize: 100},
		}
		source := shredded{size: 1 + s.IntN(50)}
		var want []Hairpin
		for _, name := range []string{"a", "b", "c"} {
			r := Sequence{name, []byte(s.Word(s.IntN(oracle.Pick(s, 2, 600))))}
			source.records = append(source.records, r)
			want = append(want, hairpinsByDefinition(r, opt)...)
		}
		require.Equal(t, want, collect(t, Hairpins(t.Context(), source, opt)), "seed %d", seed)
	}
}
