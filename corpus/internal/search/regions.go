package search

import (
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/approx/approx/corpus/internal/engine"
	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// searchAsAdvised searches a file as far as the index says that is needed. It returns false if the file
// has to be read in full.
func (w *worker) searchAsAdvised(file *batchFile) bool {
	advice, known := w.Places.Advise(&file.File, &w.guess)
	if !known {
		return false
	}
	// The index took a compressed file for a binary one, which it is not once it is unpacked.
	isBinary := advice.Flags.Has(index.Binary) && !w.Files.Binary
	isSkipped := isBinary && !file.searchIfBinary && !w.Files.Unpack
	if !isSkipped && (advice.Whole || advice.Regions != nil) {
		return w.searchRegionsOf(file, advice)
	}

	// The file need not be opened, if it is still the one that was indexed.
	if !w.Places.NoRefresh {
		if stamp, err := w.opener.Stamp(file.Path); err != nil || stamp != advice.Stamp {
			return false
		}
	}
	file.binary = isBinary
	if !isSkipped {
		file.warnings = w.rememberedWarnings(advice.Flags)
	}
	return true
}

// rememberedWarnings returns those that a scan of a file would give.
func (s *search) rememberedWarnings(flags index.Flags) decode.Warnings {
	warnings := flags.Warnings()
	if !s.encodingMatters || flags.Has(index.Binary) {
		warnings &^= decode.NotUTF8
	}
	if !s.Format.HasLines() {
		warnings &= decode.NotUTF8
	}
	return warnings
}

// searchRegionsOf is searchAsAdvised for a file that has to be opened.
func (w *worker) searchRegionsOf(file *batchFile, advice engine.Advice) bool {
	in, err := w.opener.Open(file.Path)
	if err != nil {
		file.gone = file.Listed && errors.Is(err, fs.ErrNotExist)
		return file.gone
	}
	defer in.Close()
	offsetsHold := !advice.Whole && !advice.Flags.Has(index.Binary|index.Decoded) && in.Stamp() == advice.Stamp
	needsMore := w.Before+w.After > 0 || !w.Format.HasLines()
	if !offsetsHold || needsMore || w.isOutput(&in) {
		return false
	}
	if !w.Format.IsLines() {
		var ok bool
		advice.Regions, ok = w.widen(in, advice.Regions)
		if !ok {
			return false
		}
	}

	file.warnings = w.rememberedWarnings(advice.Flags)
	if w.regionsInJob(advice.Regions) < len(advice.Regions) || w.finds.size() > w.sizes.Budget {
		file.advice = new(advice)
		file.deferred = true
		return true
	}
	w.searchRegions(&in, advice.Regions, &file.stretch, w.finds, w.buffer)
	return true
}

// widen returns regions of whole records that cover some regions of lines. It returns false if one of
// the records is very long.
func (w *worker) widen(in rawfile.File, regions []engine.Region) (wide []engine.Region, ok bool) {
	var head [4]byte
	n, _ := in.ReadAt(head[:], 0)
	mark, _ := decode.Options{}.Plain(head[:n])

	// The rest of the file starts after the last wide region, which is at the edge of a record.
	rest := records.File{ReaderAt: &in, Start: int64(mark), End: in.Size()}
	restLine := int64(0)
	for _, r := range regions {
		from, to := r.Offset, r.Offset+r.Size
		if from < rest.Start && to <= rest.Start || from >= rest.End {
			continue
		}
		if from < rest.Start {
			from = rest.Start
			r.Line = restLine
		}
		block, ok := w.Format.Widen(rest, from, min(to, rest.End), w.sizes.Window/2, w.buffer)
		if !ok {
			return nil, false
		}
		size := int64(len(block.Text))
		line := r.Line - w.Format.LineEnds(block.Text[:from-block.Offset])
		wide = append(wide, engine.Region{Offset: block.Offset, Size: size, Line: line, Last: shard.Mark{Offset: size}})
		rest.Start = block.Offset + size
		restLine = line + w.Format.LineEnds(block.Text)
	}
	return wide, true
}

// regionsInJob returns how many of some regions make one job.
func (s *search) regionsInJob(regions []engine.Region) (n int) {
	for size := int64(0); n < len(regions) && size < int64(s.sizes.Block); n++ {
		size += regions[n].Size
	}
	return n
}

func (s *search) searchRegions(in *rawfile.File, regions []engine.Region, st *stretch, f *finds, buffer *[]byte) {
	for _, r := range regions {
		size := min(r.Size, in.Size())
		*buffer = slices.Grow((*buffer)[:0], int(size))
		n, err := in.ReadAt((*buffer)[:size], r.Offset)
		st.fail(decode.UnlessEOF(err))
		if st.err != nil {
			break
		}
		text := (*buffer)[:n] // shorter than it should be if the file has just been cut
		first, _ := r.First.In(text)
		_, last := r.Last.In(text)
		start := s.Format.UnitStart(text, first)
		end := s.Format.UnitEnd(text, max(first, last))
		st.lines = r.Line + s.Format.LineEnds(text[:start])
		s.only(r.Needles).searchBlock(records.Block{Text: text[start:end], Offset: r.Offset + int64(start)}, st, f)
	}
	st.lines = 0 // the next stretch numbers its lines from the start of the file too
}

// regionPieces searches the regions of a file on all cores.
func (s *search) regionPieces(in *rawfile.File, entry walk.Entry, regions []engine.Region) iter.Seq[*piece] {
	jobs := func(yield func([]engine.Region) bool) {
		for len(regions) > 0 {
			n := s.regionsInJob(regions)
			if !yield(regions[:n]) {
				return
			}
			regions = regions[n:]
		}
	}
	return parallel.Map(s.Threads, jobs, func(some []engine.Region) *piece {
		p := s.newPiece(entry)
		buffer := bufferPool.Get()
		defer bufferPool.Put(buffer)
		s.searchRegions(in, some, &p.stretch, &p.finds, buffer)
		return p
	})
}

// only returns the search for text in which just some needles occur, or for nil any of them.
func (s *search) only(needles []int) *search {
	if needles == nil {
		return s
	}
	narrow := *s
	narrow.matcher = s.matcher.Only(needles)
	return &narrow
}
