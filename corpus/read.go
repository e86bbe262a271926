package corpus

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/parallel"
	"github.com/approx/approx/internal/rawfile"
	"github.com/approx/approx/internal/walk"
)

// A batch is one job: a few files in path order, and what was found in them.
type batch struct {
	files []batchFile
	finds
}

type batchFile struct {
	walk.Entry
	stretch
	deferred bool // it is left for searchAlone
}

var (
	batchPool  parallel.Pool[batch]
	bufferPool parallel.Pool[[]byte]
)

// batches groups the entries. The first batches are small, so that a few files still
// spread over the cores.
func batches(entries iter.Seq[walk.Entry]) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		var b *batch
		seen := 0
		for entry := range entries {
			if b == nil {
				b = batchPool.Get()
				b.files = b.files[:0]
				b.reset()
			}
			b.files = append(b.files, batchFile{Entry: entry, stretch: stretch{named: entry.Named}})
			if seen++; len(b.files) > min(seen/16, 64) {
				if !yield(b) {
					return
				}
				b = nil
			}
		}
		if b != nil {
			yield(b)
		}
	}
}

func (s *search) searchBatch(b *batch) *batch {
	buffer := bufferPool.Get()
	defer bufferPool.Put(buffer)
	var opener rawfile.Opener
	defer opener.Close()
	for i := range b.files {
		file := &b.files[i]
		if file.err = file.Err; file.err == nil {
			file.deferred = file.Stream || b.size() > s.sizes.Budget || !s.searchWhole(&opener, file, &b.finds, buffer)
		}
	}
	return b
}

// searchWhole searches a regular file on one core. It returns false if the file should
// be split instead, or has more results than a batch may hold.
func (s *search) searchWhole(opener *rawfile.Opener, file *batchFile, f *finds, buffer *[]byte) bool {
	in, err := s.open(opener, file.Entry, buffer)
	if file.err = err; err != nil {
		return true
	}
	defer in.Close()
	switch file.binary = in.binary; {
	case in.binary && !file.Named:
		return true
	case in.plain && int64(len(in.head)) == in.Size():
		s.searchBlock(in.head[in.mark:], int64(in.mark), &file.stretch, f)
		return true
	case in.plain && in.Size() > s.sizes.Span, !in.plain && file.Named && len(s.paths) == 1:
		return false
	}
	onHeap := in.File // copied here, so that small files cost no allocation
	text, mark, err := s.decoder(file.Entry).NewReader(io.NewSectionReader(&onHeap, 0, math.MaxInt64))
	if file.err = err; err == nil {
		s.searchText(text, int64(mark), &file.stretch, f, buffer, 2*s.sizes.Budget)
	}
	return f.size() <= 2*s.sizes.Budget
}

// searchText searches text, which lies at offset, until it ends or f is over budget.
func (s *search) searchText(text io.Reader, offset int64, st *stretch, f *finds, buffer *[]byte, budget int) {
	blocks := decode.Blocks{Text: text, Size: s.sizes.Block}
	for s.ctx.Err() == nil && f.size() <= budget && !s.satisfied(st) {
		block, err := blocks.Next(buffer)
		if err != nil {
			st.err = unlessEOF(err)
			return
		}
		st.binary = st.binary || s.isBinary(block, offset)
		s.searchBlock(block, offset, st, f)
		offset += int64(len(block))
	}
}

// satisfied reports whether nothing after st can matter.
func (s *search) satisfied(st *stretch) bool {
	if st.binary && (!st.named || !s.CountOnly) {
		return !st.named || st.count > 0
	}
	return s.MaxCount > 0 && st.count >= s.MaxCount && s.After == 0
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (s *search) isBinary(text []byte, offset int64) bool {
	return !s.Binary && decode.IsBinary(text, offset)
}

func (s *search) decoder(entry walk.Entry) decode.Options {
	return decode.Options{Encoding: s.encoding, KeepPacked: !entry.Named}
}

// An input is an open regular file and what its first block says about it.
type input struct {
	rawfile.File
	named  bool
	head   []byte
	plain  bool // its bytes are the text, so any part can be read on its own
	mark   int
	binary bool
}

func (s *search) open(opener *rawfile.Opener, entry walk.Entry, buffer *[]byte) (input, error) {
	file, err := opener.Open(entry.Path)
	if err != nil {
		return input{}, err
	}
	in, size := input{File: file, named: entry.Named}, min(file.Size(), int64(s.sizes.Block))
	if size < file.Size() {
		size = min(file.Size(), decode.BinaryWindow)
	}
	*buffer = slices.Grow((*buffer)[:0], max(int(size), s.sizes.Block+4096))
	n, err := file.ReadAt((*buffer)[:size], 0)
	if err = unlessEOF(err); err == nil && s.Output != nil && !s.CountOnly && file.Is(s.Output) {
		err = errors.New("this file is also the output")
	}
	if err != nil {
		file.Close()
		return input{}, err
	}
	in.head = (*buffer)[:n]
	in.mark, in.plain = s.decoder(entry).Plain(in.head)
	// The files of /proc claim a size of 0.
	in.plain = in.plain && size > 0
	in.binary = in.plain && s.isBinary(in.head, 0)
	return in, nil
}

// lineAfter returns the start of the first line that begins in [from, to), or to.
func (in *input) lineAfter(from, to int64, buffer []byte) (int64, error) {
	if from <= int64(in.mark) {
		return int64(in.mark), nil
	}
	for size := min(512, len(buffer)); from < to; size = min(2*size, len(buffer)) {
		n, err := in.ReadAt(buffer[:size], from-1)
		if i := bytes.IndexByte(buffer[:n], '\n'); i >= 0 {
			return min(from+int64(i), to), nil
		}
		if from += int64(n); err != nil {
			return to, unlessEOF(err)
		}
	}
	return to, nil
}
