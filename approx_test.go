package approx

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

// A reference is the textbook program under the options of an index.
type reference struct {
	oracle.Rules
	form chars.Form
}

func newReference(opt Options) *reference {
	r := &reference{oracle.Unit(opt.Metric.String()), chars.Composed}
	r.IgnoreCase = opt.IgnoreCase
	if opt.DontCare != 0 {
		r.Any = string(opt.DontCare)
	}
	if opt.IgnoreAccents {
		r.form = chars.Unaccented
	}
	return r
}

func (r *reference) plain(s string) string {
	text, _ := r.form.Apply([]byte(s))
	return string(text)
}

// within returns the records, and no spans, whose cost is at most k.
func (r *reference) within(records []string, query string, k int, cost func(a, b string) int) (want []Match) {
	for id, record := range records {
		distance := cost(r.plain(query), r.plain(record))
		if distance <= min(k, oracle.Infinite-1) {
			want = append(want, Match{Record: id, Distance: distance})
		}
	}
	slices.SortStableFunc(want, func(a, b Match) int { return cmp.Compare(a.Distance, b.Distance) })
	return want
}

// check holds both searches to the reference. A span must cost what its match says.
func check(t *testing.T, x *Index, records []string, query string, k int) {
	t.Helper()
	r := newReference(x.opt)
	for name, search := range map[string]struct {
		call func(string, int) ([]Match, error)
		cost func(a, b string) int
	}{"Lookup": {x.Lookup, r.Distance}, "Find": {x.Find, r.Cost}} {
		got, err := search.call(query, k)
		require.NoError(t, err)
		for i, m := range got {
			span := records[m.Record][m.Start:m.End]
			if r.Distance(r.plain(query), r.plain(span)) != m.Distance {
				t.Fatalf("%s(%q, %d) with %+v: %+v in %q", name, query, k, x.opt, m, records[m.Record])
			}
			got[i] = Match{Record: m.Record, Distance: m.Distance}
		}
		want := r.within(records, query, k, search.cost)
		if !slices.Equal(want, got) {
			t.Fatalf("%s(%q, %d) with %+v in %q:\ngot  %v\nwant %v", name, query, k, x.opt, records, got, want)
		}
	}
}

func TestAllShortRecords(t *testing.T) {
	t.Parallel()
	records := oracle.Strings("ab", oracle.Scale(4, 6))
	for metric := range editdist.Damerau + 1 {
		x, err := New(records, Options{Metric: metric})
		require.NoError(t, err)
		for i, query := range oracle.Strings("abc", oracle.Scale(3, 5)) {
			check(t, x, records, query, i%4)
		}
		check(t, x, records, "ab", math.MaxInt)
	}
}

func randomOptions(s *oracle.Source) Options {
	return Options{
		Metric:        editdist.Metric(s.IntN(3)),
		IgnoreCase:    s.OneIn(2),
		IgnoreAccents: s.OneIn(3),
		DontCare:      oracle.Pick(s, 0, '?'),
		Errors:        s.IntN(5),
	}
}

// Records come at the start and one by one, and Find gets both of its indexes.
func TestSearchingBetweenAdditions(t *testing.T) {
	t.Parallel()
	var withTrees, withAffixIndex int
	for seed := range oracle.Scale(60, 1200) {
		s := oracle.NewSource(seed)
		s.Alphabet = append(slices.Clone(s.Alphabet), oracle.Pick(s, "\n", "?", "a"))
		all := s.Family(s.Word(s.IntN(30)), 40)
		count := s.IntN(20)
		sizes := limits{recent: oracle.Pick(s, 1, 60, 300), memory: oracle.Pick[int64](s, 1<<30, 200_000)}
		x, err := newIndex(slices.Clone(all[:count]), randomOptions(s), sizes)
		require.NoError(t, err)
		for ; count < len(all); count++ {
			id, err := x.Add(all[count])
			require.NoError(t, err)
			require.Equal(t, count, id)
			require.Equal(t, all[count], x.Record(id))

			query := oracle.Split(oracle.Pick(s, all[count], oracle.Pick(s, all...)))
			if s.OneIn(2) {
				query = query[s.IntN(len(query)/2+1):]
			}
			k := s.IntN(oracle.Pick(s, 3, 3, 6))
			if s.OneIn(3) {
				check(t, x, all[:count+1], s.Mutate(strings.Join(query, ""), s.IntN(k+1)), k)
			}
		}
		for _, b := range x.batches {
			if b.substrings().trees != nil {
				withTrees++
			} else if b.substrings().affix != nil {
				withAffixIndex++
			}
		}
	}
	require.Greater(t, min(withTrees, withAffixIndex), 5)
}

