package dna

import (
	"iter"
	"slices"
)

// A span is the positions from one up to, and without, another.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

func (s span) holds(position int) bool { return s.from <= position && position < s.to }

func (s span) shifted(by int) span { return span{s.from + by, s.to + by} }

// within returns the part of s that lies in bounds. Its length is not positive if there is none.
func (s span) within(bounds span) span { return span{max(s.from, bounds.from), min(s.to, bounds.to)} }

// merged sorts spans, and joins those that touch.
func merged(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return a.from - b.from })
	joined := spans[:0]
	for _, s := range spans {
		joined = appendJoined(joined, s)
	}
	return joined
}

// appendJoined appends a span that starts no earlier than the last, and joins the two if they touch.
func appendJoined(spans []span, s span) []span {
	last := len(spans) - 1
	if last < 0 || s.from > spans[last].to {
		return append(spans, s)
	}
	spans[last].to = max(spans[last].to, s.to)
	return spans
}

// around takes s as a way round a circle of n positions, which may start below 0 and go round many
// times. It yields the spans within 0 to n that make it up.
func (s span) around(n int) iter.Seq[span] {
	return func(yield func(span) bool) {
		for at := s.from; at < s.to; {
			from := (at%n + n) % n
			arc := span{from, min(from+s.to-at, n)}
			if !yield(arc) {
				return
			}
			at += arc.length()
		}
	}
}
