package corpus

import (
	"path/filepath"
	"slices"

	"github.com/approx/approx/internal/store/container"
)

const (
	// A shard is built anew once less than this share of it is alive.
	leastAlive = 0.7
	// Each update adds a shard, and each shard slows every search. So small ones are merged when
	// there are this many.
	tooManySmall = 6
)

// recognise marks the files that have not changed, and returns each old record's new number.
func (b *builder) recognise() (renumbered []int64) {
	old := b.old
	renumbered = slices.Repeat([]int64{dead}, old.len())
	b.report.Removed = old.len()
	for i, guess := 0, 0; i < len(b.sources); i++ {
		s := &b.sources[i]
		if at := old.find(s.key, guess); at >= 0 {
			guess, b.report.Removed = at+1, b.report.Removed-1
			if r := old.records.At(at); r.stamp == s.stamp && r.flags != 0 && s.Err == nil {
				s.record, s.kept, renumbered[at] = r, true, int64(i)
			}
		}
	}
	return renumbered
}

// keepShards decides which files and shards of the old index stay.
func (b *builder) keepShards() {
	old, renumbered := b.old, b.recognise()
	var total int64
	for i, name := range old.shards {
		s := plannedShard{name, old.sums[i].bytes, slices.Clone(old.piecesOf(i)), true}
		for j, p := range s.pieces {
			if p.file != dead {
				s.pieces[j].file = renumbered[p.file]
			}
		}
		b.shards, total = append(b.shards, s), total+s.bytes
	}

	isSmall := func(s plannedShard) bool { return s.bytes <= min(total/8, b.capacity()/4) }
	small := len(b.shards) - len(slices.DeleteFunc(slices.Clone(b.shards), isSmall))
	b.dropShards(func(s plannedShard) bool { return small >= tooManySmall && isSmall(s) || !b.isReadable(s) })
	// Dropping a shard frees its files, whose pieces in other shards are then dead too.
	for again := true; again; {
		again = b.dropShards(b.isWasteful)
	}
	for _, s := range b.shards {
		for j, p := range s.pieces {
			if p.file != dead && !b.sources[p.file].kept {
				s.pieces[j].file = dead
			}
		}
	}
}

func (b *builder) isReadable(s plannedShard) bool {
	f, err := container.Inspect(filepath.Join(b.dir, s.name))
	if _ = f.Close(); err != nil {
		b.note(err.Error() + "; building it anew")
	}
	return err == nil
}

func (b *builder) isWasteful(s plannedShard) bool {
	var alive int64
	for _, p := range s.pieces {
		if p.file != dead && b.sources[p.file].kept && b.sources[p.file].flags&isIndexed != 0 {
			alive += p.size + 1
		} else if b.Counts != 0 && p.size > 0 {
			return true // a counter cannot leave anything out
		}
	}
	return alive == 0 || float64(alive) < leastAlive*float64(s.bytes)
}

func (b *builder) dropShards(drop func(plannedShard) bool) (dropped bool) {
	b.shards = slices.DeleteFunc(b.shards, func(s plannedShard) bool {
		if !drop(s) {
			return false
		}
		for _, p := range s.pieces {
			if dropped = true; p.file != dead {
				b.sources[p.file].kept, b.sources[p.file].flags = false, 0
			}
		}
		return true
	})
	return dropped
}
