package estimate

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/machine/memory"
)

// MaxLength is the size of the largest text, just under 2 GiB.
const MaxLength = sais.MaxLength - 1

// A Text is what sketches are built from: the rows, and their suffix array. It takes 10 bytes a byte, and
// is safe for concurrent use. The zero Text has no rows.
type Text struct {
	text    []byte // every row ends with LF
	counts  [256]int
	sa      func() []int32
	lcp     func() sais.LCP
	earlier func() []byte // by row, the byte before the suffix, and LF before the first
}

// NewText takes text, which must not change afterwards. Its lines end with LF or CRLF.
func NewText(text []byte) (*Text, error) {
	if len(text) > MaxLength {
		size := memory.Format(int64(len(text)))
		return nil, fmt.Errorf("the text has %s, and a sketch is of less than 2 GiB", size)
	}
	err := memory.Check("sketching the text", 11*int64(len(text)))
	if err != nil {
		return nil, err
	}
	if bytes.Contains(text, []byte("\r\n")) {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	}
	if len(text) > 0 && text[len(text)-1] != '\n' {
		text = append(slices.Clip(text), '\n')
	}
	return newText(text), nil
}

func newText(text []byte) *Text {
	t := &Text{text: text, sa: sync.OnceValue(func() []int32 { return sais.Sort(text) })}
	for _, b := range text {
		t.counts[b]++
	}
	t.lcp = sync.OnceValue(func() sais.LCP { return sais.NewLCP(text, t.sa(), '\n') })
	t.earlier = sync.OnceValue(func() []byte {
		bwt := memory.Make[byte](len(text) + 1)
		whole := fmindex.Preceding(bwt, text, t.sa())
		bwt[whole] = '\n'
		return bwt[1:]
	})
	return t
}

// orEmpty returns t, or for a nil or zero Text one of no rows.
func (t *Text) orEmpty() *Text {
	if t == nil || t.sa == nil {
		return newText(nil)
	}
	return t
}

// Count returns the true number of occurrences of a pattern, in O(m log n) time.
func (t *Text) Count(pattern string) int {
	if pattern == "" || bytes.IndexByte([]byte(pattern), '\n') >= 0 {
		return 0
	}
	t = t.orEmpty()
	sa := t.sa()
	head := func(row int) []byte { return t.text[sa[row]:min(int(sa[row])+len(pattern), len(t.text))] }
	from := sort.Search(len(sa), func(row int) bool { return string(head(row)) >= pattern })
	return sort.Search(len(sa)-from, func(i int) bool { return string(head(from+i)) > pattern })
}
