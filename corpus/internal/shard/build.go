package shard

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/tuning"
)

// Options say what a shard holds beside the affix index.
type Options struct {
	ErrorTrees      int  // the errors that they are built for, or 0 for none
	Counts, ByLines bool // count documents, which are pieces or else lines
	Parallel        bool
}

// BuildBytes returns the most memory that building takes for each byte of text.
func (o Options) BuildBytes() int64 {
	need := int64(fmindex.BuildBytes)
	if o.Parallel {
		need += fmindex.BuildBytes - 1
	}
	if o.Counts {
		need += 14
	}
	if o.ErrorTrees > 0 {
		need += 100 + 64*treeLeaves(o.ErrorTrees)
	}
	return need
}

// treeLeaves returns the most leaves that the error trees have for one position.
func treeLeaves(errors int) int64 {
	ways := 1
	for j := 1; j <= errors; j++ {
		ways = ways * (treeDepth + j) / j
	}
	return int64(ways)
}

// TreeBytes returns about the most that the error trees take for each byte of text.
func (o Options) TreeBytes() int64 { return 25 + 17*treeLeaves(o.ErrorTrees) }

// A Builder collects the text of a shard.
type Builder struct {
	opt   Options
	codes []byte
	bytes int
	shard Shard
	all   []Chunk
	next  Chunk
	exact []byte // for the counter: the text with its accents composed, and without CR before LF
	ends  []int  // of its documents
}

// NewBuilder returns a builder for about so many bytes.
func NewBuilder(size int64, opt Options) *Builder {
	return &Builder{opt: opt, codes: memory.Make[byte](int(size))[:0], next: Chunk{Piece: ^uint32(0)}}
}

// Begin starts the next piece of a file.
func (b *Builder) Begin() {
	b.next, b.shard.firstDocuments = Chunk{Piece: b.next.Piece + 1}, append(b.shard.firstDocuments, uint32(len(b.ends)))
	if b.opt.Counts && !b.opt.ByLines {
		b.ends = append(b.ends, len(b.exact))
	}
}

func (b *Builder) addExact(lines []byte) {
	lines, _ = chars.Composed.Apply(lines)
	for line := range bytes.Lines(lines) {
		if b.exact = append(b.exact, chars.TrimEOL(line)...); b.opt.ByLines {
			b.ends = append(b.ends, len(b.exact))
		} else {
			b.exact = append(b.exact, '\n')
			b.ends[len(b.ends)-1] = len(b.exact)
		}
	}
}

func (b *Builder) buildCounter() (err error) {
	b.shard.counter, err = doccount.New(func(yield func([]byte) bool) {
		for i, start := 0, 0; i < len(b.ends) && yield(b.exact[start:b.ends[i]]); i++ {
			start = b.ends[i]
		}
	}, doccount.Options{})
	b.exact, b.ends = nil, nil
	return err
}

// Lines returns the number of line ends in the piece so far.
func (b *Builder) Lines() int64 { return int64(b.next.Line) }

// Add adds whole lines to the piece.
func (b *Builder) Add(lines []byte) {
	if b.opt.Counts {
		b.addExact(lines)
	}
	for b.bytes += len(lines); len(lines) > 0; {
		text := lines[:chars.LineEnd(lines, min(tuning.Chunk, len(lines))-1)]
		b.next.Size, b.next.start = uint32(len(text)), uint32(len(b.codes))
		b.all = append(b.all, b.next)
		b.next.Offset, b.next.Line = b.next.Offset+b.next.Size, b.next.Line+uint32(bytes.Count(text, []byte{'\n'}))
		var dropped bool
		b.codes, dropped = appendCodes(b.codes, text)
		b.shard.accents, lines = b.shard.accents || dropped, lines[len(text):]
	}
}

// appendCodes reports too whether composing left accents, which get no code. ASCII letters keep their case.
func appendCodes(dst, text []byte) (_ []byte, dropped bool) {
	if chars.IsASCII(text) {
		return append(dst, text...), false
	}
	for text, _ = chars.Composed.Apply(text); len(text) > 0; {
		r, size := chars.First(text)
		switch text = text[size:]; {
		case r < utf8.RuneSelf:
			dst = append(dst, byte(r))
		case chars.IsAccent(r):
			dropped = true
		default:
			dst = append(dst, code(r))
		}
	}
	return dst, dropped
}

// chooseSymbols spreads the codes over the symbols as evenly as their frequencies allow. Text with
// wide characters says more with each, and can afford a symbol for each code.
func (b *Builder) chooseSymbols() (symbols int) {
	var counts [256]int
	for i := 0; i < len(b.codes); i += 1 + len(b.codes)>>22 {
		counts[b.codes[i]]++
	}
	order := make([]int, 256)
	for c := range order {
		if order[c] = c; 'A' <= c && c <= 'Z' {
			counts[code(rune(c))], counts[c] = counts[code(rune(c))]+counts[c], 0
		}
	}
	slices.SortStableFunc(order, func(c, d int) int { return counts[d] - counts[c] })
	if symbols = 16; 2*b.bytes >= 3*len(b.codes) {
		symbols = 256
	}
	b.shard.symbolOf = make([]byte, 256)
	loads := make([]int, symbols)
	for _, c := range order {
		lightest := slices.Index(loads, slices.Min(loads))
		b.shard.symbolOf[c], loads[lightest] = byte(lightest), loads[lightest]+counts[c]+1
	}
	for c := 'A'; c <= 'Z'; c++ {
		b.shard.symbolOf[c] = b.shard.symbolOf[code(c)]
	}
	return symbols
}

// Save indexes the text and writes the shard.
func (b *Builder) Save(path string) (err error) {
	if b.opt.Counts {
		if err := b.buildCounter(); err != nil {
			return err
		}
	}
	s, symbols, text := &b.shard, b.chooseSymbols(), b.codes
	for i, c := range text {
		text[i] = s.symbolOf[c]
	}
	var guide []uint32
	for i := 0; len(b.all) > 0 && len(guide)*guideStep <= len(text); guide = append(guide, uint32(i)) {
		for i+1 < len(b.all) && int(b.all[i+1].start) <= len(guide)*guideStep {
			i++
		}
	}
	s.chunks, s.chunkAt = container.Of(b.all), container.Of(guide)
	s.index = *fmindex.New(text, fmindex.Options{Symbols: symbols, Rate: sampleRate, Parallel: b.opt.Parallel})
	if b.opt.ErrorTrees > 0 {
		for i, symbol := range text {
			text[i] = treeLetter(symbol)
		}
		opt := errortree.Options{Errors: b.opt.ErrorTrees, WeakDepth: treeDepth, Memory: int64(len(text)+1<<10) * b.opt.BuildBytes()}
		if s.trees, err = errortree.FromTexts([][]byte{text}, opt); err != nil {
			return err
		}
	}
	return container.Save(path, format, s.parts)
}
