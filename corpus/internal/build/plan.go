package build

import (
	"fmt"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/indexdir"
)

func (b *builder) shardOptions() shard.Options {
	return shard.Options{
		ErrorTrees: b.ErrorTrees,
		Counts:     b.Counts != index.NoCounts,
		ByLines:    b.Counts == index.ByLines,
		Chunk:      b.tuning.Chunk,
		Parallel:   b.Threads > 1,
	}
}

// textAtOnce returns how many bytes of text the memory allows to be built at one time.
func (b *builder) textAtOnce() int64 { return b.Memory / b.shardOptions().BuildBytes() }

// builders returns how many shards are built at once. Each keeps two threads busy. Fewer and larger
// shards make searches faster, so memory goes to their size first.
func (b *builder) builders() int {
	affordable := b.textAtOnce() / (b.tuning.Shard/4 + 1)
	return int(max(min(int64(b.Threads/2), affordable), 1))
}

// capacity returns the most bytes of text in a shard.
func (b *builder) capacity() int64 { return min(b.tuning.Shard, b.textAtOnce()/int64(b.builders())) }

func (f *file) needsReading() bool { return !f.kept && f.Err == nil }

// bytesToRead returns the size of the files that are new or have changed.
func (b *builder) bytesToRead() (total int64) {
	for i := range b.files {
		if b.files[i].needsReading() {
			total += b.files[i].size()
		}
	}
	return total
}

func (b *builder) checkMemory(total int64) error {
	opt := b.shardOptions()
	if opt.ErrorTrees > 0 && total > 0 {
		size := total * opt.TreeBytes()
		if size > b.Memory {
			return fmt.Errorf("the error trees would take up to %s, over the budget of %s, in which those of %s "+
				"of text would fit; give more memory, fewer errors or less text",
				memory.Format(size), memory.Format(b.Memory), memory.Format(b.Memory/opt.TreeBytes()))
		}
		b.note("the error trees will take up to " + memory.Format(size))
	}
	return memory.Check("building the index", b.memoryFor(total))
}

// memoryFor returns the most memory that building the shards for so many bytes of text takes.
func (b *builder) memoryFor(text int64) int64 {
	return min(text, int64(b.builders())*b.capacity()) * b.shardOptions().BuildBytes()
}

// planShards deals total bytes of files out to new shards of about equal size. Only a file that is too
// large for any shard, or that lies in several parts, is cut into pieces.
func (b *builder) planShards(total int64) (shards []plannedShard) {
	capacity := b.capacity()
	even := total/(total/capacity+1) + 1
	lastWasCut := false
	add := func(p index.Piece, isCut bool) {
		// To count a file that is cut only once, a counter needs its pieces apart from other files.
		apart := b.Counts == index.ByFiles && (isCut || lastWasCut)
		last := len(shards) - 1
		if last < 0 || apart || shards[last].bytes >= even || shards[last].bytes+p.Size > capacity {
			shards = append(shards, plannedShard{name: indexdir.ShardName()})
			last++
		}
		shards[last].pieces = append(shards[last].pieces, p)
		shards[last].bytes += p.Size
		lastWasCut = isCut
	}
	for i := range b.files {
		f := &b.files[i]
		size := f.size()
		switch {
		case !f.needsReading():
		case size <= capacity:
			add(index.Piece{File: int64(i), Offset: f.before, Size: size}, size < f.Stamp.Size)
		default:
			for offset := int64(0); offset < size; offset += even {
				add(index.Piece{File: int64(i), Offset: f.before + offset, Size: min(even, size-offset)}, true)
			}
		}
	}
	return shards
}
