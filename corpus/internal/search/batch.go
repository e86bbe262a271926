package search

import (
	"errors"
	"io"
	"io/fs"
	"iter"

	"github.com/approx/approx/corpus/internal/engine"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A batch is one job: a few files in path order, and what was found in them.
type batch struct {
	files []batchFile
	finds
}

type batchFile struct {
	engine.File
	stretch
	gone     bool           // the index lists it, but it is not there
	deferred bool           // it is left for searchAlone
	advice   *engine.Advice // if not nil, only its regions are left
}

var (
	batchPool  parallel.Pool[batch]
	bufferPool parallel.Pool[[]byte]
)

// batches groups the files. The first batches are small, so that a few files still spread over the cores.
func batches(files iter.Seq[engine.File]) iter.Seq[*batch] {
	const largest, growth = 64, 16
	return func(yield func(*batch) bool) {
		var b *batch
		seen := 0
		for file := range files {
			if b == nil {
				b = batchPool.Get()
				b.files = b.files[:0]
				b.reset()
			}
			b.files = append(b.files, batchFile{File: file})
			seen++
			if len(b.files) <= min(seen/growth, largest) {
				continue
			}
			if !yield(b) {
				return
			}
			b = nil
		}
		if b != nil {
			yield(b)
		}
	}
}

// A worker searches the files of one batch.
type worker struct {
	*search
	finds  *finds
	opener rawfile.Opener
	buffer *[]byte
	guess  int // the number that the next file probably has in the index
}

func (s *search) searchBatch(b *batch) *batch {
	w := worker{search: s, finds: &b.finds, buffer: bufferPool.Get()}
	defer bufferPool.Put(w.buffer)
	defer w.opener.Close()
	for i := range b.files {
		w.searchFile(&b.files[i])
	}
	return b
}

func (w *worker) searchFile(file *batchFile) {
	file.stretch = w.newStretch(file.Entry)
	if file.Err != nil {
		file.err = file.Err
		return
	}
	if file.Stream {
		file.deferred = true
		return
	}
	if w.Places != nil && w.searchAsAdvised(file) {
		return
	}
	if w.finds.size() > w.sizes.Budget {
		file.deferred = true
		return
	}
	file.deferred = !w.searchWhole(file)
}

// searchWhole searches a regular file on one core. It returns false if the file should
// be split instead, or has more results than a batch may hold.
func (w *worker) searchWhole(file *batchFile) bool {
	in, err := w.open(&w.opener, file.Entry, w.buffer)
	if err != nil {
		file.err = err
		return true
	}
	defer in.Close()
	file.binary = in.Binary
	switch {
	case file.isSkipped():
		return true
	case in.IsAllInHead():
		all := records.Block{Text: in.Head[in.Mark:], Offset: int64(in.Mark), IsLast: true}
		w.searchBlock(all, &file.stretch, w.finds)
		return true
	case in.Plain && in.Size() > w.sizes.Span:
		return false
	case !in.Plain && file.Named && len(w.Paths) == 1: // one core can unpack it while the others search
		return false
	}
	text, offset, err := in.Text()
	if err != nil {
		file.err = err
		return true
	}
	return w.searchText(text, offset, &file.stretch, w.finds, w.buffer, 2*w.sizes.Budget)
}

// searchText searches text, which lies at offset, as one stretch. It returns false if that cannot
// be done: f grows past the budget, or a paragraph comes in windows that the reporter has to see.
func (s *search) searchText(text io.Reader, offset int64, st *stretch, f *finds, buffer *[]byte, budget int) bool {
	blocks := s.Format.NewReader(text, offset, s.reading)
	var long longRecord
	for s.ctx.Err() == nil && st.err == nil && !s.isSettled(st) {
		block, err := blocks.Next(buffer)
		if err != nil {
			st.err = decode.UnlessEOF(err)
			break
		}
		st.binary = st.binary || s.isBinary(block)
		switch {
		case block.Window == nil:
			s.searchBlock(block, st, f)
		case s.CountOnly && !s.matchMayBeLong:
			s.countWindow(block, st, &long)
		default:
			return false
		}
		if f.size() > budget {
			return false
		}
	}
	return true
}

// isSettled reports whether nothing after a stretch can matter.
func (s *search) isSettled(st *stretch) bool {
	if st.isSkipped() {
		return true
	}
	if st.binary && !s.CountOnly { // all that is reported is whether it matches
		return st.count > 0
	}
	return s.MaxCount > 0 && st.count >= s.MaxCount && s.After == 0
}

func (s *search) isBinary(block records.Block) bool {
	return !s.Files.Binary && decode.IsBinary(block.Text, block.Offset)
}

var errIsOutput = errors.New("this file is also the output")

func (s *search) open(opener *rawfile.Opener, entry walk.Entry, buffer *[]byte) (source.File, error) {
	in, err := source.Open(opener, entry.Path, s.Files.Decoder(entry), s.sizes.Block, buffer)
	if err == nil && s.Snapshot != nil && !s.Snapshot.Admits(entry.Path, &in.File) {
		in.Close()
		err = fs.ErrNotExist
	}
	if err == nil && s.isOutput(&in.File) {
		in.Close()
		err = errIsOutput
	}
	in.Binary = in.Binary && !s.Files.Binary
	return in, err
}

func (s *search) isOutput(file *rawfile.File) bool {
	return s.Output != nil && !s.CountOnly && file.Is(s.Output)
}
