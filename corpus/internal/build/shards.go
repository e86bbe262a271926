package build

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

const leastMemory = 8 << 20

var errTooLittleMemory = fmt.Errorf("building takes at least %s of memory", memory.Format(leastMemory))

// buildShards writes a shard for each file that the old ones do not hold as it is now.
func (b *builder) buildShards() error {
	if b.Memory < leastMemory {
		return errTooLittleMemory
	}
	b.keepShards()
	for _, f := range b.files {
		index.Settle(f.Stamp)
	}
	total := b.bytesToRead()
	err := b.checkMemory(total)
	if err != nil {
		return err
	}

	var done int64
	b.progress(done, total)
	b.lines = map[int64]int64{}
	for built := range parallel.Map(b.builders(), slices.Values(b.planShards(total)), b.buildShard) {
		if built.err != nil {
			return built.err
		}
		done += built.bytes
		err := b.addShard(built)
		if err != nil {
			return err
		}
		b.progress(done, total)
	}
	return nil
}

func (b *builder) progress(done, total int64) {
	if b.Progress != nil && total > 0 {
		b.Progress(done, total)
	}
}

// A builtShard has been written, unless there is an error.
type builtShard struct {
	plannedShard
	outcomes []outcome // by piece
	err      error
}

// An outcome is what reading a piece showed about its file.
type outcome struct {
	flags index.Flags
	lines int64
	err   error
}

// addShard takes note of what building a shard showed. Shards come in order, so each piece learns
// its first line from the pieces before it.
func (b *builder) addShard(built builtShard) error {
	built.bytes = 0
	for i, o := range built.outcomes {
		p := &built.pieces[i]
		f := &b.files[p.File]
		isPartlyIn := o.lines > 0 || p.Size < f.Stamp.Size
		if o.err != nil && b.Counts != index.NoCounts && isPartlyIn { // a counter cannot take text back
			return decode.Blame(f.Path, o.err)
		}
		f.Flags = o.flags.With(f.Flags.Warnings())
		f.Err = cmp.Or(f.Err, o.err)
		if f.Err != nil {
			f.Flags = 0
		}
		p.Line = b.lines[p.File]
		b.lines[p.File] += o.lines
		if !o.flags.Has(index.Indexed) {
			p.Size = 0
		}
		built.bytes += p.Size
	}
	b.shards = append(b.shards, built.plannedShard)
	return nil
}

func (b *builder) buildShard(s plannedShard) builtShard {
	runtime.GC() // so that the last shard's memory is used again, not added to
	r := pieceReader{builder: b, shard: shard.NewBuilder(s.bytes, b.shardOptions())}
	defer r.opener.Close()
	built := builtShard{plannedShard: s}
	for i := range s.pieces {
		r.shard.Begin()
		flags, err := r.read(&s.pieces[i])
		built.outcomes = append(built.outcomes, outcome{flags: flags, lines: r.shard.Lines(), err: err})
		err = b.ctx.Err()
		if err != nil {
			return builtShard{err: err}
		}
	}
	built.err = r.shard.Save(filepath.Join(b.dir, s.name))
	return built
}

// A pieceReader adds pieces of files to a shard. Of the builder's files it reads only the paths, since
// another goroutine may be writing the rest.
type pieceReader struct {
	*builder
	shard  *shard.Builder
	opener rawfile.Opener
	buffer []byte
}

var (
	errCannotCut = errors.New("too large for a shard, and only UTF-8 can be cut; give more memory")
	errLongLine  = errors.New("it has a line that is too long for a shard; give more memory")
)

func (r *pieceReader) open(file int64) (source.File, error) {
	decoder := decode.Options{Encoding: r.Files.Encoding, KeepPacked: true}
	return source.Open(&r.opener, r.files[file].Path, decoder, decode.BinaryWindow, &r.buffer)
}

// read moves the ends of a piece to the starts of lines, and adds its text.
func (r *pieceReader) read(p *index.Piece) (index.Flags, error) {
	in, err := r.open(p.File)
	if err != nil {
		return 0, err
	}
	defer in.Close()
	// A compressed file is searched unpacked or as it is, depending on the search, so it is left out.
	isPacked := decode.IsPacked(in.Head)
	switch {
	case in.Binary && (isPacked || !r.Files.Binary):
		return index.Binary, nil
	case isPacked:
		return 0, nil
	}

	flags := index.Indexed
	if in.Binary {
		flags |= index.Binary
	}
	if !in.Plain {
		flags |= index.Decoded
	}
	text, err := r.textOf(&in, p)
	if err != nil {
		return flags, err
	}
	if p.Size > 2*r.capacity() {
		return flags, errLongLine
	}
	return r.addText(text, flags, p.Offset == 0)
}

func (r *pieceReader) textOf(in *source.File, p *index.Piece) (io.Reader, error) {
	if !in.Plain {
		if p.Size < in.Size() {
			return nil, errCannotCut
		}
		text, _, err := in.Text()
		return text, err
	}
	file := records.File{ReaderAt: in, Start: int64(in.Mark), End: in.Size()}
	scratch := r.buffer[:cap(r.buffer)]
	from, fromErr := file.LineAfter(p.Offset, file.End, scratch)
	to, toErr := file.LineAfter(p.Offset+p.Size, file.End, scratch)
	p.Offset = from
	p.Size = to - from
	return io.NewSectionReader(in, from, to-from), cmp.Or(fromErr, toErr)
}

// addText adds the text of a piece, and returns the flags with what that showed.
func (r *pieceReader) addText(text io.Reader, flags index.Flags, startsFile bool) (index.Flags, error) {
	blocks := decode.Blocks{Text: text, Size: 256 << 10}
	for first := true; r.ctx.Err() == nil; first = false {
		block, err := blocks.Next(&r.buffer)
		if err != nil {
			return flags, decode.UnlessEOF(err)
		}
		if first && flags.Has(index.Decoded) && decode.IsBinary(block, 0) {
			if !r.Files.Binary {
				return index.Binary, nil
			}
			flags |= index.Binary
		}
		if first && startsFile {
			flags = flags.With(decode.StartWarnings(block))
		}
		flags = flags.With(decode.EncodingWarnings(block))
		r.shard.Add(block)
	}
	return flags, r.ctx.Err()
}
