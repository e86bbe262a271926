package affix

import (
	"fmt"
	"iter"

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
	err := memory.Check("the affix index", int64(len(text))*(fmindex.BuildBytes+6))
	if err != nil {
		return nil, err
	}
	symbols, letters := toSymbols(text)
	alphabet := 4 // the FM-index takes 4, 16 or 256
	for alphabet < len(letters) {
		alphabet *= alphabet
	}
	index := fmindex.New(symbols, fmindex.Options{Symbols: alphabet, Rate: 16})
	return &Index{text: text, wide: !chars.IsASCII(text), form: static{index, letters}}, nil
}

// toSymbols numbers the bytes of text as they first appear. Letters has the byte of each symbol.
func toSymbols(text []byte) (symbols, letters []byte) {
	var known [256]int // one more than a byte's symbol, or 0
	symbols = make([]byte, len(text))
	for i, b := range text {
		if known[b] == 0 {
			letters = append(letters, b)
			known[b] = len(letters)
		}
		symbols[i] = byte(known[b] - 1)
	}
	return symbols, letters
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
		b.Symbol = s.letters[b.Symbol]
		if isWanted(want, b.Symbol) {
			dst = append(dst, b)
		}
	}
	return dst
}

func (*static) count(l scheme.Locus) int { return int(l.Size) }

func (s *static) positions(l scheme.Locus) iter.Seq[int] {
	rows := fmindex.Rows(nil, l)
	s.Locate(rows)
	return func(yield func(int) bool) {
		for _, pos := range rows {
			if !yield(int(pos)) {
				return
			}
		}
	}
}
