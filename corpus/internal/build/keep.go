package build

import (
	"path/filepath"
	"slices"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/shard"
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
	renumbered = slices.Repeat([]int64{index.Dead}, b.old.Len())
	b.report.Removed = b.old.Len()
	guess := 0
	for i := range b.files {
		f := &b.files[i]
		number, known := b.old.Find(f.key, guess)
		if !known {
			continue
		}
		guess = number + 1
		b.report.Removed--
		record := b.old.Records.At(number)
		if record.Stamp == f.Stamp && record.Flags != 0 && f.Err == nil {
			f.Record = record
			f.kept = true
			renumbered[number] = int64(i)
		}
	}
	return renumbered
}

// keepShards decides which files and shards of the old index stay.
func (b *builder) keepShards() {
	b.takeOverShards(b.recognise())
	b.dropSmallShards()
	b.dropUnusableShards()
	// Dropping a shard frees its files, whose pieces in other shards are then dead too.
	for dropped := true; dropped; {
		dropped = b.dropShards(b.isWasteful)
	}
	for _, s := range b.shards {
		for i, p := range s.pieces {
			if p.File != index.Dead && !b.files[p.File].kept {
				s.pieces[i].File = index.Dead
			}
		}
	}
}

// takeOverShards plans all the old shards, with their files' new numbers.
func (b *builder) takeOverShards(renumbered []int64) {
	for number, name := range b.old.ShardNames {
		s := plannedShard{name: name, bytes: b.old.Sums[number].Bytes}
		for i := range b.old.PieceCount(number) {
			p := b.old.Piece(number, i)
			if p.File != index.Dead {
				p.File = renumbered[p.File]
			}
			s.pieces = append(s.pieces, p)
		}
		b.shards = append(b.shards, s)
	}
}

func (b *builder) dropSmallShards() {
	var total int64
	for _, s := range b.shards {
		total += s.bytes
	}
	isSmall := func(s plannedShard) bool { return s.bytes <= min(total/8, b.capacity()/4) }
	small := 0
	for _, s := range b.shards {
		if isSmall(s) {
			small++
		}
	}
	if small >= tooManySmall {
		b.dropShards(isSmall)
	}
}

// dropUnusableShards drops those that cannot be read, and those of an older version.
func (b *builder) dropUnusableShards() {
	anyOutdated := false
	b.dropShards(func(s plannedShard) bool {
		isCurrent, err := b.checkShard(s.name)
		if err != nil {
			b.note(err.Error() + "; building it anew")
			return true
		}
		anyOutdated = anyOutdated || !isCurrent
		return !isCurrent
	})
	if anyOutdated {
		b.note(b.dir + ": upgrading the index to the current version")
	}
}

func (b *builder) checkShard(name string) (isCurrent bool, err error) {
	file, err := container.Inspect(filepath.Join(b.dir, name))
	if err != nil {
		return false, err
	}
	defer file.Close()
	if b.tuning.FindDamage && b.ctx.Err() == nil {
		err = file.Verify()
	}
	return shard.IsCurrent(file), err
}

func (b *builder) isWasteful(s plannedShard) bool {
	var alive int64
	for _, p := range s.pieces {
		if p.File != index.Dead && b.files[p.File].kept && b.files[p.File].Flags.Has(index.Indexed) {
			alive += p.Size + 1
		} else if b.Counts != index.NoCounts && p.Size > 0 {
			return true // a counter cannot leave anything out
		}
	}
	return alive == 0 || float64(alive) < leastAlive*float64(s.bytes)
}

// dropShards takes some shards out of the plan, so that their files are read again.
func (b *builder) dropShards(drop func(plannedShard) bool) (anyDropped bool) {
	b.shards = slices.DeleteFunc(b.shards, func(s plannedShard) bool {
		if !drop(s) {
			return false
		}
		anyDropped = true
		for _, p := range s.pieces {
			if p.File != index.Dead {
				b.files[p.File].kept = false
				b.files[p.File].Flags = 0
			}
		}
		return true
	})
	return anyDropped
}
