package errortree

import (
	"sync"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/suffixtree"
)

// suffixTreeOnDemand returns a function that builds the suffix tree of the documents, once.
func (x *Index) suffixTreeOnDemand() func() (onlineTree, error) {
	return sync.OnceValues(func() (onlineTree, error) {
		texts := make([][]byte, x.documents())
		for i := range texts {
			texts[i] = x.document(i)
		}
		return suffixtree.New(texts...)
	})
}

// searchLong is for a pattern beyond the weak depth (section 5.4). One of its k+1 pieces is
// intact in any match, and the matching statistics say in O(m) which of them occur at all.
func (s *search) searchLong() {
	cutter := pieces.Pattern{Length: len(s.symbols), Errors: s.k, Swaps: s.Metric == editdist.Damerau}
	if s.k >= cutter.Length || cutter.Shortest() == 0 {
		s.offerAll()
		return
	}
	tree, err := s.full.online()
	if err != nil { // there is no memory for it
		s.offerAll()
		return
	}
	pattern := []byte(s.Pattern)
	offsets := characterStarts(pattern)
	statistics := tree.MatchingStatistics(pattern)
	for piece := range cutter.Exact() {
		start, end := offsets[piece.Start], offsets[piece.End]
		s.work += end - start
		if statistics[start] < end-start {
			continue
		}
		for place := range tree.Locate(pattern[start:end]) {
			s.offerBefore(place, piece.Start+s.k)
		}
	}
}

// characterStarts returns the offset of each character of text, and then that of its end.
func characterStarts(text []byte) (offsets []int) {
	for at := 0; at < len(text); at += characterSize(text[at:]) {
		offsets = append(offsets, at)
	}
	return append(offsets, len(text))
}

// offerBefore offers the strings that start at a place, or up to so many characters before it.
func (s *search) offerBefore(place suffixtree.Position, characters int) {
	document := s.document(place.Document)
	first, _ := s.bounds(place.Document)
	earliest := chars.Back(document, place.Offset, characters+1)
	if !s.suffixes {
		if earliest == 0 {
			s.offerOffset(first)
		}
		return
	}
	for at := earliest; at <= place.Offset; at += characterSize(document[at:]) {
		s.offerOffset(first + at)
	}
}

// characterSize returns the size of the first character of text, or 1 if there is none.
func characterSize(text []byte) int {
	if len(text) == 0 {
		return 1
	}
	_, size := chars.First(text)
	return size
}
