package index

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// An Index is an open manifest with its shards. It is immutable, and safe for concurrent use. An update
// of the folder does not affect it, since it holds its files open. Close it afterwards.
type Index struct {
	Manifest
	Dir  string
	File *container.File // the manifest's, whose Guard catches a fault in reading it

	home       string // where Base is today
	shardFiles []*container.File
	kept       []*shard.Shard // nil if each search opens the shards anew
}

// A Use says what an index is opened for.
type Use int

// The uses.
const (
	OneSearch    Use = iota // read as little as possible, and keep nothing
	ManySearches            // keep what has been read
	Updating                // read all of the manifest, and open no shard
)

// Empty returns an index of no files, for the folder dir, which must exist.
func Empty(dir string) (*Index, error) {
	place, err := realPath(dir)
	home := place[:max(strings.LastIndexByte(place, '/'), 0)]
	return &Index{Manifest: Manifest{Base: home}, Dir: dir, home: home}, err
}

// Open opens the index in a folder.
func Open(dir string, use Use) (x *Index, err error) {
	err = indexdir.Read(dir, func() (err error) {
		x, err = Empty(dir)
		if err == nil {
			err = x.open(use)
		}
		if err != nil {
			x.Close()
		}
		return err
	})
	return x, err
}

func (x *Index) open(use Use) (err error) {
	x.File, err = container.Open(indexdir.Manifest(x.Dir), format, func(c container.Codec) {
		if use != OneSearch {
			c = c.Whole()
		}
		x.parts(c)
	})
	if err != nil || use == Updating {
		return err
	}
	for _, name := range x.ShardNames {
		file, err := container.Inspect(filepath.Join(x.Dir, name))
		if err != nil {
			return err
		}
		x.shardFiles = append(x.shardFiles, file)
	}
	if use == ManySearches {
		x.kept, err = x.openShards(container.EagerMissCost)
	}
	return err
}

func (x *Index) openShards(cost container.MissCost) (shards []*shard.Shard, err error) {
	for _, file := range x.shardFiles {
		s, err := shard.Open(file, cost)
		if err != nil {
			return nil, err
		}
		shards = append(shards, s)
	}
	return shards, nil
}

// Shards returns the shards, in a slice that is the caller's. Unless the index keeps them, what one
// has loaded is freed when the caller lets go of it.
func (x *Index) Shards() ([]*shard.Shard, error) {
	if x.kept != nil {
		return slices.Clone(x.kept), nil
	}
	return x.openShards(container.TrueMissCost)
}

// WithFilesLoaded returns the index with its keys and records in memory, and checked. Reading those
// is then fastest, and cannot fail.
func (x *Index) WithFilesLoaded() *Index {
	loaded := *x
	keys := x.Keys.All()
	records := x.Records.All()
	for i, r := range records {
		if int(r.Key) > len(keys) || i > 0 && r.Key < records[i-1].Key {
			x.Records.Fault("key")
		}
	}
	loaded.Keys = container.Of(keys)
	loaded.Records = container.Of(records)
	return &loaded
}

func (x *Index) hasMoved() bool { return x.home != x.Base }

// Close releases the files. They were only read, so nothing can be lost.
func (x *Index) Close() {
	_ = x.File.Close()
	for _, file := range x.shardFiles {
		_ = file.Close()
	}
}
