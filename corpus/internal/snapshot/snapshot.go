// Package snapshot keeps the list of the files at some paths in memory, with their stamps, so that a
// search need not walk the folders. Whoever watches the files says which paths have changed, and only
// those are looked at again.
//
// A snapshot may be paired with an index. A file counts as indexed only if both have the same stamp for
// it, so any snapshot can be paired with any index, whichever of them is older.
package snapshot

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/decode"
)

// Options are those of corpus.SnapshotOptions.
type Options struct {
	Paths    []string
	Files    source.Options
	IndexDir string
	Watch    func(realPath string)
}

// A Snapshot is immutable, and safe for concurrent use.
type Snapshot struct {
	Options
	Index *index.Index // nil if it has none

	trees  []*tree // by path
	inputs inputs
}

// A tree is the files at one of the paths.
type tree struct {
	path  string
	key   string  // its real path, as in an index
	files []*File // in the order of a walk
	pairing
}

// A File is a regular file, or a path that could not be read.
type File struct {
	walk.Entry
	stamp rawfile.Stamp
	below string // what follows the tree's key in the file's own: "" or "/a/b"
}

var errStream = errors.New("not a regular file or a folder")

// Take lists the files.
func Take(ctx context.Context, opt Options) (*Snapshot, error) {
	if slices.Contains(opt.Paths, decode.Stdin) {
		return nil, decode.Blame(decode.Stdin, errStream)
	}
	err := opt.Files.Check()
	if err != nil {
		return nil, err
	}
	return (&Snapshot{Options: opt}).Refresh(ctx)
}

// Len returns the number of files.
func (s *Snapshot) Len() (n int) {
	for _, t := range s.trees {
		n += len(t.files)
	}
	return n
}

// below returns what follows the tree's key in that of a path that starts with the tree's path.
func (t *tree) below(path string) string {
	if t.path == "" && path == "." { // the walk's name for the current folder
		return ""
	}
	return index.EntryKey("", t.path, path)
}

// span returns the positions, among files in order, of those at or below a place.
func span(files []*File, place string) (from, to int) {
	from = sort.Search(len(files), func(i int) bool { return index.CompareKeys(files[i].below, place) >= 0 })
	inside := sort.Search(len(files)-from, func(i int) bool { return !isAtOrBelow(place, files[from+i].below) })
	return from, from + inside
}

func isAtOrBelow(folder, place string) bool {
	_, ok := index.Below(folder, place)
	return ok
}

// find returns the file whose path is spelt exactly so. Nothing is resolved, so ".." leads nowhere.
func (s *Snapshot) find(path string) (*tree, *File) {
	for _, t := range s.trees {
		if !strings.HasPrefix(path, t.path) {
			continue
		}
		from, to := span(t.files, t.below(path))
		if from < to && t.files[from].Path == path && t.files[from].Err == nil {
			return t, t.files[from]
		}
	}
	return nil, nil
}

// isGone reports whether the walk found a file that was no longer there a moment later.
func (f *File) isGone() bool { return !f.Named && errors.Is(f.Err, fs.ErrNotExist) }

func areSame(some, others []*File) bool {
	return slices.EqualFunc(some, others, func(f, g *File) bool {
		return f.Path == g.Path && f.stamp == g.stamp && (f.Err == nil) == (g.Err == nil)
	})
}

// relative returns the path from the tree's folder to the file.
func (f *File) relative() string { return filepath.FromSlash(strings.TrimPrefix(f.below, "/")) }
