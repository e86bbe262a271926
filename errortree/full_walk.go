package errortree

import (
	"github.com/approx/approx/weaktrie"
)

// A leaf of the trie with no more strings than this is cheaper to verify than to match first.
const fewStrings = 2*MaxErrors + 1

// walkFull matches the pattern in each tree, in O(m) time (section 5.3).
//
// Either the whole pattern is a path of the tree, and the strings below it match (case A). Or the
// walk ends on a leaf edge, where the next tree has no edits, and its strings are compared with
// the pattern (case B).
func (s *search) walkFull() {
	m := len(s.symbols)
	for j := range s.k + 1 {
		tree := &s.full.trees[j]
		n, found := tree.trie.Find(s.symbols)
		s.work += min(n.Depth, m) + 1
		if !found || n.From == n.To {
			continue
		}
		if n.IsLeaf() && (n.Depth <= m || n.To-n.From <= fewStrings) {
			for i := n.From; i < n.To; i++ {
				s.offerLeaf(tree, i)
			}
			continue
		}
		// The trie has skipped most symbols of its long edges.
		matched := s.matchedLength(tree.labels.Ref(n.From))
		s.work += matched
		if matched == m {
			s.reportRange(tree, &n, j)
		}
	}
}

func (s *search) offerLeaf(tree *fullTree, i int) {
	s.offerOffset(s.full.offset(tree.labels.Ref(i).origin))
}

// matchedLength returns how many leading symbols a label shares with the pattern.
func (s *search) matchedLength(l *label) int {
	for i, symbol := range s.symbols {
		if l.at(s.full.symbols, i) != symbol {
			return i
		}
	}
	return len(s.symbols)
}

// reportRange selects the results among the leaves below the pattern, each in O(1) time.
func (s *search) reportRange(tree *fullTree, n *weaktrie.Node, errors int) {
	m := len(s.symbols)
	switch s.Report {
	case Occurrences:
		// A string with an edit beyond the pattern repeats an occurrence of an earlier tree.
		for i := range tree.ranges.spans.AtMost(n.From, n.To, uint16(m)) {
			s.reportLeaf(tree, i, errors)
		}
	case Prefixes:
		for i := range tree.ranges.origins.Distinct(n.From, n.To) {
			s.reportLeaf(tree, i, errors)
		}
	case Documents:
		for i := range tree.ranges.documents.Distinct(n.From, n.To) {
			s.reportLeaf(tree, i, errors)
		}
	case Whole:
		if n.Depth != m {
			return
		}
		for i := n.From; i < tree.trie.Ended(n); i++ {
			s.reportLeaf(tree, i, errors)
		}
	}
}

// reportLeaf adds the match that a leaf below the pattern stands for.
func (s *search) reportLeaf(tree *fullTree, i, errors int) {
	s.work++
	l := tree.labels.Ref(i)
	start := s.full.offset(l.origin)
	document := s.documentAt(start)
	first, _ := s.bounds(document)
	match := Match{Document: document, Start: start - first, Errors: errors}
	if s.Report == Occurrences {
		_, shift := l.span()
		match.End = s.full.offset(uint32(int(l.origin)+len(s.symbols)+shift)) - first
	}
	s.add(match)
}
