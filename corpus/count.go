package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/corpus/internal/build"
	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// Documents says what counts as one.
type Documents int

// The kinds of document.
const (
	ByFiles Documents = 1 + iota
	ByLines
)

// A Counter counts exact patterns in the files of an index, as they were when it was built, without
// reading them. Composed and decomposed accents are the same. It is safe for concurrent use.
type Counter struct {
	index  *index.Index
	shards []*shard.Shard
}

// OpenCounter opens an index that was built with Counts. Close it afterwards.
func OpenCounter(dir string) (*Counter, error) {
	x, err := index.Open(dir, index.ManySearches)
	if err != nil {
		return nil, err
	}
	shards, err := x.Shards()
	if x.Counts == index.NoCounts {
		err = decode.Blame(dir, fmt.Errorf("this index has no counts; approx index -o %s --counts files adds them", dir))
	}
	if err != nil {
		x.Close()
		return nil, err
	}
	return &Counter{index: x, shards: shards}, nil
}

// Close releases the files.
func (c *Counter) Close() error {
	c.index.Close()
	return nil
}

// Stale returns the number of files that are new, changed or gone since the index was built, or that it
// could not take. The counts do not reflect them.
func (c *Counter) Stale() (files int, err error) { return build.Stale(c.index, parallel.Threads(0)) }

// countable returns a pattern as the shards hold text.
func countable(pattern string) ([]byte, error) {
	if pattern == "" || strings.Contains(pattern, "\n") {
		return nil, errors.New("a pattern to count is not empty and has no line end")
	}
	return []byte(chars.Compose(pattern)), nil
}

// Count returns the occurrences of a pattern, overlapping ones too, and the documents that have any.
func (c *Counter) Count(pattern string) (occurrences, documents int64, err error) {
	defer c.index.File.Guard(&err)
	text, err := countable(pattern)
	if err != nil {
		return 0, 0, err
	}
	// A file that was cut has shards to itself, one after another, and is one document for all that.
	lastCounted := int64(index.Dead)
	for number, s := range c.shards {
		found, holding, err := s.Count(text)
		if err != nil {
			return 0, 0, err
		}
		if c.index.Counts == index.ByFiles && c.index.PieceCount(number) == 1 && holding > 0 {
			file := c.index.Piece(number, 0).File
			if file == lastCounted {
				holding = 0
			}
			lastCounted = file
		}
		occurrences += int64(found)
		documents += int64(holding)
	}
	return occurrences, documents, nil
}

// A Document is a file, or a line of one.
type Document struct {
	Path string
	Line int64 // from 1, or 0 for a file
}

// A numberedDocument has the number of its file in place of a path.
type numberedDocument struct{ file, line int64 }

// Documents returns those that hold a pattern, in path and line order. The time follows their number.
func (c *Counter) Documents(pattern string) (documents []Document, err error) {
	defer c.index.File.Guard(&err)
	numbered, err := c.numberedDocuments(pattern)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(numbered, func(a, b numberedDocument) int {
		return cmp.Or(cmp.Compare(a.file, b.file), cmp.Compare(a.line, b.line))
	})
	numbered = slices.Compact(numbered)
	path := ""
	for i, d := range numbered {
		if i == 0 || d.file != numbered[i-1].file {
			path = c.index.PathOf(c.index.Key(int(d.file)))
		}
		documents = append(documents, Document{Path: path, Line: d.line})
	}
	return documents, nil
}

func (c *Counter) numberedDocuments(pattern string) (all []numberedDocument, err error) {
	text, err := countable(pattern)
	if err != nil {
		return nil, err
	}
	for number, s := range c.shards {
		found, err := s.Documents(text)
		if err != nil {
			return nil, err
		}
		for _, d := range found {
			switch piece := c.index.Piece(number, d.Piece); {
			case piece.File == index.Dead:
			case c.index.Counts == index.ByLines:
				all = append(all, numberedDocument{file: piece.File, line: piece.Line + int64(d.Line) + 1})
			default:
				all = append(all, numberedDocument{file: piece.File})
			}
		}
	}
	return all, nil
}
