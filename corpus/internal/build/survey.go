package build

import (
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

// survey lists the files, with their stamps.
func (b *builder) survey(given []string) error {
	err := b.Files.Check()
	if err != nil {
		return err
	}
	paths, err := b.chooseRoots(given)
	if err != nil {
		return err
	}
	ownKey, err := b.old.KeyOf(b.dir)
	hasFolder := !errors.Is(err, fs.ErrNotExist) // a plan is made before it is there
	if err != nil && hasFolder {
		return err
	}
	b.watcher.Index = b.old
	walker := b.Files.Options
	walker.Threads = b.Threads
	walker.Watch = b.watcher.Watch

	for files := range parallel.Map(b.Threads, inGroups(walker.Files(paths)), stamped) {
		for _, f := range files {
			f.key = index.EntryKey(b.roots[f.Root], paths[f.Root], f.Path)
			// Of the index's own files, only one is text that a search could match.
			name, isOwn := index.Below(ownKey, f.key)
			if !hasFolder || !isOwn || name == "/"+indexdir.GitIgnore {
				b.files = append(b.files, f)
			}
		}
		err := b.ctx.Err()
		if err != nil {
			return err
		}
	}
	slices.SortStableFunc(b.files, func(f, g file) int { return index.CompareKeys(f.key, g.key) })
	b.files = slices.CompactFunc(b.files, func(f, g file) bool { return f.key == g.key })
	return nil
}

// inGroups yields the entries as files, enough at a time for one job.
func inGroups(entries iter.Seq[walk.Entry]) iter.Seq[[]file] {
	const size = 64
	return func(yield func([]file) bool) {
		var group []file
		for entry := range entries {
			group = append(group, file{Entry: entry})
			if len(group) < size {
				continue
			}
			if !yield(group) {
				return
			}
			group = nil
		}
		yield(group)
	}
}

// stamped fills in the stamps of some files.
func stamped(files []file) []file {
	var opener rawfile.Opener
	defer opener.Close()
	for i := range files {
		f := &files[i]
		if f.Stream {
			f.Err = errors.New("not a regular file")
		} else if f.Err == nil {
			f.Stamp, f.Err = opener.Stamp(f.Path)
		}
	}
	return files
}

// chooseRoots returns the paths to walk: the given ones, and the old ones that are still there.
func (b *builder) chooseRoots(given []string) (paths []string, err error) {
	add := func(path string) error {
		key, err := b.old.KeyOf(path)
		if err == nil && !slices.Contains(b.roots, key) {
			b.roots = append(b.roots, key)
			paths = append(paths, path)
		}
		return err
	}
	for _, path := range given {
		err := add(path)
		if err != nil {
			return nil, decode.Blame(path, err)
		}
	}
	for _, key := range b.old.Roots {
		_ = add(b.old.PathOf(key))
	}
	if len(paths) == 0 && len(b.old.Roots) == 0 {
		return nil, errNoPaths
	}
	return paths, nil
}

// paths yields those of the files.
func (b *builder) paths() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range b.files {
			if !yield(b.files[i].Path) {
				return
			}
		}
	}
}
