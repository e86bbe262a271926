package dna

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

var iupac = map[rune]string{'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC", 'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGTN"}

func plainBases(s string) string {
	return strings.NewReplacer("U", "T", "R", "N", "-", "N").Replace(strings.ToUpper(s))
}

func otherStrand(s string) string {
	b := []byte(strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A").Replace(s))
	slices.Reverse(b)
	return string(b)
}

// matchesByDefinition tries every start and end. A gap costs a little more than a mismatch, so the
// dynamic program counts the gaps in its last digits.
func matchesByDefinition(text, body, tail string, opt LocateOptions) (found []match) {
	rules := oracle.Weighted(opt.Metric.String(), 1001, 1001, 1000)
	rules.Compare = func(code, letter rune) bool { return strings.ContainsRune(iupac[code], letter) }
	byEnd := map[int]match{}
	for start := range len(text) + 1 {
		for n, cost := range rules.Prefixes(oracle.Split(body), oracle.Split(text[start:min(len(text), start+len(body)+opt.Errors)])) {
			m := match{start, start + n + len(tail), cost / 1000, cost % 1000}
			if m.errors > opt.Errors || body == "" && n > 0 || m.end > len(text) || rules.Distance(tail, text[start+n:m.end]) > 0 {
				continue
			}
			if other, ok := byEnd[m.end]; !ok || cost <= 1000*other.errors+other.gaps {
				byEnd[m.end] = m
			}
		}
	}
	for end, m := range byEnd {
		cheaper := func(end int) bool { other, ok := byEnd[end]; return ok && other.errors < m.errors }
		if opt.Metric == editdist.Hamming || !cheaper(end-1) && !cheaper(end+1) {
			found = append(found, m)
		}
	}
	slices.SortFunc(found, func(a, b match) int { return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end) })
	return slices.CompactFunc(found, func(a, b match) bool { return a.start == b.start })
}

func sitesByDefinition(r Sequence, patterns []Pattern, opt LocateOptions) (rows []string) {
	text, n, offset := plainBases(string(r.Bases)), len(r.Bases), 0
	if opt.Circular && n > 0 {
		offset = (150/n + 1) * n
		text = strings.Repeat(text, 2*offset/n+1)[offset-150 : offset+n+150]
		offset = 150
	}
	for i, p := range patterns {
		cut := max(len(p.Bases)-opt.ExactEnd, 0)
		for strand, read := range []string{text, otherStrand(text)} {
			for _, m := range matchesByDefinition(read, p.Bases[:cut], p.Bases[cut:]+opt.PAM, opt) {
				start := [2]int{m.start, len(text) - m.end}[strand] - offset
				if int(opt.Strands) != 2-strand && 0 <= start && start < n && m.end-m.start <= n {
					rows = append(rows, row(r.Name, start, strand == 1, start+m.end-m.start, i, m.errors, m.gaps, read[m.start:m.end]))
				}
			}
		}
	}
	slices.Sort(rows)
	return rows
}

func row(record string, start int, reverse bool, end, pattern, errors, gaps int, matched string) string {
	return fmt.Sprintf("%s %4d %v %4d #%d %d %d %s", record, start, reverse, end, pattern, errors, gaps, matched)
}

func locateRows(t *testing.T, source Source, patterns []Pattern, opt LocateOptions) (rows []string) {
	for s, err := range Locate(t.Context(), source, patterns, opt) {
		require.NoError(t, err)
		ops := map[byte]int{}
		for _, run := range s.CIGAR {
			ops[run.Op] += run.Length
		}
		require.Equal(t, [3]int{s.Errors, len(s.Matched), len(patterns[s.Pattern].Bases + opt.PAM)},
			[3]int{ops['X'] + ops['I'] + ops['D'], ops['='] + ops['X'] + ops['D'], ops['='] + ops['X'] + ops['I']}, "%v", s.CIGAR)
		rows = append(rows, row(s.Record, s.Start, s.Reverse, s.End, s.Pattern, s.Errors, ops['I']+ops['D'], string(s.Matched)))
	}
	return rows
}

func checkLocate(t *testing.T, s *oracle.Source, source shredded, check func(run func([]Pattern, LocateOptions))) {
	dir := t.TempDir()
	require.NoError(t, BuildIndex(t.Context(), dir, source, IndexOptions{Memory: oracle.Pick[int64](s, 1500, 1<<20), Threads: 1}))
	x, err := OpenIndex(dir)
	require.NoError(t, err)
	defer x.Close()
	check(func(patterns []Pattern, opt LocateOptions) {
		var want []string
		for _, r := range source.records {
			want = append(want, sitesByDefinition(r, patterns, opt)...)
		}
		opt.tuning = tuning{level: oracle.Pick(s, kernel.Levels()...), batchSize: 100}
		require.Equal(t, want, locateRows(t, source, patterns, opt), "streaming %v %+v", patterns, opt)
		require.Equal(t, want, locateRows(t, x, patterns, opt), "indexed %v %+v", patterns, opt)
		if s.OneIn(4) {
			opt.tuning.leastRows = 1
			require.Equal(t, want, locateRows(t, x, patterns, opt), "giving up on the index %v %+v", patterns, opt)
		}
	})
	hairpins := HairpinOptions{Stem: Range{3, 9}, Loop: Range{1, 4}}
	require.Equal(t, collect(t, Hairpins(t.Context(), source, hairpins)), collect(t, Hairpins(t.Context(), x, hairpins)))
}

func TestLocateAllShortSequences(t *testing.T) {
	source := shredded{size: 9}
	for i, bases := range oracle.Strings("ACN", 5) {
		source.records = append(source.records, Sequence{fmt.Sprint(i), []byte(bases)})
	}
	checkLocate(t, oracle.NewSource(1), source, func(run func([]Pattern, LocateOptions)) {
		for i, bases := range oracle.Strings("AC", 4)[1:] {
			for _, metric := range []editdist.Metric{editdist.Edit, editdist.Hamming} {
				run([]Pattern{{Bases: bases}}, LocateOptions{Errors: i % len(bases), Metric: metric})
			}
		}
	})
}

func TestLocateInRandomGenomes(t *testing.T) {
	for seed := range 120 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "ACGT", "AT"))
		k := s.IntN(7)
		primer := s.Word(k + 1 + s.IntN(oracle.Pick(s, 8, 30)))
		s.Alphabet = oracle.Split(oracle.Pick(s, "ACGT", "ACGTACGTacguNR-"))
		source := shredded{size: 1 + s.IntN(60)}
		for _, name := range []string{"a", "b", "c"} {
			bases := ""
			for range s.IntN(7) {
				bases += s.Mutate(oracle.Pick(s, primer, otherStrand(primer)), s.IntN(k+2)) + s.Word(s.IntN(oracle.Pick(s, 2, 60)))
			}
			turn := s.IntN(len(bases) + 1)
			source.records = append(source.records, Sequence{name, []byte(bases[turn:] + bases[:turn])})
		}
		s.Alphabet = oracle.Split("ACGTRYSWKMBDHVN")
		patterns := []Pattern{{Bases: primer}, {Bases: s.Mutate(primer, 2) + s.Word(2)}}
		checkLocate(t, s, source, func(run func([]Pattern, LocateOptions)) {
			for range 3 {
				run(patterns, LocateOptions{
					k, oracle.Pick(s, editdist.Edit, editdist.Edit, editdist.Hamming), oracle.Pick(s, Both, Both, Forward, Reverse),
					oracle.Pick(s, "", "", "NR"), oracle.Pick(s, 0, 0, s.IntN(5)), s.OneIn(3), 1 + s.IntN(3), tuning{},
				})
			}
		})
	}
}
