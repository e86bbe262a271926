package dna

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

// IndexOptions say how to build an index.
type IndexOptions struct {
	// Memory is the most that building may take; 0 is half of what is available. With less, the
	// index has more shards, and searching it is slower.
	Memory  int64
	Rebuild bool // replace even an index of another kind
	Threads int  // 0 uses every core; two are of use
	// ErrorTrees, from 1 to 3, adds error trees for so many errors. They take thousands of bytes a base,
	// so they suit plasmids, viruses and amplicon panels. Trees that will not fit in Memory are refused.
	ErrorTrees int
}

const (
	// One position in so many is stored, in 3 bytes. Finding any other takes half as many steps, on average.
	sampleRate   = 8
	maxShardSize = 1 << 30
)

// BuildIndex saves the sequences of source, of any total length, as the index in dir. An index that
// was there stays whole until the new one is. If ctx is cancelled, it stops before the next shard.
func BuildIndex(ctx context.Context, dir string, source Source, opt IndexOptions) error {
	err := cmp.Or(checkSource(source), opt.check(dir))
	if err != nil {
		return err
	}
	writer, err := indexdir.NewWriter(dir)
	if err != nil {
		return err
	}
	defer writer.Close()
	err = checkReplaceable(dir, opt.Rebuild)
	if err != nil {
		return err
	}

	b := newGenomeBuilder(dir, opt)
	for chunk, err := range source.chunks() {
		err := cmp.Or(err, ctx.Err())
		if err != nil {
			return err
		}
		err = b.add(chunk)
		if err != nil {
			return err
		}
	}
	if !b.treesFit(b.total) {
		return refuseTrees(b.total, b.treeErrors, int64(min(treeBuildBytes(b.total, b.treeErrors), 1<<62)), b.budget)
	}
	if len(b.names) == 0 {
		return errors.New("there are no sequences to index")
	}
	err = cmp.Or(b.saveShard(), ctx.Err())
	if err != nil {
		return err
	}
	return container.Save(indexdir.Manifest(dir), indexFormat, b.parts)
}

func (opt IndexOptions) check(dir string) error {
	switch {
	case dir == "":
		return errors.New("an index needs a folder")
	case opt.Memory < 0:
		return errors.New("the memory for a build cannot be negative")
	case opt.ErrorTrees < 0 || opt.ErrorTrees > errortree.MaxErrors:
		return fmt.Errorf("error trees are built for 1 to %d errors, not %d", errortree.MaxErrors, opt.ErrorTrees)
	}
	return nil
}

// checkReplaceable refuses a folder whose index cannot be read or, unless rebuild is set, is of another kind.
func checkReplaceable(dir string, rebuild bool) error {
	old, err := container.Inspect(indexdir.Manifest(dir))
	if errors.Is(err, fs.ErrPermission) {
		return err
	}
	defer old.Close()
	if err == nil && old.Kind != indexFormat.Kind && !rebuild {
		return decode.Blame(dir, fmt.Errorf("it holds a %s; --rebuild replaces that", old.Kind))
	}
	return nil
}

// A genomeBuilder saves each shard as soon as it is full, and gathers the manifest.
type genomeBuilder struct {
	genome
	dir        string
	parallel   bool
	budget     int64
	treeErrors int
	random     *rand.PCG
	symbols    []byte // of the shard at hand
	total      int64  // the bases so far
	manifest   holding
}

func newGenomeBuilder(dir string, opt IndexOptions) *genomeBuilder {
	b := &genomeBuilder{dir: dir, parallel: parallel.Threads(opt.Threads) > 1, random: rand.NewPCG(1, 1)}
	bytesPerBase := int64(fmindex.BuildBytes)
	if b.parallel {
		bytesPerBase *= 2
	}
	b.budget = cmp.Or(opt.Memory, memory.Available()/2)
	b.treeErrors = opt.ErrorTrees
	b.shardSize = int(min(max(b.budget/bytesPerBase, 1), maxShardSize))
	b.starts = []int64{0}
	b.manifest.job = "holding the records' names and ambiguous bases"
	return b
}

