package dna

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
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
				bases := r.Bases[from:min(from+s.size, len(r.Bases))]
				if !yield(&seqio.Chunk{Name: r.Name, Offset: from, Bases: bases, Last: len(bases) < s.size}, nil) {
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

func firstError[T any](all iter.Seq2[T, error]) error {
	for _, err := range all {
		if err != nil {
			return err
		}
	}
	return nil
}

func indexOf(t *testing.T, source Source, opt IndexOptions) *Index {
	dir := t.TempDir()
	require.NoError(t, BuildIndex(t.Context(), dir, source, opt))
	x, err := OpenIndex(dir)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, x.Close()) })
	return x
}

// replay follows an alignment, and returns its errors and gaps. It is not ok unless every step is true.
func replay(cigar editdist.CIGAR, codes, matched string) (errors, gaps int, ok bool) {
	for _, run := range cigar {
		for range run.Length {
			if run.Op != 'D' && codes == "" || run.Op != 'I' && matched == "" {
				return 0, 0, false
			}
			if run.Op == '=' || run.Op == 'X' {
				if startsWithCodes(matched, codes[:1]) != (run.Op == '=') {
					return 0, 0, false
				}
			} else {
				gaps++
			}
			if run.Op != '=' {
				errors++
			}
			if run.Op != 'D' {
				codes = codes[1:]
			}
			if run.Op != 'I' {
				matched = matched[1:]
			}
		}
	}
	return errors, gaps, codes == "" && matched == ""
}

// gapsOf checks the alignment of a site against its pattern with some of the PAMs, and counts its gaps.
func gapsOf(t *testing.T, s *Site, pattern string, opt LocateOptions) int {
	for before := range strings.SplitSeq(opt.PAM5, ",") {
		for after := range strings.SplitSeq(opt.PAM, ",") {
			errors, gaps, ok := replay(s.CIGAR, before+pattern+after, string(s.Matched))
			if ok && errors == s.Errors {
				return gaps
			}
		}
	}
	t.Fatalf("%v is no alignment of %s with %s in %d errors: %+v", s.CIGAR, pattern, s.Matched, s.Errors, opt)
	return 0
}

func locateRows(t *testing.T, source Source, patterns []Pattern, opt LocateOptions) (rows []siteRow) {
	for s, err := range Locate(t.Context(), source, patterns, opt) {
		require.NoError(t, err)
		row := siteRow{s.Record, s.Start, 0, s.End, s.Pattern, s.Errors, 0, string(s.Matched)}
		if s.Reverse {
			row.strand = 1
		}
		row.gaps = gapsOf(t, s, patterns[s.Pattern].Bases, opt)
		rows = append(rows, row)
	}
	return rows
}

// A bench is some records and their index, which every engine must search alike.
type bench struct {
	random *oracle.Source
	source shredded
	index  *Index
}

func newBench(t *testing.T, s *oracle.Source, source shredded, trees int) *bench {
	opt := IndexOptions{Memory: oracle.Pick[int64](s, 2500, 1<<20), Threads: 1}
	if trees > 0 {
		opt = IndexOptions{ErrorTrees: trees}
	}
	return &bench{random: s, source: source, index: indexOf(t, source, opt)}
}

// eachEngine calls check for each way to search.
func (b *bench) eachEngine(opt LocateOptions, check func(Source, LocateOptions)) {
	opt.tuning = tuning{level: oracle.Pick(b.random, kernel.Levels()...), batchSize: 100}
	opt.tuning.fewErrors = oracle.Pick(b.random, 0, 0, -1, 2)
	check(b.source, opt)
	opt.Engine = Affix
	check(b.index, opt)
	if b.index.errorTrees() != nil {
		opt.Engine = ErrorTree
		check(b.index, opt)
	}
	if b.random.OneIn(4) {
		opt.Engine = oracle.Pick(b.random, Auto, Scan)
		opt.tuning.leastRows = 1 // so that the index gives way to a scan
		check(b.index, opt)
	}
}

