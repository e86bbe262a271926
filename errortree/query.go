package errortree

import (
	"github.com/approx/approx/editdist"
)

// A Report says what a search returns.
type Report int

// The reports. An indexed string is a word, or a suffix of a text.
const (
	// Whole reports each indexed string that matches from end to end. It is for words: in a text it
	// finds only what runs to the end. Index.Find picks the report that suits the index.
	Whole Report = iota
	// Prefixes reports each indexed string that starts with a match: for texts, each position.
	Prefixes
	// Occurrences reports each match by its start and its end.
	Occurrences
	// Documents reports each word or text that has a match.
	Documents
)

// A Query is what to search for. Past the errors or outside the metric that an index was
// built for, the search checks every string: it is slower, and as right.
type Query struct {
	Pattern string
	Errors  int
	Metric  editdist.Metric
	Report  Report
	Closest bool // keep only the results with the fewest errors
}

// A Match is one result. Start is 0 for Documents, and End is set only for Occurrences.
type Match struct {
	Document   int // the word's or text's number
	Start, End int // in bytes
	Errors     int // the fewest of all matches that the result stands for
}
