package shard

import "sort"

// Count returns the occurrences of an exact pattern, and the documents that hold it.
func (s *Shard) Count(pattern []byte) (occurrences, documents int, err error) {
	defer s.file.Guard(&err)
	s.requireCounter()
	occurrences, documents = s.counter.Count(pattern)
	return occurrences, documents, nil
}

// A Document is a piece of a file, or a line of one.
type Document struct{ Piece, Line int }

// Documents returns those that hold an exact pattern, in order.
func (s *Shard) Documents(pattern []byte) (found []Document, err error) {
	defer s.file.Guard(&err)
	s.requireCounter()
	for _, document := range s.counter.Documents(pattern) {
		startsLater := func(piece int) bool { return int(s.firstDocuments[piece]) > document }
		piece := sort.Search(len(s.firstDocuments), startsLater) - 1
		found = append(found, Document{Piece: piece, Line: document - int(s.firstDocuments[piece])})
	}
	return found, nil
}

// requireCounter is for a caller whose manifest says that the shard has one.
func (s *Shard) requireCounter() {
	if s.counter == nil {
		s.file.Fault("counts")
	}
}