func (b *bench) checkSites(t *testing.T, patterns []Pattern, opt LocateOptions) (sites int) {
	var want []siteRow
	for _, r := range b.source.records {
		want = append(want, sitesByDefinition(r, patterns, opt)...)
	}
	b.eachEngine(opt, func(source Source, opt LocateOptions) {
		if got := locateRows(t, source, patterns, opt); !slices.Equal(want, got) {
			require.Equal(t, want, got, "%T %v %+v", source, patterns, opt)
		}
	})
	return len(want)
}

func TestLocateAllShortSequences(t *testing.T) {
	t.Parallel()
	source := shredded{size: 9}
	for i, bases := range oracle.Strings("ACN", oracle.Scale(4, 5)) {
		source.records = append(source.records, Sequence{fmt.Sprint(i), []byte(bases)})
	}
	b := newBench(t, oracle.NewSource(1), source, 2)
	for i, bases := range oracle.Strings("AC", oracle.Scale(3, 4))[1:] {
		k := i % len(bases)
		for _, opt := range []LocateOptions{{}, {Metric: editdist.Hamming}, {MaxGaps: 1}, {PAM5: "A,NC"}} {
			opt.Errors = k
			b.checkSites(t, []Pattern{{Bases: bases}}, opt)
		}
	}
}

func TestEveryCodeAgainstEveryLetter(t *testing.T) {
	t.Parallel()
	const letters = "ACGTURYSWKMBDHVNIX-"
	bases := strings.Join(oracle.Split(letters+strings.ToLower(letters)), "GATC")
	b := newBench(t, oracle.NewSource(1), shredded{[]Sequence{{"s", []byte("TC" + bases + "GA")}}, 7}, 1)
	for code := range iupac {
		require.Positive(t, b.checkSites(t, []Pattern{{Bases: "TC" + string(code) + "GA"}}, LocateOptions{}))
	}
}

// randomGenome returns three records with near copies of some primers on both strands, and across their ends.
func randomGenome(s *oracle.Source, k int, primers ...string) shredded {
	s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "ACGTACGTacguNRyB-"))
	source := shredded{size: 1 + s.IntN(60)}
	for _, name := range []string{"a", "b", "c"} {
		bases := ""
		for range s.IntN(7) {
			primer := oracle.Pick(s, primers...)
			bases += s.Mutate(oracle.Pick(s, primer, otherStrand(primer)), s.IntN(k+2))
			bases += s.Word(s.IntN(oracle.Pick(s, 2, 60)))
		}
		turn := s.IntN(len(bases) + 1)
		source.records = append(source.records, Sequence{name, []byte(bases[turn:] + bases[:turn])})
	}
	return source
}

// randomTrees returns the errors to build trees for, or 0. Those for two take most of the time.
func randomTrees(s *oracle.Source) int {
	return oracle.Pick(s, 0, 0, 0, 0, 1, 1, 1, 1, 1, oracle.Scale(1, 2))
}

func randomOptions(s *oracle.Source, k int) LocateOptions {
	return LocateOptions{
		Errors:   k,
		Metric:   oracle.Pick(s, editdist.Edit, editdist.Edit, editdist.Hamming),
		Strands:  oracle.Pick(s, Both, Both, Forward, Reverse),
		PAM:      oracle.Pick(s, "", "", "", "NR", "NG,NA", "SNNW,Y,NNA"),
		PAM5:     oracle.Pick(s, "", "", "", "V", "WNNN,NS"),
		ExactEnd: oracle.Pick(s, 0, 0, s.IntN(5)),
		MaxGaps:  oracle.Pick(s, 0, s.IntN(k+2)),
		Circular: s.OneIn(3),
		Threads:  1 + s.IntN(3),
	}
}

