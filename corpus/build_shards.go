package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
)

func (b *builder) shardOptions() shard.Options {
	return shard.Options{ErrorTrees: b.ErrorTrees, Counts: b.Counts != 0, ByLines: b.Counts == ByLines, Parallel: b.Threads > 1}
}

// builders returns how many shards are built at once. Each keeps two threads busy. Fewer and larger
// shards make searches faster, so memory goes to their size first.
func (b *builder) builders() int {
	return int(max(min(int64(b.Threads/2), b.Memory/b.shardOptions().BuildBytes()/(tuning.Shard/4+1)), 1))
}

// capacity returns the most bytes of text in a shard.
func (b *builder) capacity() int64 {
	return min(tuning.Shard, b.Memory/int64(b.builders())/b.shardOptions().BuildBytes())
}

const leastMemory = 8 << 20

func (b *builder) buildShards() error {
	if b.Memory < leastMemory {
		return fmt.Errorf("building takes at least %s of memory", memory.Format(leastMemory))
	}
	b.keepShards()
	for _, s := range b.sources {
		settle(s.stamp)
	}
	first, total := len(b.shards), b.planShards()
	if err := b.checkMemory(total); err != nil {
		return err
	}
	progress := func(done int64) {
		if b.Progress != nil && total > 0 {
			b.Progress(done, total)
		}
	}
	progress(0)
	type built struct {
		*plannedShard
		outcomes []outcome
		err      error
	}
	// Every piece learns its first line once the pieces before it have been counted.
	lines, done := map[int64]int64{}, int64(0)
	for r := range parallel.Map(b.builders(), parallel.Spans(first, len(b.shards), 1), func(span [2]int) built {
		s := &b.shards[span[0]]
		outcomes, err := b.buildShard(s)
		return built{s, outcomes, err}
	}) {
		if r.err != nil {
			return r.err
		}
		done, r.bytes = done+r.bytes, 0
		for i, o := range r.outcomes {
			p := &r.pieces[i]
			source := &b.sources[p.file]
			// A counter cannot take back what it was given of a file.
			if o.err != nil && b.Counts != 0 && (o.lines > 0 || p.size < source.stamp.Size) {
				return decode.Blame(source.Path, o.err)
			}
			if source.flags, source.Err = o.flags|uint32(source.doubts())<<doubtsShift, cmp.Or(source.Err, o.err); source.Err != nil {
				source.flags = 0
			}
			p.line, lines[p.file] = lines[p.file], lines[p.file]+o.lines
			if o.flags&isIndexed != 0 {
				r.bytes += p.size
			} else {
				p.size = 0
			}
		}
		progress(done)
	}
	return nil
}

func (b *builder) checkMemory(total int64) error {
	opt := b.shardOptions()
	if size := total * opt.TreeBytes(); opt.ErrorTrees > 0 && size > b.Memory {
		return fmt.Errorf("the error trees would take up to %s, over the budget of %s; give more memory, fewer errors or less text",
			memory.Format(size), memory.Format(b.Memory))
	} else if opt.ErrorTrees > 0 && total > 0 {
		b.note("the error trees will take up to " + memory.Format(size))
	}
	return memory.Check("building the index", min(total*opt.BuildBytes(), b.Memory))
}

// planShards deals the files that have to be read out to new shards of about equal size, cutting the
// large ones into pieces. It returns their bytes.
func (b *builder) planShards() (total int64) {
	wanted := func(s *source) bool { return !s.kept && s.Err == nil }
	for i := range b.sources {
		if wanted(&b.sources[i]) {
			total += b.sources[i].stamp.Size
		}
	}
	capacity := b.capacity()
	even := total/(total/capacity+1) + 1
	var s *plannedShard
	var lastCut bool
	for i := range b.sources {
		size := b.sources[i].stamp.Size
		for offset := int64(0); wanted(&b.sources[i]) && (offset < size || offset == 0); {
			// Only a file that is too large for any shard is cut.
			p := filePiece{file: int64(i), offset: offset, size: size - offset}
			if size > capacity {
				p.size = min(p.size, even)
			}
			// To count a file that is cut only once, a counter needs its pieces apart from other files.
			apart := b.Counts == ByFiles && (size > capacity || lastCut)
			if lastCut = size > capacity; s == nil || apart || s.bytes >= even || s.bytes+p.size > capacity {
				b.shards = append(b.shards, plannedShard{name: indexdir.ShardName()})
				s = &b.shards[len(b.shards)-1]
			}
			s.pieces, s.bytes, offset = append(s.pieces, p), s.bytes+p.size, offset+max(p.size, 1)
		}
	}
	return total
}

// An outcome is what reading a piece showed about its file.
type outcome struct {
	flags uint32
	lines int64
	err   error
}

func (b *builder) buildShard(s *plannedShard) ([]outcome, error) {
	runtime.GC() // so that the last shard's memory is used again, not added to
	text, outcomes := shard.NewBuilder(s.bytes, b.shardOptions()), make([]outcome, len(s.pieces))
	var opener rawfile.Opener
	defer opener.Close()
	var buffer []byte
	for i := range s.pieces {
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		text.Begin()
		o := &outcomes[i]
		o.flags, o.err = b.readPiece(&opener, &s.pieces[i], text, &buffer)
		o.lines = text.Lines()
	}
	return outcomes, text.Save(filepath.Join(b.dir, s.name))
}

// readPiece moves the ends of a piece to the starts of lines, and adds its text to a shard.
func (b *builder) readPiece(opener *rawfile.Opener, p *filePiece, to *shard.Builder, buffer *[]byte) (flags uint32, err error) {
	// The worker reads only the path: another may be writing the rest.
	path, decoder := b.sources[p.file].Path, decode.Options{Encoding: b.Encoding, KeepPacked: true}
	in, err := openInput(opener, path, decoder, decode.BinaryWindow, buffer)
	if err != nil {
		return 0, err
	}
	defer in.Close()
	// Named, a compressed file is searched unpacked, and in a folder as it is.
	if decode.IsPacked(in.head) {
		if in.binary {
			return isBinary, nil
		}
		return 0, nil
	}
	var text io.Reader
	if flags = isIndexed; in.plain {
		from, fromErr := in.lineAfter(p.offset, in.Size(), (*buffer)[:cap(*buffer)])
		end, endErr := in.lineAfter(p.offset+p.size, in.Size(), (*buffer)[:cap(*buffer)])
		p.offset, p.size, err = from, end-from, cmp.Or(fromErr, endErr)
		text = io.NewSectionReader(&in, from, end-from)
	} else if flags |= isDecoded; p.size < in.Size() {
		err = errors.New("too large for a shard, and only UTF-8 can be cut; give more memory")
	} else {
		text, _, err = decoder.NewReader(io.NewSectionReader(&in, 0, math.MaxInt64))
	}
	if err == nil && p.size > 2*b.capacity() {
		err = errors.New("it has a line that is too long for a shard; give more memory")
	}
	blocks := decode.Blocks{Text: text, Size: 256 << 10}
	for first := true; err == nil; first = false {
		var block []byte
		if block, err = blocks.Next(buffer); in.binary || first && !in.plain && decode.IsBinary(block, 0) {
			if flags |= isBinary; !b.Binary {
				return isBinary, nil
			}
		}
		doubts := decode.DoubtEncoding(block)
		if first && p.offset == 0 {
			doubts |= decode.DoubtStart(block)
		}
		flags |= uint32(doubts) << doubtsShift
		to.Add(block)
	}
	return flags, decode.UnlessEOF(err)
}
