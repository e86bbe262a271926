// Package doccount counts the documents that hold a string, without visiting its occurrences (Gagie,
// Hartikainen, Kärkkäinen, Navarro, Puglisi and Sirén 2015).
//
// An FM-index finds the range of suffixes that start with the pattern, in O(m) time. A counter then gives
// the documents in that range in O(1). Sadakane's takes 2.3 bits a byte in its plain form, and far less
// on a repetitive collection once its bits are filtered and compressed.
package doccount

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/rmq"
)

// A Method is a way to count.
type Method int

// The methods.
const (
	Auto     Method = iota // the smallest form of Sadakane's that is at most about five times as slow as the plain one
	Sadakane               // in the form that the other options give
	ILCP                   // the interleaved LCP array, in a wavelet matrix of run-length vectors
	Brute                  // no counter: find every occurrence
)

// An Encoding is a way to store the bits of Sadakane's counter.
type Encoding int

// The encodings.
const (
	Plain Encoding = iota
	Sparse
	RunLength
	Grammar
)

// Options choose the counter. Each filter is a further bit vector, in whichever encoding is smallest.
type Options struct {
	Method   Method
	Encoding Encoding
	Prune    bool // leave out the subtrees that have only one document
	Zeros    bool // leave out the nodes without a repeated document: the paper's sparse filter
	Ones     bool // mark the nodes with just one apart: its 1-filter
}

// A counter gives the documents of the rows from one to another, which start with a string of some length.
type counter interface {
	count(from, to, length int) int
	parts(c container.Codec)
}

// An Index is immutable and safe for concurrent use. Without its counter it takes about 2 bytes a byte.
// The zero Index has no documents.
type Index struct {
	opt      Options
	reserved []byte // see encode
	text     fmindex.Index
	starts   succinct.Positions // of the documents
	colors   *rmq.Colors
	counter  counter
}

const (
	sampleRate = 16
	colorStep  = 16
	buildBytes = 18
	// A document that repeats itself makes the suffix tree as deep as it is long, and the walk holds a path.
	repeatBytes = 24
)

// New indexes documents, which may hold any bytes and less than 2 GiB in all, in O(n) time.
// They are numbered from 0. It goes through them twice, and fails if the second time yields another
// amount, as a sequence that reads a stream would. Nil is no documents.
func New(documents iter.Seq[[]byte], opt Options) (*Index, error) {
	if opt.Method < Auto || opt.Method > Brute || opt.Encoding < Plain || opt.Encoding > Grammar {
		return nil, errors.New("unknown method or encoding")
	}
	if documents == nil {
		documents = func(func([]byte) bool) {}
	}
	x := &Index{opt: opt}
	size, longest := x.reserve(documents)
	if size > sais.MaxLength {
		have := memory.Format(int64(size))
		return nil, fmt.Errorf("the documents have %s, and an index holds less than 2 GiB", have)
	}
	need := buildBytes*int64(size) + repeatBytes*int64(longest)
	err := memory.Check("the document index", need)
	if err != nil {
		return nil, err
	}
	text := memory.Make[byte](size)[:0]
	var starts succinct.Writer
	for document := range documents {
		starts.Bit(true)
		text = x.encode(text, document)
		text = append(text, x.reserved[separator])
		starts.Zeros(len(text) - starts.Len())
	}
	if len(text) != size {
		return nil, errors.New("the documents are read twice, and were not the same the second time")
	}
	x.starts = succinct.NewSparse(&starts)
	sorted := func(sa []int32) { x.buildCounter(text, sa, succinct.NewBits(&starts, succinct.NoHints)) }
	x.text = *fmindex.New(text, fmindex.Options{Symbols: 256, Rate: sampleRate, LeftOnly: true, Sorted: sorted})
	return x, nil
}

// find returns the rows of a pattern, without the FM-index's row for the empty suffix, and its length as encoded.
func (x *Index) find(pattern []byte) (from, to, length int) {
	if len(pattern) == 0 || x.text.Len() == 0 {
		return 0, 0, 0
	}
	pattern = x.encode(make([]byte, 0, 64), pattern)
	found := x.text.Find(pattern)
	if found.Size == 0 {
		return 0, 0, 0
	}
	from = int(found.At[scheme.Left]) - 1
	return from, from + int(found.Size), len(pattern)
}

// Count returns the occurrences of a pattern, overlapping ones too, and the documents that have any.
// The empty pattern has none.
func (x *Index) Count(pattern []byte) (occurrences, documents int) {
	from, to, length := x.find(pattern)
	switch {
	case to-from < 2:
		return to - from, to - from
	case x.counter == nil:
		return to - from, len(x.documentsOf(between(from, to)))
	}
	return to - from, x.counter.count(from, to, length)
}

// Documents returns the numbers of the documents that hold a pattern, ascending. A coloured range query
// leads to their first occurrences, so the time follows the documents and not the occurrences.
func (x *Index) Documents(pattern []byte) []int {
	from, to, _ := x.find(pattern)
	if to-from <= colorStep { // not worth loading the query's table
		return x.documentsOf(between(from, to))
	}
	return x.documentsOf(x.colors.Distinct(from, to))
}

func between(from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for row := from; row < to; row++ {
			if !yield(row) {
				return
			}
		}
	}
}

func (x *Index) documentsOf(rows iter.Seq[int]) (documents []int) {
	var positions []uint32
	for row := range rows {
		positions = append(positions, uint32(row+1))
	}
	x.text.Locate(positions)
	for _, pos := range positions {
		begun, _ := x.starts.Rank(int(pos) + 1)
		if begun < 1 || begun > x.starts.Len() {
			x.starts.Fault("document")
		}
		documents = append(documents, begun-1)
	}
	slices.Sort(documents)
	return slices.Compact(documents)
}

// Options returns the variant that was built.
func (x *Index) Options() Options { return x.opt }

// Size returns the bytes that the index takes.
func (x *Index) Size() int64 {
	if x.reserved == nil {
		return 0
	}
	return container.Size(x.Parts)
}

// Parts declares the index to the file formats of this module. Others cannot call it.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "method", &x.opt.Method, Brute)
	container.Slice(c, "reserved", &x.reserved)
	c.Require(len(x.reserved) == reservedBytes, "reserved")
	x.text.Parts(c.In("text"))
	x.starts.Parts(c.In("documents"))
	if c.Opening() {
		x.colors = new(rmq.Colors)
		x.counter = map[Method]counter{Sadakane: new(sadakane), ILCP: new(interleaved)}[x.opt.Method]
	}
	x.colors.Parts(c.In("colors"))
	if x.counter != nil {
		x.counter.parts(c.In("counter"))
	}
}
