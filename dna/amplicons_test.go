package dna

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func productRows(t *testing.T, source Source, pairs []Pair, opt AmpliconOptions) (rows []string) {
	for a, err := range Amplicons(t.Context(), source, pairs, opt) {
		require.NoError(t, err)
		errors := [2]int{a.ForwardErrors, a.ReverseErrors}
		rows = append(rows, productRow(a.Record, a.Start, a.End, a.Reverse, a.Pair, errors, string(a.Bases)))
	}
	return rows
}

func TestAmpliconsInRandomGenomes(t *testing.T) {
	t.Parallel()
	products := 0
	for seed := range oracle.Scale(15, 120) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("ACGT")
		k := s.IntN(3)
		forward := s.Word(2*k + 3 + s.IntN(oracle.Pick(s, 2, 10)))
		reverse := s.Word(2*k + 3 + s.IntN(oracle.Pick(s, 2, 10)))
		b := newBench(t, s, randomGenome(s, k, forward, reverse), randomTrees(s))
		pairs := []Pair{{Forward: forward, Reverse: reverse}, {
			Forward: oracle.Pick(s, reverse, "N"+reverse[1:]),
			Reverse: oracle.Pick(s, reverse, otherStrand(reverse), forward),
		}}
		for range 3 {
			least := oracle.Pick(s, 0, s.IntN(40))
			size := Range{least, least + 1 + s.IntN(oracle.Pick(s, 60, 10_000))}
			opt := AmpliconOptions{LocateOptions: randomOptions(s, k), Size: size, Bases: true}
			if !s.OneIn(4) { // with PAMs, few products are left
				opt.PAM = ""
				opt.PAM5 = ""
			}
			var want []string
			for _, r := range b.source.records {
				want = append(want, productsByDefinition(r, pairs, opt)...)
			}
			products += len(want)
			b.eachEngine(opt.LocateOptions, func(source Source, engine LocateOptions) {
				got := productRows(t, source, pairs, AmpliconOptions{engine, size, true})
				require.Equal(t, want, got, "seed %d: %T %v %+v", seed, source, pairs, engine)
			})
		}
	}
	require.Greater(t, products, 100)
}

func TestProductsHaveAtMostTenThousandBasesByDefault(t *testing.T) {
	t.Parallel()
	product := func(length int) Sequence {
		return Sequence{"s", []byte("GATTACAG" + strings.Repeat("A", length-16) + "GGCATCAA")}
	}
	pairs := []Pair{{Forward: "GATTACAG", Reverse: "TTGATGCC"}}
	require.Len(t, productRows(t, product(10_000), pairs, AmpliconOptions{}), 1)
	require.Empty(t, productRows(t, product(10_001), pairs, AmpliconOptions{}))
	require.Len(t, productRows(t, product(10_001), pairs, AmpliconOptions{Size: Range{Max: 1<<31 - 1}}), 1)
}

func TestWhyAPairHasNoProduct(t *testing.T) {
	t.Parallel()
	const forward, reverse, absent = "GATTACAG", "TTGATGCC", "CGCGTTCG"
	bases := forward + strings.Repeat("A", 50) + otherStrand(reverse)
	good := Pair{"good", forward, reverse}
	turned := Pair{"turned", forward, otherStrand(reverse)}
	for _, c := range []struct {
		pairs   []Pair
		longest int
		want    string
	}{
		{[]Pair{good}, 0, "^$"},
		{[]Pair{good, {"other", absent, reverse}}, 0, "^$"},
		{[]Pair{good, turned}, 0, "^no product of pair turned: both primers lie on one strand;[^|]*$"},
		{[]Pair{{"", otherStrand(forward), reverse}}, 0, "^no product of pair 1: both primers lie on one strand"},
		{[]Pair{good, turned}, 20, "^no product of pair good, pair turned: .* within --size 0:20$"},
		{[]Pair{{"a", forward, absent + reverse}}, 0, "^no site of the reverse primer of pair a;.*adapter"},
		{
			[]Pair{{"a", absent, reverse}, {"b", absent, absent}}, 0,
			"^no site of the forward primer of pair a, either primer of pair b;",
		},
	} {
		for _, strand := range []string{bases, otherStrand(bases)} {
			source := Sequence{"s", []byte(strand)}
			for _, source := range []Source{source, indexOf(t, source, IndexOptions{})} {
				var heard transcript
				opt := AmpliconOptions{LocateOptions: LocateOptions{Listener: &heard}, Size: Range{Max: c.longest}}
				productRows(t, source, c.pairs, opt)
				require.Regexp(t, c.want, strings.Join(heard.warnings, "|"), c.pairs)
			}
		}
	}
}

// Primers that are written rightly may have further sites on one strand.
func TestPrimersThatFaceEachOtherAreNotBlamed(t *testing.T) {
	t.Parallel()
	const forward, reverse = "GATTACAG", "TTGATGCC"
	source := Sequence{"s", []byte(forward + reverse + otherStrand(reverse))}
	var heard transcript
	opt := AmpliconOptions{LocateOptions: LocateOptions{Listener: &heard}, Size: Range{100, 100}}
	require.Empty(t, productRows(t, source, []Pair{{"a", forward, reverse}}, opt))
	require.Len(t, heard.warnings, 1)
	require.Contains(t, heard.warnings[0], "within --size 100:100")
}
