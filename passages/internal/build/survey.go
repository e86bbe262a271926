package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/index"
	"github.com/approx/approx/passages/internal/spool"
)

// A file is one that the index is to hold.
type file struct {
	documents.File
	shown  string // its path in results, which starts as its root was spelt
	root   int
	kept   []int // the places of its old entries, if they stay
	isGone bool  // with all of its root, so the index has the only copy
}

func pathsOf(files []file) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range files {
			if !yield(files[i].Path) {
				return
			}
		}
	}
}

// checkPaths makes sure that a slip on the command line creates and changes nothing.
func checkPaths(dir string, paths []string) error {
	_, err := os.Stat(indexdir.Manifest(dir))
	if len(paths) == 0 && err != nil {
		return errNoPaths
	}
	for _, path := range paths {
		err := documents.Stat(path).Err
		if err != nil {
			return decode.Blame(path, err)
		}
	}
	return nil
}

var errNoPaths = errors.New("there is nothing to index: give a path")

// A surveyor lists the files below old roots and new ones.
type surveyor struct {
	*builder
	old   *index.Manifest
	base  string          // the index's folder, from the top and without links
	given map[int]bool    // the roots that are among the paths
	seen  map[string]bool // files, by their paths from the top
}

// survey sets the roots, and returns their files in order.
func (b *builder) survey(ctx context.Context, old *index.Manifest, paths []string) (files []file, err error) {
	s := surveyor{builder: b, old: old, base: realPath(b.dir), given: map[int]bool{}, seen: map[string]bool{}}
	b.Roots = slices.Clone(old.Roots)
	for _, path := range paths {
		s.addRoot(path)
	}
	if len(b.Roots) == 0 {
		return nil, errNoPaths
	}
	oldFiles := s.oldFiles()
	for root := range b.Roots {
		found, err := s.list(ctx, root)
		if err != nil {
			return nil, err
		}
		files = append(files, s.compare(root, found, oldFiles[root])...)
	}
	return files, nil
}

// realPath resolves as much of a path as there is.
func realPath(path string) string {
	path, _ = filepath.Abs(path) // without a current folder, opening anything fails
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil && filepath.Dir(path) != path {
		return filepath.Join(realPath(filepath.Dir(path)), filepath.Base(path))
	}
	return cmp.Or(resolved, path)
}

// location returns the path from the top to a root.
func (s *surveyor) location(root index.Root) string {
	if filepath.IsAbs(string(root.Place)) {
		return string(root.Place)
	}
	return filepath.Join(s.base, string(root.Place))
}

// addRoot adds a path to the roots, or renews the one that it is. That keeps its filters unless there are new ones.
func (s *surveyor) addRoot(path string) {
	choice := s.Reading.Files
	root := index.Root{
		Path: spool.Text(path), Hidden: choice.Hidden, Filters: choice.Filters, ExcludeDirs: choice.ExcludeDirs,
	}
	if !documents.Stat(path).Stream || isFolder(path) {
		location := realPath(path)
		place, _ := filepath.Rel(s.base, location) // there is none to another drive
		root.Place = spool.Text(cmp.Or(place, location))
	}
	number := slices.IndexFunc(s.Roots, func(known index.Root) bool {
		if known.Place == "" || root.Place == "" {
			return false
		}
		if known.Path == root.Path && documents.Stat(s.location(known)).Err != nil { // it has moved, or the index has
			return true
		}
		return known.Place == root.Place
	})
	switch {
	case number < 0:
		number = len(s.Roots)
		s.Roots = append(s.Roots, root)
	case root.Hidden || len(root.Filters)+len(root.ExcludeDirs) > 0:
		s.Roots[number] = root
	default:
		s.Roots[number].Path = root.Path
		s.Roots[number].Place = root.Place
	}
	s.given[number] = true
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// below returns the part of a file's path that follows its root, which is empty for the root itself.
func below(root, path string) string {
	return strings.TrimPrefix(strings.TrimPrefix(path, root), string(filepath.Separator))
}

// join undoes below.
func join(root, rest string) string {
	if rest == "" || root == "" || os.IsPathSeparator(root[len(root)-1]) {
		return root + rest
	}
	return root + string(filepath.Separator) + rest
}

// oldFiles returns those of each root, as if all were gone.
func (s *surveyor) oldFiles() map[int][]file {
	byRoot := map[int][]file{}
	for place, entry := range s.old.Entries {
		root := int(entry.Root)
		tally := &s.old.Tallies[place]
		if tally.From == 0 || len(byRoot[root]) == 0 {
			shown := join(string(s.Roots[root].Path), below(string(s.old.Roots[root].Path), tally.Path))
			byRoot[root] = append(byRoot[root], file{shown: shown, root: root, isGone: true})
		}
		f := &byRoot[root][len(byRoot[root])-1]
		f.kept = append(f.kept, place)
	}
	return byRoot
}

// list returns the files that are now below a root, apart from those of the index itself.
func (s *surveyor) list(ctx context.Context, number int) (files []file, err error) {
	root := s.Roots[number]
	location := s.location(root)
	from := string(root.Path)
	if !s.given[number] {
		from = location
		if root.Place == "" || documents.Stat(from).Err != nil {
			return nil, nil
		}
	}
	reading := s.Reading
	reading.Files.Hidden = root.Hidden
	reading.Files.Filters = root.Filters
	reading.Files.ExcludeDirs = root.ExcludeDirs
	listed, err := reading.List(ctx, []string{from})
	for _, f := range listed {
		rest := below(from, f.Path)
		if root.Place == "" || !strings.HasPrefix(join(location, rest), s.base+string(filepath.Separator)) {
			files = append(files, file{File: f, shown: join(string(root.Path), rest), root: number})
		}
	}
	return files, err
}

// compare returns the files that the index is to hold of a root, with the old entries that can stay.
func (s *surveyor) compare(number int, found, old []file) (files []file) {
	root := s.Roots[number]
	if len(found) == 0 { // as if its disk is not mounted
		if len(old) > 0 && root.Place != "" {
			s.Notes = append(s.Notes, fmt.Sprintf("%s is gone or empty; the index keeps its %s until --rebuild",
				root.Path, show.Count(len(old), "file")))
		}
		return old
	}
	oldEntries := make(map[string][]int, len(old))
	for _, f := range old {
		oldEntries[f.shown] = f.kept
	}
	for _, f := range found {
		location := join(s.location(root), below(string(root.Path), f.shown))
		if s.seen[location] && !f.Stream { // below an earlier root too
			continue
		}
		s.seen[location] = true
		if s.isUnchanged(&f, oldEntries[f.shown]) {
			f.kept = oldEntries[f.shown]
		}
		delete(oldEntries, f.shown)
		files = append(files, f)
	}
	s.Removed += len(oldEntries)
	return files
}

// isUnchanged reports whether a file's old entries can stay. One that could not be read at all is tried again.
func (s *surveyor) isUnchanged(f *file, places []int) bool {
	isStale := func(place int) bool {
		entry := s.old.Entries[place]
		tally := &s.old.Tallies[place]
		return entry.Size != f.Size || entry.Time != f.Time || tally.Failed() && tally.Bytes == 0
	}
	return len(places) > 0 && f.Err == nil && !slices.ContainsFunc(places, isStale)
}
