package errortree

import (
	"math"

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
		tree := s.full.trees[j]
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
		matched := s.matchedLength(tree, n.From)
		s.work += matched
		if matched == m {
			s.reportRange(tree, &n, j)
		}
	}
}

func (s *search) offerLeaf(tree *fullTree, i int) {
	s.offerOffset(s.full.offset(s.full.label(tree, i).origin))
}

// matchedLength returns how many leading symbols a leaf shares with the pattern.
func (s *search) matchedLength(tree *fullTree, leaf int) int {
	l := s.full.label(tree, leaf)
	if !l.isOrdered() {
		tree.labels.Fault("edits")
	}
	// Edits take the place that is read at most MaxErrors beyond the last 0, into the padding.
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
	if s.Report == Whole {
		if n.Depth == m {
			s.reportLeaves(tree, n.From, tree.trie.Ended(n), errors)
		}
		return
	}
	tables := s.rangeTablesFor(tree, n.To-n.From)
	switch {
	case tables == nil:
		s.reportLeaves(tree, n.From, n.To, errors)
	case s.Report == Prefixes || s.Metric != s.opt.Metric:
		for i := range tables.origins.Distinct(n.From, n.To) {
			s.reportLeaf(tree, i, errors)
		}
	case s.Report == Documents:
		for i := range tables.documents.Distinct(n.From, n.To) {
			s.reportLeaf(tree, i, errors)
		}
	default:
		for i := range tables.spans.AtMost(n.From, n.To, uint16(min(m, math.MaxUint16))) {
			s.reportLeaf(tree, i, errors)
		}
	}
}

func (s *search) reportLeaves(tree *fullTree, from, to, errors int) {
	for i := from; i < to; i++ {
		s.reportLeaf(tree, i, errors)
	}
}

// reportLeaf adds the match that a leaf below the pattern stands for.
func (s *search) reportLeaf(tree *fullTree, i, errors int) {
	s.work++
	if s.Metric != s.opt.Metric { // the leaf may have edits that the query does not allow
		s.offerLeaf(tree, i)
		return
	}
	l := s.full.label(tree, i)
	start := s.full.offset(l.origin)
	document := s.documentAt(start)
	first, _ := s.bounds(document)
	match := Match{Document: document, Start: start - first, Errors: errors}
	if s.Report == Occurrences {
		length, shift := l.span()
		if length > len(s.symbols) { // without its last edit, it is an occurrence in an earlier tree
			return
		}
		end := int(l.origin) + len(s.symbols) + shift
		if end < 0 || end >= s.full.len() {
			tree.labels.Fault("edits")
		}
		match.End = s.full.offset(uint32(end)) - first
	}
	s.add(match)
}
