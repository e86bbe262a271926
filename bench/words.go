package main

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/approx/approx/permuterm"
)

// frontCoded is a sorted list in which a word is stored as what it adds to the one before.
type frontCoded struct {
	data    []byte
	buckets []uint32
}

const bucketSize = 32

func newFrontCoded(words []string) (f frontCoded) {
	for i, word := range words {
		shared := 0
		if i%bucketSize == 0 {
			f.buckets = append(f.buckets, uint32(len(f.data)))
		}
		for i%bucketSize > 0 && shared < min(len(word), len(words[i-1])) && word[shared] == words[i-1][shared] {
			shared++
		}
		f.data = binary.AppendUvarint(f.data, uint64(shared))
		f.data = binary.AppendUvarint(f.data, uint64(len(word)-shared))
		f.data = append(f.data, word[shared:]...)
	}
	return f
}

func (f *frontCoded) next(word []byte, at int) ([]byte, int) {
	shared, n := binary.Uvarint(f.data[at:])
	added, m := binary.Uvarint(f.data[at+n:])
	return append(word[:shared], f.data[at+n+m:][:added]...), at + n + m + int(added)
}

// bucket returns the first bucket whose first word, cut to the prefix's length, is not below it, or is above it.
func (f *frontCoded) bucket(prefix string, above int) int {
	return sort.Search(len(f.buckets), func(i int) bool {
		word, _ := f.next(nil, int(f.buckets[i]))
		return strings.Compare(string(word[:min(len(word), len(prefix))]), prefix) >= above
	})
}

func (f *frontCoded) count(prefix, suffix string) (n int) {
	var word []byte
	for at := int(f.buckets[max(f.bucket(prefix, 0)-1, 0)]); at < len(f.data); {
		word, at = f.next(word, at)
		head := word[:min(len(word), len(prefix))]
		if string(head) > prefix {
			break
		}
		tail := len(word) - len(suffix)
		if string(head) == prefix && tail >= len(prefix) && string(word[tail:]) == suffix {
			n++
		}
	}
	return n
}

func reversed(s string) string {
	b := []byte(s)
	slices.Reverse(b)
	return string(b)
}

func benchWords() {
	words := slices.Sorted(slices.Values(firstColumn(records("words-660k.txt"))))
	rng := rand.New(rand.NewPCG(9, 9))
	var backwards []string
	for _, word := range words {
		backwards = append(backwards, reversed(word))
	}
	var patterns [][2]string
	for len(patterns) < 500 {
		word := words[rng.IntN(len(words))]
		if len(word) >= 6 {
			patterns = append(patterns, [2]string{word[:1+rng.IntN(3)], word[len(word)-1-rng.IntN(3):]})
		}
	}
	header("Counting `pre*suf` in words-660k.txt", "Size ÷ the list", "A query", "Faster than the scan")
	var scan time.Duration
	var want int
	measure := func(name string, size float64, count func(prefix, suffix string) int) {
		total := 0
		elapsed := timed(3, func() {
			total = 0
			for _, p := range patterns {
				total += count(p[0], p[1])
			}
		}) / time.Duration(len(patterns))
		if scan == 0 {
			scan = elapsed
			want = total
		}
		agree(name, total, want)
		row(name, figure(100*size/fileSize("words-660k.txt"))+"%", duration(elapsed), figure(ratio(scan, elapsed)))
	}
	measure("Scan in memory", fileSize("words-660k.txt"), func(prefix, suffix string) (n int) {
		for _, word := range words {
			if strings.HasPrefix(word, prefix) && strings.HasSuffix(word[len(prefix):], suffix) {
				n++
			}
		}
		return n
	})
	ahead, behind := newFrontCoded(words), newFrontCoded(slices.Sorted(slices.Values(backwards)))
	size := len(ahead.data) + len(behind.data) + 8*len(ahead.buckets)
	measure("Front-coded, and its reverse", float64(size), func(prefix, suffix string) int {
		back := reversed(suffix)
		if behind.bucket(back, 1)-behind.bucket(back, 0) < ahead.bucket(prefix, 1)-ahead.bucket(prefix, 0) {
			return behind.count(back, reversed(prefix))
		}
		return ahead.count(prefix, suffix)
	})
	for _, fast := range []bool{false, true} {
		x := must(permuterm.New(words, permuterm.Options{Fast: fast}))
		name := map[bool]string{false: "Permuterm, small (the default)", true: "Permuterm, fast"}[fast]
		measure(name, float64(x.Size()), func(prefix, suffix string) int { return x.Count(prefix + "*" + suffix) })
	}
}
