// Package share divides work among tasks that never talk to each other. Each task lists the whole
// input, works out its own share from that list, and labels what it makes. A merge checks the labels.
package share

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// MaxParts is the most parts that work is divided into.
const MaxParts = 100_000

// A Part names one of several shares. The zero Part is the whole, undivided. A *Part is a flag's value.
type Part struct {
	Number int // from 1
	Of     int
}

// Check returns an error unless the part is one of 1 to MaxParts.
func (p Part) Check() error {
	if p.Number < 1 || p.Number > p.Of || p.Of > MaxParts {
		return fmt.Errorf("a part is I/N, such as 3/16, with I from 1 to N, and N at most %d", MaxParts)
	}
	return nil
}

// Set reads I/N.
func (p *Part) Set(text string) error {
	number, of, _ := strings.Cut(text, "/")
	p.Number, _ = strconv.Atoi(number) // what is no number is out of range
	p.Of, _ = strconv.Atoi(of)
	return p.Check()
}

// String returns I/N, or nothing for the whole.
func (p Part) String() string {
	if p == (Part{}) {
		return ""
	}
	return fmt.Sprintf("%d/%d", p.Number, p.Of)
}

// Type names the value in a command's help.
func (Part) Type() string { return "I/N" }

// A Span is the bytes of one input from Start up to End. Where it cuts an input, it knows nothing of
// lines: a record belongs to the span that holds its first byte.
type Span struct {
	Input      int // its place in the list
	Start, End int64
}

// An input is not worth cutting if so many of its size fit in a share.
const smallInputs = 16

// Large returns the inputs that are worth cutting, of which there are at most 16 N.
func (p Part) Large(sizes []int64) (inputs []int) {
	least := sum(sizes)/int64(max(p.Of, 1))/smallInputs + 1
	for i, size := range sizes {
		if p.Of > 1 && size >= least {
			inputs = append(inputs, i)
		}
	}
	return inputs
}

// Spans returns the part's share of some inputs. The shares of parts 1 to N, laid end to end, are all
// the inputs in order, the empty ones too. A share may have no span.
//
// Shares have about the same number of bytes. Only a Large input is cut, and only if canCut allows it.
// One that cannot be cut, and is larger than a share, counts as one share, and the rest is spread over
// the others.
func (p Part) Spans(sizes []int64, canCut func(input int) bool) (spans []Span) {
	parts := int64(max(p.Of, 1))
	cuttable := make([]bool, len(sizes))
	for _, i := range p.Large(sizes) {
		cuttable[i] = canCut(i)
	}
	weights := weigh(sizes, cuttable, parts)

	// The weights lie end to end on a line, of which the part has the stretch from low up to high.
	length := sum(weights)
	number := int64(max(p.Number, 1))
	low := fraction(length, number-1, parts)
	high := fraction(length, number, parts)
	var start int64
	for i, weight := range weights {
		from := max(low-start, 0)
		to := min(high-start, weight)
		middle := start + weight/2
		switch {
		case cuttable[i] && from < to:
			spans = append(spans, Span{Input: i, Start: from, End: to})
		case !cuttable[i] && low <= middle && middle < high:
			spans = append(spans, Span{Input: i, End: sizes[i]})
		}
		start += weight
	}
	return spans
}

// weigh returns the sizes, but at least 1, and at most that of a share for an input that cannot be cut.
func weigh(sizes []int64, cuttable []bool, parts int64) (weights []int64) {
	var whole []int64
	for i, size := range sizes {
		weights = append(weights, max(size, 1))
		if !cuttable[i] {
			whole = append(whole, weights[i])
		}
	}
	// Setting the largest input aside, with a part of its own, makes the share of the others smaller.
	slices.SortFunc(whole, func(a, b int64) int { return cmp.Compare(b, a) })
	rest := sum(weights)
	for _, weight := range whole {
		if weight <= rest/parts {
			break
		}
		rest -= weight
		parts--
	}
	for i := range weights {
		if !cuttable[i] {
			weights[i] = min(weights[i], max(rest/parts, 1))
		}
	}
	return weights
}

func sum(sizes []int64) (total int64) {
	for _, size := range sizes {
		total += size
	}
	return total
}

// fraction returns length × number / parts, rounded down. The product may not fit in 64 bits.
func fraction(length, number, parts int64) int64 {
	high, low := bits.Mul64(uint64(length), uint64(number))
	quotient, _ := bits.Div64(high, low, uint64(parts))
	return int64(quotient)
}
