package build

import (
	"context"
	"iter"
	"math/rand/v2"
	"path/filepath"
	"sync/atomic"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/index"
)

// A job is a stretch to read, and the place of its entry in the manifest.
type job struct {
	stretch documents.Stretch
	file    *file
	place   int
}

// What building takes, in bytes of memory. The last two are for text that does not compress.
const (
	// LeastMemory is enough for one thread and shards of one tile.
	LeastMemory  = 48 << 20
	threadMemory = 24 << 20 // its draft, and the tiles that wait their turn
	tileMemory   = 8 << 20  // in a shard, and again while that is saved
)

// plan shares the memory between threads and the tiles of a shard.
func (b *builder) plan() (threads, shardTiles int) {
	spare := max(b.Memory-LeastMemory, 0)
	threads = min(b.Threads, 1+int(spare/2/threadMemory))
	largest := b.sizes.Shard / int64(2*index.TilePages*b.sizes.Page)
	return threads, int(max(min(1+spare/2/tileMemory, largest), 1))
}

// writeShards reads the stretches into shards in a folder, and fills in their entries.
func (b *builder) writeShards(ctx context.Context, folder string, jobs []job) error {
	var total int64
	for _, j := range jobs {
		total += j.stretch.To - j.stretch.From
	}
	b.Indexed = len(jobs)
	threads, shardTiles := b.plan()
	var done atomic.Int64
	var tiles []*index.Tile
	for tile := range parallel.Map(threads, b.drafts(ctx, jobs, &done), (*index.Draft).Finish) {
		b.Progress(done.Load(), total)
		tiles = append(tiles, tile)
		if len(tiles) < shardTiles {
			continue
		}
		err := b.saveShard(folder, tiles)
		if err != nil {
			return err
		}
		tiles = nil
	}
	if len(tiles) == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	return b.saveShard(folder, tiles)
}

func (b *builder) saveShard(folder string, tiles []*index.Tile) error {
	name := indexdir.ShardName()
	info, err := index.SaveShard(filepath.Join(folder, name), tiles, index.Rows(b.sizes.Page))
	b.ShardNames = append(b.ShardNames, name)
	b.Shards = append(b.Shards, info)
	return err
}

// drafts yields the tiles of the stretches, full but for the last.
func (b *builder) drafts(ctx context.Context, jobs []job, done *atomic.Int64) iter.Seq[*index.Draft] {
	return func(yield func(*index.Draft) bool) {
		draft := index.NewDraft(b.sizes.Page)
		for piece := range b.pieces(ctx, jobs, done) {
			for more := true; more; {
				piece, more = draft.Add(piece)
				if !draft.IsFull() {
					continue
				}
				if !yield(draft) {
					return
				}
				draft = index.NewDraft(b.sizes.Page)
			}
		}
		if !draft.IsEmpty() {
			yield(draft)
		}
	}
}

// pieces yields those of the stretches, in order. Keys rise from a random one, so that no two builds share any.
func (b *builder) pieces(ctx context.Context, jobs []job, done *atomic.Int64) iter.Seq[index.Piece] {
	return func(yield func(index.Piece) bool) {
		key := rand.Int64N(1 << 62)
		var batch documents.Batch
		read := func(j job) bool {
			reader := b.Reading.NewReader(j.stretch)
			defer reader.Close()
			for ctx.Err() == nil && reader.Next(&batch) {
				for piece := range batch.Pieces() {
					if !yield(index.Piece{Piece: piece, Key: key}) {
						return false
					}
				}
				reader.Tally.Add(&batch.Tally)
				done.Add(batch.Stored)
			}
			done.Add(batch.Stored)
			b.Entries[j.place] = index.Entry{Key: key, Root: int64(j.file.root), Size: j.file.Size, Time: j.file.Time}
			b.Tallies[j.place] = reader.Tally
			b.Tallies[j.place].Path = j.file.shown
			return ctx.Err() == nil
		}
		for _, j := range jobs {
			if !read(j) {
				return
			}
			key++
		}
	}
}
