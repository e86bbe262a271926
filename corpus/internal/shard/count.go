package shard

import "sort"

// Count returns the occurrences of an exact pattern, and the documents that hold it.
func (s *Shard) Count(pattern []byte) (occurrences, documents int, err error) {
	defer s.file.Guard(&err)
	occurrences, documents = s.counter.Count(pattern)
	return occurrences, documents, nil
}

// A Document is a piece of a file, or a line of one.
type Document struct{ Piece, Line int }

// Documents returns those that hold an exact pattern, in order.
func (s *Shard) Documents(pattern []byte) (found []Document, err error) {
	defer s.file.Guard(&err)
	for _, document := range s.counter.Documents(pattern) {
		piece := sort.Search(len(s.firstDocuments), func(i int) bool { return int(s.firstDocuments[i]) > document }) - 1
		found = append(found, Document{piece, document - int(s.firstDocuments[piece])})
	}
	return found, nil
}
