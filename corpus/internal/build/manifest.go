package build

import (
	"errors"
	"math"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// writeManifest replaces the old index by the new one, in one step.
func (b *builder) writeManifest() error {
	m := b.settings()
	b.watcher.Store(&m)
	err := b.complete(&m)
	if err != nil {
		return err
	}
	return m.Save(b.dir)
}

// settings returns a manifest of no files, with the paths and options of the build.
func (b *builder) settings() index.Manifest {
	return index.Manifest{Base: b.old.Base, Roots: b.roots, Files: b.Files, ErrorTrees: b.ErrorTrees, Counts: b.Counts}
}

// complete puts the files and shards into a manifest, and reports on them.
func (b *builder) complete(m *index.Manifest) error {
	b.listFiles(m)
	if int64(m.Keys.Len()) > math.MaxUint32 {
		return errors.New("the paths of the files take more than 4 GB, which is too many for one index")
	}
	b.listShards(m)
	b.warnOfNewFiles()
	b.completeReport()
	return nil
}

// listFiles lays the keys end to end. Each record says where its key starts, and so where the one
// before it ends, which is why one more record follows the last.
func (b *builder) listFiles(m *index.Manifest) {
	var keys []byte
	var records []index.Record
	for number, f := range b.files {
		f.Key = uint32(len(keys))
		keys = append(keys, f.key...)
		records = append(records, f.Record)
		if !f.Flags.Has(index.Indexed) || f.Flags.Warnings() != 0 {
			m.Unindexed = append(m.Unindexed, uint32(number))
		}
	}
	records = append(records, index.Record{Key: uint32(len(keys))})
	m.Keys = container.Of(keys)
	m.Records = container.Of(records)
}

// listShards lays the pieces end to end in the same way. A piece is dead if its file is gone, or if
// another piece of that file could not be read.
func (b *builder) listShards(m *index.Manifest) {
	var pieces []index.Piece
	for _, s := range b.shards {
		sum := index.ShardSum{FirstPiece: int64(len(pieces)), Bytes: s.bytes}
		for _, p := range s.pieces {
			if p.File != index.Dead && b.files[p.File].Flags.Has(index.Indexed) {
				sum.Live += p.Size
				sum.LiveFiles++
			} else {
				p.File = index.Dead
			}
			pieces = append(pieces, p)
		}
		m.ShardNames = append(m.ShardNames, s.name)
		m.Sums = append(m.Sums, sum)
	}
	m.Sums = append(m.Sums, index.ShardSum{FirstPiece: int64(len(pieces))})
	m.Pieces = container.Of(pieces)
}

// warnOfNewFiles gives each kind of warning once, for the first text file just read that earns it.
func (b *builder) warnOfNewFiles() {
	var given decode.Warnings
	for _, f := range b.files {
		fresh := f.Flags.Warnings() &^ given
		if fresh != 0 && !f.kept && !f.Flags.Has(index.Binary) {
			given |= fresh
			b.note(fresh.About(f.Path))
		}
	}
}

func (b *builder) completeReport() {
	b.report.Shards = len(b.shards)
	for _, f := range b.files {
		switch {
		case !f.Flags.Has(index.Indexed):
			b.report.Skipped = append(b.report.Skipped, f.Entry)
		case f.kept:
			b.report.Kept++
		default:
			b.report.Indexed++
			b.report.Bytes += f.size()
		}
	}
}
