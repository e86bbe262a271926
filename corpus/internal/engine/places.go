package engine

import (
	"iter"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/corpus/internal/walk"
)

// A Region is whole lines of a file, in which a match may lie or, if records are longer, begin or end.
type Region struct {
	Offset, Size int64
	Line         int64 // how many lines come before it
	// Only the lines from that of First to that of Last matter. They count from the region's start.
	First, Last shard.Mark
	Needles     []int // the numbers of those that may occur there, or nil for any
}

// Places are what an index has said about a search. They are safe for concurrent use.
type Places struct {
	*Request
	index    *index.Index
	rootKeys []string // by path

	// By the number of a file:
	regions map[int][]Region // in order
	whole   map[int]bool     // its shard has given up
	chunks  int

	listing iter.Seq[File] // nil if the folders have to be walked
}

// With no more needles than this, trying all in every region is faster than making a matcher for some.
const fewNeedles = 3

// newPlaces joins nearby chunks into regions of up to about readSize bytes.
func newPlaces(j *job, rootKeys []string, answers []answer, readSize int) *Places {
	p := &Places{
		Request:  j.Request,
		index:    j.Index,
		rootKeys: rootKeys,
		regions:  map[int][]Region{},
		whole:    map[int]bool{},
	}
	tellNeedles := j.query.Len() > fewNeedles && j.Format.IsLines()
	for number, a := range answers {
		if a.gaveUp && !j.sharesFile[number] {
			p.addWholeFiles(number)
			continue
		}
		if !j.Format.IsLines() && j.Index.ContinuesFile(number) {
			// Neither shard has seen all of the record that crosses from one to the other.
			piece := j.Index.Piece(number, 0)
			p.add(piece.File, Region{Offset: piece.Offset, Line: piece.Line}, readSize)
		}
		for _, c := range a.chunks {
			piece := j.Index.Piece(number, int(c.Piece))
			r := Region{
				Offset: piece.Offset + int64(c.Offset),
				Size:   int64(c.Size),
				Line:   piece.Line + int64(c.Line),
				First:  c.First,
				Last:   c.Last,
			}
			if tellNeedles {
				r.Needles = c.Patterns
			}
			p.add(piece.File, r, readSize)
		}
		p.chunks += len(a.chunks)
	}
	p.list()
	return p
}

func (p *Places) addWholeFiles(shard int) {
	for number := range p.index.PieceCount(shard) {
		if piece := p.index.Piece(shard, number); piece.File != index.Dead {
			p.whole[int(piece.File)] = true
		}
	}
}

// add appends a region to those of a file. Reading across a small gap is cheaper than reading twice,
// so it may just lengthen the last one.
func (p *Places) add(file int64, r Region, readSize int) {
	if file == index.Dead {
		return
	}
	regions := p.regions[int(file)]
	if len(regions) > 0 {
		last := &regions[len(regions)-1]
		distance := r.Offset - last.Offset
		if distance < last.Size {
			p.index.File.Fault("order of chunks")
		}
		isNear := distance-last.Size <= 2*r.Size && last.Size < int64(readSize)
		if isNear && r.Needles == nil && last.Needles == nil {
			last.Size = distance + r.Size
			last.Last = shard.Mark{Offset: distance + r.Last.Offset, Nth: r.Last.Nth}
			return
		}
	}
	p.regions[int(file)] = append(regions, r)
}

// A File is one to search.
type File struct {
	walk.Entry
	Listed bool // it comes from the index and not from a walk, so it may be gone

	number int // if it is listed, like the record
	record index.Record

	changed bool // a snapshot says that the index does not have it as it is now
}

// Advice is what the index knows of a file. It holds while the file has the record's stamp.
type Advice struct {
	index.Record
	Whole   bool     // all of it has to be read
	Regions []Region // otherwise, these
}

// Advise returns false for a file that the index does not know. Guess is the number that the file may
// have, and is moved on to the next.
func (p *Places) Advise(file *File, guess *int) (Advice, bool) {
	if file.changed {
		return Advice{}, false
	}
	number, record := file.number, file.record
	if !file.Listed {
		var known bool
		number, known = p.index.Find(index.EntryKey(p.rootKeys[file.Root], p.Paths[file.Root], file.Path), *guess)
		if !known {
			return Advice{}, false
		}
		record = p.index.Records.At(number)
		*guess = number + 1
	}
	whole := p.whole[number] || !record.Flags.Has(index.Indexed)
	return Advice{Record: record, Whole: whole, Regions: p.regions[number]}, true
}
