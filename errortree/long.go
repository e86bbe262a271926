package errortree

import (
	"iter"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/suffixtree"
)

// substrings is an exact index of the documents.
type substrings interface {
	MatchingStatistics(pattern []byte) []int
	Locate(pattern []byte) iter.Seq[suffixtree.Position]
}

type affixSubstrings struct{ *affix.Tree }

func (t affixSubstrings) Locate(pattern []byte) iter.Seq[suffixtree.Position] {
	return func(yield func(suffixtree.Position) bool) {
		c, ok := t.Cursor(), true
		for i := 0; ok && i < len(pattern); i++ {
			c, ok = c.Right(pattern[i])
		}
		if !ok {
			return
		}
		for _, offset := range c.Positions() {
			if !yield(suffixtree.Position{Offset: offset}) {
				return
			}
		}
	}
}

// searchLong is for a pattern beyond the weak depth (section 5.4). One of its k+1 pieces is
// intact in any match, and the matching statistics say in O(m) which of them occur at all.
func (s *search) searchLong() {
	pattern, m := []byte(s.Pattern), len(s.symbols)
	statistics := s.long.MatchingStatistics(pattern)
	for piece, start, end, done := 0, 0, 0, 0; piece <= s.k; piece, start = piece+1, end {
		before := done
		for ; done < (piece+1)*m/(s.k+1); done++ {
			_, size := chars.First(pattern[end:])
			end += size
		}
		if s.work += end - start; statistics[start] < end-start {
			continue
		}
		for p := range s.long.Locate(pattern[start:end]) {
			document, first := s.document(p.Document), int(s.starts.At(p.Document))
			at := chars.Back(document, p.Offset, before+s.k+1)
			for ; at <= p.Offset && (s.suffixes || at == 0); at += size(document[at:]) {
				s.offerOffset(first + at)
			}
		}
	}
}

// size returns that of the first character of a string, or 1 for the end of a document.
func size(s []byte) int {
	if len(s) == 0 {
		return 1
	}
	_, n := chars.First(s)
	return n
}

// prepareLong builds the suffix tree for long patterns, if one is needed and none was given.
func (x *Index) prepareLong() (err error) {
	if x.opt.WeakDepth == 0 || x.long != nil {
		return nil
	}
	texts := make([][]byte, x.documents())
	for i := range texts {
		texts[i] = x.document(i)
	}
	x.long, err = suffixtree.New(texts...)
	return err
}