func TestAddingIsAmortised(t *testing.T) {
	t.Parallel()
	const records = 2000
	x, err := newIndex(nil, Options{Errors: 1}, limits{recent: 50, memory: 1 << 30})
	require.NoError(t, err)
	built := map[*batch]bool{}
	indexed := 0
	for i := range records {
		_, err := x.Add(fmt.Sprintf("%04d", i))
		require.NoError(t, err)
		require.LessOrEqual(t, len(x.batches), bits.Len(uint(i)))
		require.Less(t, x.recent.Len(), 10)
		for _, b := range x.batches {
			if !built[b] {
				built[b] = true
				indexed += b.count
			}
		}
	}
	require.Less(t, indexed, records*bits.Len(records/10))
}

func TestAddBesideReaders(t *testing.T) {
	t.Parallel()
	x, err := newIndex(nil, Options{}, limits{recent: 200, memory: 1 << 30})
	require.NoError(t, err)
	var writers sync.WaitGroup
	for writer := range 4 {
		writers.Go(func() {
			for i := range 100 {
				record := fmt.Sprintf("<writer %d, record %d>", writer, i)
				id, err := x.Add(record)
				whole, _ := x.Lookup(record, 0)
				held, _ := x.Find(record, 0)
				want := []Match{{Record: id, End: len(record)}}
				if err != nil || !slices.Equal(whole, want) || !slices.Equal(held, want) {
					t.Errorf("%s: %v, %v, %v", record, err, whole, held)
				}
			}
		})
	}
	writers.Wait()
	require.Equal(t, 400, x.Len())
}

func TestRefusalLosesNothing(t *testing.T) {
	t.Parallel()
	records := oracle.Strings("abc", 7)
	sizes := limits{recent: 100, memory: 1 << 20}
	_, err := newIndex(records, Options{}, sizes)
	var refusal *errortree.TooLargeError
	require.ErrorAs(t, err, &refusal)
	require.ErrorContains(t, err, "over the budget of 1.0 MiB; k = 1 would fit")

	x, err := newIndex([]string{"one"}, Options{}, sizes)
	require.NoError(t, err)
	_, err = x.Add("two")
	require.NoError(t, err)
	_, err = x.Add(strings.Repeat("long", 1<<18))
	require.ErrorAs(t, err, &refusal)
	id, err := x.Add("tone")
	require.NoError(t, err)
	require.Equal(t, 2, id)
	check(t, x, []string{"one", "two", "tone"}, "ton", 2)
}

func TestBadArguments(t *testing.T) {
	t.Parallel()
	for _, opt := range []Options{{Metric: 3}, {Errors: -1}, {DontCare: 0xD800}} {
		_, err := New(nil, opt)
		require.Error(t, err)
	}
	records := []string{"one"}
	x, err := New(records, Options{Errors: 1000})
	require.NoError(t, err)
	records[0] = "changed by the caller"
	require.Equal(t, []string{"", "one", ""}, []string{x.Record(-1), x.Record(0), x.Record(1)})
	_, err = x.Lookup("one", -1)
	require.ErrorContains(t, err, "0 or more")
	_, err = x.Find("one", -1)
	require.ErrorContains(t, err, "0 or more")
}
