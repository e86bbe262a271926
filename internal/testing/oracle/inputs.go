package oracle

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// Strings returns every string over alphabet up to the given length, shortest first.
func Strings(alphabet string, longest int) []string {
	all, level := []string{""}, []string{""}
	for range longest {
		var next []string
		for _, s := range level {
			for _, c := range Split(alphabet) {
				next = append(next, s+c)
			}
		}
		all, level = append(all, next...), next
	}
	return all
}

// Alphabets are character sets that have caught engines out: tiny ones, several
// scripts, case pairs of unequal size, and bytes that are not UTF-8.
var Alphabets = [][]string{
	Split("ab"),
	Split("acgt"),
	Split("abcAB _-?"),
	Split("etaoinshrdlucmfwypvbgkqjxzETAOIN0123456789 .,"),
	Split("абвгрАБР ъ0?"),
	Split("абвгдежб1 «—"),
	Split("kK\u212asSſσςΣé自由😀 \u0301"),
	append(Split("ab é?\r\x00"), "\x80", "\xc3", "\xa9", "\xe2", "\xff"),
}

// A Source makes random inputs from a seed.
type Source struct {
	*rand.Rand
	Alphabet []string
}

// NewSource returns a source over one of Alphabets.
func NewSource(seed int) *Source {
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	return &Source{rng, Alphabets[rng.IntN(len(Alphabets))]}
}

// Pick returns one of the choices.
func Pick[T any](s *Source, choices ...T) T { return choices[s.IntN(len(choices))] }

// OneIn returns true once in n calls.
func (s *Source) OneIn(n int) bool { return s.IntN(n) == 0 }

// Word returns n random characters.
func (s *Source) Word(n int) string {
	var b strings.Builder
	for range n {
		b.WriteString(Pick(s, s.Alphabet...))
	}
	return b.String()
}

// Mutate applies n random insertions, deletions, substitutions and swaps to word.
func (s *Source) Mutate(word string, n int) string {
	c := Split(word)
	for range n {
		switch i, op := s.IntN(len(c)+1), s.IntN(4); {
		case op == 0 || i == len(c):
			c = slices.Insert(c, i, s.Word(1))
		case op == 1:
			c = slices.Delete(c, i, i+1)
		case op == 2 && i > 0:
			c[i-1], c[i] = c[i], c[i-1]
		default:
			c[i] = s.Word(1)
		}
	}
	return strings.Join(c, "")
}

// Family returns first, and n words that are each up to two errors from an earlier one.
func (s *Source) Family(first string, n int) []string {
	words := []string{first}
	for range n {
		words = append(words, s.Mutate(Pick(s, words...), s.IntN(3)))
	}
	return words
}

// Text returns about size bytes of lines of about the given length, with near
// copies of the words in them, some broken by a line end.
func (s *Source) Text(size, lineLength int, words []string, errors int) string {
	var b strings.Builder
	for b.Len() < size {
		b.WriteString(s.Word(s.IntN(lineLength + 1)))
		if s.OneIn(2) {
			word := s.Mutate(Pick(s, words...), s.IntN(errors+2))
			if cut := s.IntN(len(word) + 1); s.OneIn(8) {
				word = word[:cut] + "\n" + word[cut:]
			}
			b.WriteString(word)
		}
		b.WriteString(Pick(s, "", "", "\n", "\n", "\n", "\r\n"))
	}
	return b.String()
}

// Fibonacci returns the first n letters of the Fibonacci word, which is as repetitive as
// a string without a period can be.
func Fibonacci(n int) string {
	a, b := "a", "ab"
	for len(b) < n {
		a, b = b, b+a
	}
	return b[:n]
}

// Hard returns texts of n bytes that make careless tree builders quadratic.
func Hard(n int) map[string]string {
	random := NewSource(1)
	random.Alphabet = Split("acgt")
	return map[string]string{"random": random.Word(n), "a^n b": strings.Repeat("a", n-1) + "b", "Fibonacci": Fibonacci(n)}
}

// Occurrences returns the offsets of pattern in text, overlapping ones too.
func Occurrences(text, pattern string) (offsets []int) {
	for i := 0; i+len(pattern) <= len(text); i++ {
		if text[i:i+len(pattern)] == pattern {
			offsets = append(offsets, i)
		}
	}
	return offsets
}
