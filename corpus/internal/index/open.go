package index

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/memory"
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
	shardFiles []*shardFile
	keeps      bool  // false if each search opens the shards anew
	tooLarge   error // why it does not keep them, if it was opened to
}

// A shardFile is shared by an index and those that it was reopened as. The last of them closes it.
type shardFile struct {
	*container.File
	users atomic.Int32
	kept  atomic.Pointer[shard.Shard] // nil unless they keep what has been read

	load    sync.Once
	loadErr error
}

// A Use says what an index is opened for.
type Use int

// The uses.
const (
	OneSearch    Use = iota // read as little as possible, and keep nothing
	ManySearches            // read and check all keys and records, and keep what has been read of the shards
	Updating                // read all of the manifest, and open no shard
)

// Empty returns an index of no files, for the folder dir, which must exist.
func Empty(dir string) (*Index, error) {
	place, err := RealPath(dir)
	home := place[:max(strings.LastIndexByte(place, '/'), 0)]
	return &Index{Manifest: Manifest{Base: home}, Dir: dir, home: home}, err
}

// Open opens the index in a folder.
func Open(dir string, use Use) (*Index, error) { return openSharing(dir, use, new(Index)) }

// Reopen opens the folder again, for many searches. A shard's name is never used twice, so those that x
// has open are shared with it.
func (x *Index) Reopen() (*Index, error) { return openSharing(x.Dir, ManySearches, x) }

func openSharing(dir string, use Use, earlier *Index) (x *Index, err error) {
	err = indexdir.Read(dir, func() (err error) {
		x, err = Empty(dir)
		if err == nil {
			err = x.open(use, earlier)
		}
		if err != nil {
			x.Close()
		}
		return err
	})
	return x, err
}

func (x *Index) open(use Use, earlier *Index) (err error) {
	x.File, err = container.Open(indexdir.Manifest(x.Dir), format, func(c container.Codec) {
		if use != OneSearch {
			c = c.Whole()
		}
		x.parts(c)
		if use == ManySearches {
			x.checkKeys()
		}
	})
	if err != nil || use == Updating {
		return err
	}
	var size int64
	for _, name := range x.ShardNames {
		file, err := x.openShardFile(name, use, earlier)
		if err != nil {
			return err
		}
		file.users.Add(1)
		x.shardFiles = append(x.shardFiles, file)
		size += file.Size
	}
	if use == ManySearches {
		// What is kept is never given back, so an index that does not fit is read anew by each search.
		// Half as much again has to stay free, for the searches themselves and for updates.
		x.tooLarge = memory.Check("keeping the index", (size-earlier.keptSize())*3/2)
		x.keeps = x.tooLarge == nil
	}
	return nil
}

func (x *Index) openShardFile(name string, use Use, earlier *Index) (*shardFile, error) {
	number := slices.Index(earlier.ShardNames, name)
	if number >= 0 && earlier.shardFiles != nil {
		return earlier.shardFiles[number], nil
	}
	file, err := container.Inspect(filepath.Join(x.Dir, name))
	if err != nil || use != ManySearches {
		return &shardFile{File: file}, err
	}
	kept, err := shard.Open(file, container.EagerMissCost)
	if err != nil {
		_ = file.Close()
	}
	shared := &shardFile{File: file}
	shared.kept.Store(kept)
	return shared, err
}

// Load reads all shards of an index for ManySearches into memory. Searches may run meanwhile.
func (x *Index) Load(ctx context.Context) error {
	if x.tooLarge != nil {
		return x.tooLarge
	}
	for _, file := range x.shardFiles {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		file.load.Do(func() {
			var loaded *shard.Shard
			loaded, file.loadErr = shard.Load(file.File)
			if file.loadErr == nil {
				file.kept.Store(loaded)
			}
		})
		if file.loadErr != nil {
			return file.loadErr
		}
	}
	return nil
}

// keptSize returns the most memory that the index may come to hold.
func (x *Index) keptSize() (size int64) {
	for _, file := range x.shardFiles {
		if x.keeps {
			size += file.Size
		}
	}
	return size
}

// Shards returns the shards, in a slice that is the caller's. Unless the index keeps them, what one
// has loaded is freed when the caller lets go of it.
func (x *Index) Shards() (shards []*shard.Shard, err error) {
	for _, file := range x.shardFiles {
		s := file.kept.Load()
		if !x.keeps {
			s, err = shard.Open(file.File, container.TrueMissCost)
		}
		if err != nil {
			return nil, err
		}
		shards = append(shards, s)
	}
	return shards, nil
}

// WithFilesLoaded returns the index with its keys and records in memory, and checked. Reading those
// is then fastest, and cannot fail.
func (x *Index) WithFilesLoaded() *Index {
	x.checkKeys()
	loaded := *x
	loaded.Keys = container.Of(x.Keys.All())
	loaded.Records = container.Of(x.Records.All())
	return &loaded
}

func (x *Index) hasMoved() bool { return x.home != x.Base }

// Close releases the files. They were only read, so nothing can be lost.
func (x *Index) Close() {
	_ = x.File.Close()
	for _, file := range x.shardFiles {
		if file.users.Add(-1) == 0 {
			_ = file.Close()
		}
	}
	x.shardFiles = nil // closing twice must not take them from another index
}
