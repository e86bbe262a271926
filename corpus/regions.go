package corpus

import (
	"bytes"
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// A region is whole lines of a file.
type region struct {
	offset, size, line int64
	first, last        int64 // bytes of it, in the first and the last line that may match
	patterns           []int // those that may match there, or nil if the search has so few that all are tried
}

// searchIndexed searches a file as far as the index says that is needed. It returns false if the file
// has to be read in full. Guess is where its record may be, and is moved on.
func (s *search) searchIndexed(opener *rawfile.Opener, file *batchFile, f *finds, buffer *[]byte, guess *int) bool {
	p, number, r := s.plan, file.number, file.record
	if s.listed == nil {
		if number = p.find(entryKey(p.rootKeys[file.Root], s.paths[file.Root], file.Path), *guess); number < 0 {
			return false
		}
		*guess, r = number+1, p.records.At(number)
	}
	regions := p.regions[number]
	trust := func() { // what the build found out about the file still holds
		if file.doubts |= r.doubts(); !s.beyondASCII || r.flags&isBinary != 0 {
			file.doubts &^= decode.NotUTF8
		}
	}
	skipped := r.flags&isBinary != 0 && !file.Named && !s.Binary
	if skipped || r.flags&isIndexed != 0 && regions == nil && !p.whole[number] {
		if !s.NoRefresh {
			if stamp, err := opener.Stamp(file.Path); err != nil || stamp != r.stamp {
				return false
			}
		}
		if file.binary = r.flags&isBinary != 0 && !s.Binary; !skipped {
			trust()
		}
		return true
	}

	in, err := opener.Open(file.Path)
	if err != nil {
		file.gone = s.listed != nil && errors.Is(err, fs.ErrNotExist)
		return file.gone
	}
	defer in.Close()
	if r.flags&(isIndexed|isBinary|isDecoded) != isIndexed || p.whole[number] || in.Stamp() != r.stamp || s.Before+s.After > 0 || s.isOutput(&in) {
		return false
	}
	trust()
	if s.jobOf(regions) < len(regions) || f.size() > s.sizes.Budget {
		file.record, file.regions, file.deferred = r, regions, true
	} else {
		s.searchRegions(&in, regions, &file.stretch, f, buffer)
	}
	return true
}

// jobOf returns how many of some regions make one job.
func (s *search) jobOf(regions []region) (n int) {
	for size := int64(0); n < len(regions) && size < int64(s.sizes.Block); n++ {
		size += regions[n].size
	}
	return n
}

func (s *search) searchRegions(in *rawfile.File, regions []region, st *stretch, f *finds, buffer *[]byte) {
	for _, r := range regions {
		*buffer = slices.Grow((*buffer)[:0], int(r.size))
		n, err := in.ReadAt((*buffer)[:r.size], r.offset)
		if st.err = decode.UnlessEOF(err); st.err != nil {
			break
		}
		text := (*buffer)[:n] // shorter than it should be if the file has just been cut
		start, end := chars.LineStart(text, min(int(r.first), n)), chars.LineEnd(text, min(int(r.last), n))
		st.lines = r.line + int64(bytes.Count(text[:start], []byte{'\n'}))
		s.narrowedTo(r.patterns).searchBlock(text[start:end], r.offset+int64(start), st, f)
	}
	st.lines = 0 // the next stretch numbers its lines from the start of the file too
}

// regionPieces searches the regions of a file on all cores.
func (s *search) regionPieces(in *input, regions []region) iter.Seq[*piece] {
	jobs := func(yield func([]region) bool) {
		for len(regions) > 0 && yield(regions[:s.jobOf(regions)]) {
			regions = regions[s.jobOf(regions):]
		}
	}
	return parallel.Map(s.Threads, jobs, func(some []region) *piece {
		p, buffer := newPiece(in.named), bufferPool.Get()
		defer bufferPool.Put(buffer)
		s.searchRegions(&in.File, some, &p.stretch, &p.finds, buffer)
		return p
	})
}

// narrowedTo returns the search for just some of its patterns, or for nil all of them.
func (s *search) narrowedTo(numbers []int) *search {
	if numbers == nil {
		return s
	}
	narrow, patterns := *s, make([]*editdist.Pattern, len(numbers))
	for i, number := range numbers {
		patterns[i] = s.patterns.Pattern(number)
	}
	narrow.patterns = editdist.NewSet(patterns...)
	return &narrow
}
