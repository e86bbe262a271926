package rmq_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/rmq"
)

type subject struct {
	values []byte
	table  *rmq.Table[byte]
	colors *rmq.Colors
}

func newSubject(values []byte) subject {
	color := func(i int) int { return int(values[i]) }
	return subject{values, rmq.New(values), rmq.NewColors(len(values), 256, 1, color)}
}

func (s subject) check(t *testing.T, from, to int, bound byte) {
	least := -1
	var within, distinct []int
	var seen [256]bool
	for i := from; i < to; i++ {
		v := s.values[i]
		if least < 0 || v < s.values[least] {
			least = i
		}
		if v <= bound {
			within = append(within, i)
		}
		if !seen[v] {
			seen[v], distinct = true, append(distinct, i)
		}
	}
	if s.table.Min(from, to) != least || !slices.Equal(within, slices.Collect(s.table.AtMost(from, to, bound))) ||
		!slices.Equal(distinct, slices.Collect(s.colors.Distinct(from, to))) {
		t.Fatalf("wrong answer for [%d, %d) and bound %d of %v", from, to, bound, s.values)
	}
}

func TestAllShortArrays(t *testing.T) {
	t.Parallel()
	for _, values := range oracle.Strings("abc", 9) {
		s := newSubject([]byte(values))
		for to := range len(values) + 1 {
			for from := range to + 1 {
				s.check(t, from, to, 'b')
			}
		}
	}
}

func TestRandomArrays(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
		values, spread := make([]byte, 1+rng.IntN(10<<(round%12))), 1+rng.IntN(255)
		for i := range values {
			values[i] = byte(max(rng.IntN(spread), rng.IntN(spread), rng.IntN(spread)))
		}
		s := newSubject(values)
		for range 200 {
			from := rng.IntN(len(values))
			s.check(t, from, from+rng.IntN(len(values)-from+1), byte(rng.IntN(spread)))
		}
	}
}

func TestSize(t *testing.T) {
	t.Parallel()
	const n = 1 << 22
	require.Less(t, rmq.New(make([]byte, n)).Size(), int64(n*8/10))
}

func Example() {
	table := rmq.New([]int{5, 2, 7, 2, 9, 1})
	fmt.Println(table.Min(0, 5), slices.Collect(table.AtMost(1, 6, 2)))
	// Output: 1 [1 3 5]
}

// Which services wrote the lines 1 to 5 of a log?
func ExampleColors() {
	services := []string{"web", "mail", "disk"}
	writers := []int{2, 0, 0, 1, 0, 1, 2}
	colors := rmq.NewColors(len(writers), len(services), 1, func(line int) int { return writers[line] })
	for line := range colors.Distinct(1, 6) {
		fmt.Println(services[writers[line]], "first in line", line)
	}
	// Output:
	// web first in line 1
	// mail first in line 3
}
