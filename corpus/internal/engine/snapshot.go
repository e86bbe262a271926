package engine

import (
	"iter"
	"maps"
	"slices"

	"github.com/approx/approx/corpus/internal/snapshot"
	"github.com/approx/approx/corpus/internal/walk"
)

// Recall is Walk for the files of a snapshot that a filter lets through.
func Recall(s *snapshot.Snapshot, filter *walk.Options) iter.Seq[File] {
	return func(yield func(File) bool) {
		for f := range s.All(filter) {
			if !yield(File{Entry: f.Entry}) {
				return
			}
		}
	}
}

// recall lets the snapshot stand in for the walk. Like filesToRead, it yields some file if there is any.
func (p *Places) recall(yield func(File) bool) {
	all := p.Snapshot.All(&p.Files.Options)
	wanted := all
	if p.OnlyMatching && len(p.whole) == 0 { // beside the scan of a shard, passing over the others costs nothing
		wanted = p.Snapshot.Proposed(&p.Files.Options, slices.Collect(maps.Keys(p.regions)))
	}
	foundAny := false
	for f, number := range wanted {
		foundAny = true
		if !yield(p.recalled(f, number)) {
			return
		}
	}
	if foundAny {
		return
	}
	for f, number := range all {
		yield(p.recalled(f, number))
		return
	}
}

// AreFew reports whether there is so little to read that waking a second core would take longer. Without a
// snapshot that cannot be known, since any file may have changed.
func (p *Places) AreFew() bool {
	const fewChunks, fewBytes = 64, 256 << 10
	return p.Snapshot != nil && len(p.whole) == 0 && p.chunks <= fewChunks && p.Snapshot.ToScan() <= fewBytes
}

func (p *Places) recalled(f *snapshot.File, number int) File {
	if number == snapshot.NotIndexed {
		return File{Entry: f.Entry, changed: true}
	}
	return File{Entry: f.Entry, Listed: true, number: number, record: p.Snapshot.Index.Records.At(number)}
}
