package affix

import (
	"fmt"
	"iter"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/text/chars"
)

// An Index is the affix tree of a text that no longer grows, compressed into a bidirectional
// FM-index. Beside the text it takes 1 byte a byte if there are at most 4 distinct ones, 1.7 for up
// to 16, and otherwise 3. Its cursors extend and count in O(1) time. It is safe for concurrent use.
type Index struct {
	text []byte
	wide bool
	form static
}

// NewIndex indexes text in O(n) time. The text must not change afterwards.
func NewIndex(text []byte) (*Index, error) {
	if len(text) > sais.MaxLength {
		return nil, fmt.Errorf("an index holds less than 2 GiB of text, not %s", memory.Format(int64(len(text))))
	}
	if err := memory.Check("the affix index", int64(len(text))*(fmindex.BuildBytes+6)); err != nil {
		return nil, err
	}
	var s static
	var code [256]int
	symbols := make([]byte, len(text))
	for i, b := range text {
		if code[b] == 0 {
			s.letters = append(s.letters, b)
			code[b] = len(s.letters)
		}
		symbols[i] = byte(code[b] - 1)
	}
	size := 4
	for size < len(s.letters) {
		size *= size
	}
	s.Index = fmindex.New(symbols, fmindex.Options{Symbols: size, Rate: 16})
	return &Index{text, !chars.IsASCII(text), s}, nil
}

// Cursor returns the cursor of the empty string.
func (x *Index) Cursor() Cursor { return Cursor{&x.form, x.form.Root()} }

// Search is as for a Tree.
func (x *Index) Search(pattern string, k int, metric editdist.Metric) ([]Hit, error) {
	return search(&x.form, x.text, x.wide, pattern, k, metric)
}

// static is the FM-index as a form. It turns symbols back into bytes.
type static struct {
	*fmindex.Index
	letters []byte
}

func (s *static) Extend(dst []scheme.Branch, l *scheme.Locus, side view, want uint64) []scheme.Branch {
	all := s.Index.Extend(dst, l, side, scheme.Every)
	for _, b := range all[len(dst):] {
		if b.Symbol = s.letters[b.Symbol]; want>>(b.Symbol%64)&1 != 0 {
			dst = append(dst, b)
		}
	}
	return dst
}

func (*static) count(l scheme.Locus) int { return int(l.Size) }

func (s *static) positions(l scheme.Locus) iter.Seq[int] {
	rows := fmindex.Rows(nil, l)
	s.Locate(rows)
	return func(yield func(int) bool) { slices.Values(rows)(func(pos uint32) bool { return yield(int(pos)) }) }
}