func TestLocateInRandomGenomes(t *testing.T) {
	t.Parallel()
	sites := 0
	for seed := range oracle.Scale(20, 300) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "ACGT", "AT"))
		k := s.IntN(7)
		primer := s.Word(k + 1 + s.IntN(oracle.Pick(s, 8, 30, 30, 90)))
		b := newBench(t, s, randomGenome(s, k, primer), randomTrees(s))
		s.Alphabet = oracle.Split("ACGTRYSWKMBDHVNI")
		patterns := []Pattern{{Bases: primer}, {Bases: s.Mutate(primer, 2) + s.Word(2)}}
		for range 3 {
			sites += b.checkSites(t, patterns, randomOptions(s, k))
		}
		hairpins := HairpinOptions{Stem: Range{3, 9}, Loop: Range{1, 4}}
		inSource := collect(t, Hairpins(t.Context(), b.source, hairpins))
		require.Equal(t, inSource, collect(t, Hairpins(t.Context(), b.index, hairpins)))
	}
	require.Greater(t, sites, 500)
}

// Two PAMs that differ in one base are one PAM with a code there, so no site may come twice.
func TestListOfPAMsIsTheirUnion(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("AG")
	genome := Sequence{"s", []byte(s.Word(2000))}
	patterns := []Pattern{{Bases: "GAGGAGAA"}}
	want := locateRows(t, genome, patterns, LocateOptions{Errors: 2, PAM: "NRG"})
	require.NotEmpty(t, want)
	require.Equal(t, want, locateRows(t, genome, patterns, LocateOptions{Errors: 2, PAM: "NGG,NAG,NRG"}))
}

// Of alignments that tie, the table of gaps must choose the one that editdist does.
func TestBothAlignersGiveOneCIGAR(t *testing.T) {
	t.Parallel()
	cigars := func(source Source, bases string, opt LocateOptions) (all []string) {
		for s, err := range Locate(t.Context(), source, []Pattern{{Bases: bases}}, opt) {
			require.NoError(t, err)
			all = append(all, fmt.Sprint(s.Start, s.CIGAR))
		}
		return all
	}
	for seed := range oracle.Scale(40, 1000) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "AC", "ACGT"))
		bases := s.Word(8 + s.IntN(12))
		source := Sequence{"s", []byte(s.Word(200) + bases)}
		opt := LocateOptions{Errors: 2 + s.IntN(6), Threads: 1}
		byDiagonals := cigars(source, bases, opt)
		opt.tuning.fewErrors = -1
		require.Equal(t, cigars(source, bases, opt), byDiagonals, "seed %d", seed)
	}
}

// withGaps makes n gaps of one kind in a read, close together or far apart, which takes it furthest from its diagonal.
func withGaps(s *oracle.Source, read string, n int) string {
	inserts := s.OneIn(2)
	at := s.IntN(len(read))
	for range n {
		at = (at + oracle.Pick(s, 0, s.IntN(len(read)))) % len(read)
		if inserts {
			read = read[:at] + s.Word(1) + read[at:]
		} else {
			read = read[:at] + read[at+1:]
		}
	}
	return read
}

// Reads are long enough for the filter on packed bases. The scan stands in for the definition here.
func TestReadsAmongCopiesOfARepeat(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(4, 40) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("ACGT")
		repeat := s.Word(150)
		genome := ""
		for range 8 {
			genome += s.Mutate(repeat, s.IntN(8)) + s.Word(s.IntN(9)) + oracle.Pick(s, "", "R")
		}
		source := Sequence{"s", []byte(genome)}
		x := indexOf(t, source, IndexOptions{ErrorTrees: seed % 2})
		for k := range 10 {
			var reads []Pattern
			for range 8 {
				read := genome[s.IntN(len(genome)-120):][:8*(k+2)+k+s.IntN(20)]
				reads = append(reads, Pattern{Bases: withGaps(s, read, k)})
				reads = append(reads, Pattern{Bases: s.Mutate(otherStrand(read), k/2)})
			}
			opt := LocateOptions{Errors: k, Metric: oracle.Pick(s, editdist.Edit, editdist.Edit, editdist.Hamming)}
			want := locateRows(t, source, reads, opt)
			opt.Engine = []Engine{Affix, ErrorTree}[seed%2]
			require.Equal(t, want, locateRows(t, x, reads, opt), "seed %d, k = %d", seed, k)
		}
	}
}