// treesFit reports whether the error trees of so many bases, if any are wanted, are worth a try.
// They take so much for each base that the genome is then one shard.
func (b *genomeBuilder) treesFit(bases int64) bool {
	return b.treeErrors == 0 || treeBuildBytes(bases, b.treeErrors) <= float64(b.budget)
}

func (b *genomeBuilder) add(chunk *seqio.Chunk) error {
	if after := b.total + int64(len(chunk.Bases)); !b.treesFit(after) {
		b.total = after // the rest is only counted, for the figure in the refusal
		return nil
	}
	runsBefore := len(b.unknown)
	for _, letter := range chunk.Bases {
		symbol := byte(bits.TrailingZeros8(uint8(baseOf[letter])))
		if baseOf[letter] == 0 {
			symbol = b.addUnknown(mayBe[letter])
		}
		if len(b.symbols) == cap(b.symbols) {
			b.grow()
		}
		b.symbols = append(b.symbols, symbol)
		b.total++
		if len(b.symbols) == b.shardSize {
			err := b.saveShard()
			if err != nil {
				return err
			}
		}
	}
	const bytesPerRun, bytesPerRecord = 17, 24 // the second without its name
	added := bytesPerRun * (len(b.unknown) - runsBefore)
	if chunk.Last {
		b.endRecord(chunk)
		added += bytesPerRecord + len(chunk.Name)
	}
	return decode.Blame(chunk.File, b.manifest.add(int64(added)))
}

func (b *genomeBuilder) endRecord(chunk *seqio.Chunk) {
	if len(b.files) == 0 || b.files[len(b.files)-1] != chunk.File {
		b.files = append(b.files, chunk.File)
		b.firstRecords = append(b.firstRecords, int64(len(b.names)))
	}
	b.names = append(b.names, strings.ReplaceAll(chunk.Name, "\x00", "\uFFFD"))
	b.starts = append(b.starts, b.total)
}

// addUnknown notes that the next letter may be any of several bases, and returns the symbol that stands
// in for it. That is random, since a long run of one symbol would match every pattern that has a short one.
func (b *genomeBuilder) addUnknown(code baseSet) (symbol byte) {
	last := len(b.unknown) - 1
	if last >= 0 && b.unknown[last][1] == b.total && b.codes[last] == code {
		b.unknown[last][1]++
	} else {
		b.unknown = append(b.unknown, [2]int64{b.total, b.total + 1})
		b.codes = append(b.codes, code)
	}
	symbols := symbolsOf[code]
	return symbols[b.random.Uint64()%uint64(len(symbols))]
}

// grow makes room for more symbols, in huge pages: sorting reads them at random.
func (b *genomeBuilder) grow() {
	larger := memory.Make[byte](min(4*len(b.symbols)+1<<16, b.shardSize))
	b.symbols = append(larger[:0], b.symbols...)
}

// saveShard indexes the symbols at hand, if there are any.
func (b *genomeBuilder) saveShard() error {
	if len(b.symbols) == 0 {
		return nil
	}
	const worthCollecting = 1 << 20
	if len(b.symbols) >= worthCollecting {
		runtime.GC() // so that the last shard's memory is used again, not added to
	}
	s := &genomeShard{
		index:  *fmindex.New(b.symbols, fmindex.Options{Symbols: 4, Rate: sampleRate, Parallel: b.parallel}),
		packed: container.Of(pack(b.symbols)),
	}
	if b.treeErrors > 0 {
		trees, err := newErrorTrees(b.symbols, b.treeErrors, b.budget)
		if err != nil {
			return err
		}
		s.trees = trees
	}
	parts := b.shardParts(s, len(b.shardNames))
	name := indexdir.ShardName()
	b.shardNames = append(b.shardNames, name)
	b.symbols = b.symbols[:0]
	return container.Save(filepath.Join(b.dir, name), shardFormat, parts)
}
