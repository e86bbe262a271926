package shard

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/suffixtree"
)

// A Builder collects the text of a shard.
type Builder struct {
	opt   Options
	shard Shard

	codes             []byte // ASCII letters keep their case until Save
	bytes, characters int
	chunks            []Chunk
	next              Chunk
	ligatures         []uint32
	known             [1 << 12]knownCode // by the low bits of the character, since codeOf is slow

	documents documents // for the counter
}

type knownCode struct {
	character rune
	code      int16
	irregular bool
}

// NewBuilder returns a builder for about so many bytes.
func NewBuilder(size int64, opt Options) *Builder {
	return &Builder{
		opt:       opt,
		shard:     Shard{dropsSome: true},
		codes:     memory.Make[byte](int(size))[:0],
		next:      Chunk{Piece: ^uint32(0)},
		documents: documents{byLines: opt.ByLines},
	}
}

// Begin starts the next piece of a file.
func (b *Builder) Begin() {
	b.next = Chunk{Piece: b.next.Piece + 1}
	if b.opt.Counts {
		b.documents.begin()
	}
}

// Lines returns the number of line ends in the piece so far.
func (b *Builder) Lines() int64 { return int64(b.next.Line) }

// Add adds whole lines to the piece.
func (b *Builder) Add(lines []byte) {
	if b.opt.Counts {
		b.documents.add(lines)
	}
	b.bytes += len(lines)
	for len(lines) > 0 {
		size := chars.LineEnd(lines, min(b.opt.Chunk, len(lines))-1)
		b.addChunk(lines[:size])
		lines = lines[size:]
	}
}

func (b *Builder) addChunk(text []byte) {
	b.next.Size = uint32(len(text))
	b.next.start = uint32(len(b.codes))
	if chars.IsASCII(text) {
		b.addASCII(text)
	} else if b.addWide(text) {
		b.ligatures = append(b.ligatures, uint32(len(b.chunks)))
	}
	b.chunks = append(b.chunks, b.next)
	b.next.Offset += b.next.Size
	b.next.Line += uint32(bytes.Count(text, []byte{'\n'}))
}

// addASCII writes every byte and keeps only some, which is faster than a branch that cannot be predicted.
func (b *Builder) addASCII(text []byte) {
	var advance [256]uint8
	for c := range utf8.RuneSelf {
		if !isDropped(byte(c)) {
			advance[c] = 1
		}
	}
	n := len(b.codes)
	codes := slices.Grow(b.codes, len(text))[:n+len(text)]
	for _, c := range text {
		codes[n] = c
		n += int(advance[c])
	}
	b.codes = codes[:n]
	b.characters += len(text)
}

// addWide reports whether one of the characters is irregular.
func (b *Builder) addWide(text []byte) (irregular bool) {
	text, shifts := chars.Composed.Apply(text)
	b.shard.composed = b.shard.composed || shifts != nil
	for len(text) > 0 {
		r, size := chars.First(text)
		text = text[size:]
		b.characters++
		known := &b.known[int(r)%len(b.known)]
		if known.character != r || r == 0 {
			code, irregular := codeOf(r)
			*known = knownCode{r, int16(code), irregular}
		}
		if known.code != dropped {
			b.codes = append(b.codes, byte(known.code))
		}
		irregular = irregular || known.irregular
	}
	return irregular
}

// Save indexes the text and writes the shard.
func (b *Builder) Save(path string) (err error) {
	s := &b.shard
	if b.opt.Counts {
		s.firstDocuments = b.documents.firsts
		s.counter, err = b.documents.index()
		if err != nil {
			return err
		}
	}
	s.chunks = container.Of(b.chunks)
	s.chunkAt = container.Of(b.guide())
	s.ligatures = container.Of(b.ligatures)

	symbols := b.alphabetSize()
	s.symbolOf = b.dealCodes(symbols)
	text := b.codes
	for i, code := range text {
		text[i] = s.symbolOf[code]
	}
	s.index = *fmindex.New(text, fmindex.Options{Symbols: symbols, Rate: sampleRate, Parallel: b.opt.Parallel})
	if b.opt.ErrorTrees > 0 {
		s.trees, err = b.errorTrees(text)
		if err != nil {
			return err
		}
	}
	return container.Save(path, indexdir.TextShard, s.parts)
}

// guide returns the chunk of every guideStep-th symbol.
func (b *Builder) guide() (guide []uint32) {
	chunk := 0
	for pos := 0; pos <= len(b.codes) && len(b.chunks) > 0; pos += guideStep {
		for chunk+1 < len(b.chunks) && int(b.chunks[chunk+1].start) <= pos {
			chunk++
		}
		guide = append(guide, uint32(chunk))
	}
	return guide
}

// alphabetSize returns the number of symbols. Text with wide characters says more with each, and can
// afford a symbol for each code.
func (b *Builder) alphabetSize() int {
	if 2*b.bytes >= 3*b.characters {
		return codes
	}
	return 16
}

// dealCodes returns the symbol of each code. It takes the commonest code first, and gives each to the
// symbol that is rarest so far.
func (b *Builder) dealCodes(symbols int) (symbolOf []byte) {
	var counts [codes]int
	sampleStep := 1 + len(b.codes)>>22
	for i := 0; i < len(b.codes); i += sampleStep {
		counts[b.codes[i]]++
	}
	for capital := 'A'; capital <= 'Z'; capital++ {
		counts[chars.Fold(capital)] += counts[capital]
		counts[capital] = 0
	}
	order := make([]int, codes)
	for code := range order {
		order[code] = code
	}
	slices.SortStableFunc(order, func(c, d int) int { return counts[d] - counts[c] })

	symbolOf = make([]byte, codes)
	loads := make([]int, symbols)
	for _, code := range order {
		rarest := slices.Index(loads, slices.Min(loads))
		symbolOf[code] = byte(rarest)
		loads[rarest] += counts[code] + 1
	}
	for capital := 'A'; capital <= 'Z'; capital++ {
		symbolOf[capital] = symbolOf[chars.Fold(capital)]
	}
	return symbolOf
}

// errorTrees builds the online suffix tree of the symbols, which it overwrites, and the error trees from that.
func (b *Builder) errorTrees(text []byte) (*errortree.Index, error) {
	for i, symbol := range text {
		text[i] = treeLetter(symbol)
	}
	tree, err := suffixtree.New(text)
	if err != nil {
		return nil, err
	}
	return errortree.FromSuffixTree(tree, errortree.Options{
		Errors:    b.opt.ErrorTrees,
		WeakDepth: treeDepth,
		Memory:    int64(len(text)+1<<10) * b.opt.BuildBytes(),
	})
}
