package corpus

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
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
	listedFile
	stretch
	gone     bool     // the index lists it, but it is not there
	deferred bool     // it is left for searchAlone
	regions  []region // if not nil, all that is left of it
}

var (
	batchPool  parallel.Pool[batch]
	bufferPool parallel.Pool[[]byte]
)

// batches groups the entries. The first batches are small, so that a few files still
// spread over the cores.
func batches(entries iter.Seq[listedFile]) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		var b *batch
		seen := 0
		for entry := range entries {
			if b == nil {
				b = batchPool.Get()
				b.files = b.files[:0]
				b.reset()
			}
			b.files = append(b.files, batchFile{listedFile: entry, stretch: stretch{named: entry.Named}})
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
	for i, guess := 0, 0; i < len(b.files); i++ {
		switch file := &b.files[i]; {
		case file.Err != nil:
			file.err = file.Err
		case file.Stream:
			file.deferred = true
		case s.plan != nil && s.searchIndexed(&opener, file, &b.finds, buffer, &guess):
		default:
			file.deferred = b.size() > s.sizes.Budget || !s.searchWhole(&opener, file, &b.finds, buffer)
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
			st.err = decode.UnlessEOF(err)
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

func (s *search) isBinary(text []byte, offset int64) bool {
	return !s.Binary && decode.IsBinary(text, offset)
}

func (s *search) decoder(entry walk.Entry) decode.Options {
	return decode.Options{Encoding: s.Encoding, KeepPacked: !entry.Named}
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
	in, err := openInput(opener, entry.Path, s.decoder(entry), s.sizes.Block, buffer)
	if err == nil && s.isOutput(&in.File) {
		in.Close()
		err = errors.New("this file is also the output")
	}
	in.named, in.binary = entry.Named, in.binary && !s.Binary
	return in, err
}

func (s *search) isOutput(file *rawfile.File) bool {
	return s.Output != nil && !s.CountOnly && file.Is(s.Output)
}

// openInput reads all of a file of up to a block, and otherwise enough to tell what it is.
func openInput(opener *rawfile.Opener, path string, decoder decode.Options, block int, buffer *[]byte) (input, error) {
	file, err := opener.Open(path)
	if err != nil {
		return input{}, err
	}
	in, size := input{File: file}, file.Size()
	if size > int64(block) {
		size = min(size, decode.BinaryWindow)
	}
	*buffer = slices.Grow((*buffer)[:0], max(int(size), block+4096))
	n, err := file.ReadAt((*buffer)[:size], 0)
	if decode.UnlessEOF(err) != nil {
		file.Close()
		return input{}, err
	}
	in.head = (*buffer)[:n]
	in.mark, in.plain = decoder.Plain(in.head)
	// The files of /proc claim a size of 0.
	in.plain = in.plain && size > 0
	in.binary = in.plain && decode.IsBinary(in.head, 0)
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
			return to, decode.UnlessEOF(err)
		}
	}
	return to, nil
}
