package errortree

import (
	"github.com/approx/approx/weaktrie"
)

// walkFull matches the pattern in each tree.
func (s *search) walkFull() {
	m := len(s.symbols)
	for j := range s.k + 1 {
		t := &s.full[j]
		n, ok := t.trie.Find(s.symbols)
		if s.work += min(n.Depth, m) + 1; !ok || n.From == n.To {
			continue
		}
		if n.IsLeaf() && (n.Depth <= m || n.To-n.From <= 2*MaxErrors+1) { // case B
			for _, l := range t.labels[n.From:n.To] {
				s.offerOffset(offsetOf(s.offsets, l.origin))
			}
			continue
		}
		matched := 0
		for matched < m && t.labels[n.From].at(s.Index.symbols, matched) == s.symbols[matched] {
			matched++
		}
		if s.work += matched; matched == m { // case A
			s.reportRange(t, &n, j)
		}
	}
}

// reportRange selects the results among the leaves below the pattern, each in O(1).
func (s *search) reportRange(t *fullTree, n *weaktrie.Node, errors int) {
	m := len(s.symbols)
	report := func(i int) bool {
		l := &t.labels[i]
		start, end := offsetOf(s.offsets, l.origin), 0
		if _, shift := l.span(); s.Report == Occurrences {
			end = offsetOf(s.offsets, uint32(int(l.origin)+m+shift))
		}
		document := s.documentAt(start)
		first := int(s.starts.At(document))
		s.work++
		s.add(Match{document, start - first, end - first, errors})
		return true
	}
	switch s.Report {
	case Occurrences:
		t.spans.AtMost(n.From, n.To, uint16(m))(report)
	case Prefixes:
		t.origins.Distinct(n.From, n.To)(report)
	case Documents:
		t.documents.Distinct(n.From, n.To)(report)
	case Whole:
		for i := n.From; n.Depth == m && i < t.trie.Ended(n); i++ {
			report(i)
		}
	}
}
