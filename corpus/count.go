package corpus

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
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
	index  *index
	shards []*shard.Shard
}

// OpenCounter opens an index that was built with Counts. Close it afterwards.
func OpenCounter(dir string) (_ *Counter, err error) {
	x, err := openIndex(dir)
	if err != nil {
		return nil, err
	}
	c := &Counter{index: x, shards: make([]*shard.Shard, len(x.opened))}
	defer func() {
		if err != nil {
			x.close()
		}
	}()
	if x.counts == 0 {
		return nil, decode.Blame(dir, fmt.Errorf("this index has no counts; approx index -o %s --counts files adds them", dir))
	}
	x.manifest = manifest{}
	err = x.file.Decode(manifestFormat, func(c container.Codec) { x.parts(c.Whole()) })
	for i := 0; err == nil && i < len(c.shards); i++ {
		c.shards[i], err = shard.Open(x.opened[i])
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// Close releases the files.
func (c *Counter) Close() error {
	c.index.close()
	return nil
}

// Stale returns the number of files that are new, changed or gone since the index was built, or that it
// could not take. The counts do not reflect them.
func (c *Counter) Stale() (files int, err error) {
	defer c.index.file.Guard(&err)
	b := builder{IndexOptions: IndexOptions{Files: c.index.files, Threads: parallel.Threads(0)}, dir: c.index.dir, old: c.index}
	if err := b.survey(nil); err != nil {
		return 0, err
	}
	b.recognise()
	return b.report.Removed + len(slices.DeleteFunc(b.sources, func(s source) bool { return s.kept })), nil
}

func checkCountable(pattern string) error {
	if pattern == "" || strings.Contains(pattern, "\n") {
		return errors.New("a pattern to count is not empty and has no line end")
	}
	return nil
}

// Count returns the occurrences of a pattern, overlapping ones too, and the documents that have any.
func (c *Counter) Count(pattern string) (occurrences, documents int64, err error) {
	defer c.index.file.Guard(&err)
	if err := checkCountable(pattern); err != nil {
		return 0, 0, err
	}
	counted := int64(dead)
	for i, s := range c.shards {
		found, holding, err := s.Count([]byte(chars.Compose(pattern)))
		if err != nil {
			return 0, 0, err
		}
		// A file that was cut has shards to itself, one after another.
		if pieces := c.index.piecesOf(i); c.index.counts == ByFiles && len(pieces) == 1 && holding > 0 {
			if pieces[0].file == counted {
				holding = 0
			}
			counted = pieces[0].file
		}
		occurrences, documents = occurrences+int64(found), documents+int64(holding)
	}
	return occurrences, documents, nil
}

// A Document is a file, or a line of one.
type Document struct {
	Path string
	Line int64 // from 1, or 0 for a file
}

// Documents returns those that hold a pattern, in path and line order. The time follows their number.
func (c *Counter) Documents(pattern string) (documents []Document, err error) {
	defer c.index.file.Guard(&err)
	if err := checkCountable(pattern); err != nil {
		return nil, err
	}
	var places [][2]int64
	for i, s := range c.shards {
		found, err := s.Documents([]byte(chars.Compose(pattern)))
		if err != nil {
			return nil, err
		}
		for _, d := range found {
			if piece := c.index.piecesOf(i)[d.Piece]; piece.file != dead && c.index.counts == ByLines {
				places = append(places, [2]int64{piece.file, piece.line + int64(d.Line) + 1})
			} else if piece.file != dead {
				places = append(places, [2]int64{piece.file, 0})
			}
		}
	}
	slices.SortFunc(places, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
	path := ""
	for i, place := range slices.Compact(places) {
		if i == 0 || place[0] != places[i-1][0] {
			path = c.index.pathOf(c.index.key(int(place[0])))
		}
		documents = append(documents, Document{path, place[1]})
	}
	return documents, nil
}
