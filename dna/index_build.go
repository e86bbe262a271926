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

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/seqio"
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
}

const (
	// Locating a site takes half as many steps, on average, and the samples 3 bytes in so many bases.
	sampleRate   = 8
	maxShardSize = 1 << 30
)

// BuildIndex saves the sequences of source, of any total length, as the index in dir. An index that
// was there stays whole until the new one is.
func BuildIndex(ctx context.Context, dir string, source Source, opt IndexOptions) error {
	writer, err := indexdir.NewWriter(dir)
	if err != nil {
		return err
	}
	defer writer.Close()
	old, err := container.Inspect(indexdir.Manifest(dir))
	if _ = old.Close(); err == nil && old.Kind != indexFormat.Kind && !opt.Rebuild {
		return decode.Blame(dir, fmt.Errorf("it holds a %s; --rebuild replaces that", old.Kind))
	} else if errors.Is(err, fs.ErrPermission) {
		return err
	}
	b := genomeBuilder{dir: dir, parallel: parallel.Threads(opt.Threads) > 1, random: rand.NewPCG(1, 1)}
	perBase := int64(fmindex.BuildBytes)
	if b.parallel {
		perBase *= 2
	}
	b.shardSize = int(min(max(cmp.Or(opt.Memory, memory.Available()/2)/perBase, 1), maxShardSize))
	b.starts = []int64{0}
	for c, err := range source.chunks() {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = b.add(c)
		}
		if err != nil {
			return err
		}
	}
	if len(b.names) == 0 {
		return errors.New("there are no sequences to index")
	}
	if err := b.flush(); err != nil {
		return err
	}
	return container.Save(indexdir.Manifest(dir), indexFormat, b.parts)
}

type genomeBuilder struct {
	genome
	dir      string
	parallel bool
	random   *rand.PCG
	symbols  []byte // of the shard at hand
	total    int64
}

func (b *genomeBuilder) add(c *seqio.Chunk) error {
	for _, letter := range c.Bases {
		symbol := byte(bits.TrailingZeros8(uint8(baseOf[letter])))
		if symbol > 3 {
			if last := len(b.unknown) - 1; last >= 0 && b.unknown[last][1] == b.total {
				b.unknown[last][1]++
			} else {
				b.unknown = append(b.unknown, [2]int64{b.total, b.total + 1})
			}
			symbol = byte(b.random.Uint64() & 3)
		}
		if len(b.symbols) == cap(b.symbols) {
			b.symbols = append(memory.Make[byte](min(4*len(b.symbols)+1<<16, b.shardSize))[:0], b.symbols...)
		}
		if b.symbols, b.total = append(b.symbols, symbol), b.total+1; len(b.symbols) == b.shardSize {
			if err := b.flush(); err != nil {
				return err
			}
		}
	}
	if c.Last {
		b.names, b.starts = append(b.names, strings.ReplaceAll(c.Name, "\x00", "\uFFFD")), append(b.starts, b.total)
	}
	return nil
}

func (b *genomeBuilder) flush() error {
	if len(b.symbols) == 0 {
		return nil
	}
	runtime.GC() // so that the last shard's memory is used again, not added to
	packed := make([]byte, (len(b.symbols)+3)/4)
	for i, symbol := range b.symbols {
		packed[i/4] |= symbol << (2 * (i % 4))
	}
	s := genomeShard{index: *fmindex.New(b.symbols, fmindex.Options{Symbols: 4, Rate: sampleRate, Parallel: b.parallel}), packed: container.Of(packed)}
	name := indexdir.ShardName()
	b.shardNames, b.symbols = append(b.shardNames, name), b.symbols[:0]
	return container.Save(filepath.Join(b.dir, name), shardFormat, s.parts)
}
