// Package walk lists the files to search, in path order, by ripgrep's rules: it
// leaves out hidden and ignored entries and follows no symbolic link within a folder.
package walk

import (
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/approx/approx/internal/text/decode"
)

// A Filter includes or excludes the files whose name matches a glob.
type Filter struct {
	Glob    string
	Exclude bool
}

// Options choose the files.
type Options struct {
	Hidden, NoIgnore bool
	// The last filter that matches decides. If none does, a file is left out only if
	// the first filter is one that includes.
	Filters     []Filter
	ExcludeDirs []string
	Threads     int
	// Watch, if set, is told of each path that the listing depends on, before that is read. For some
	// it matters only whether they are there. It is called concurrently.
	Watch func(path string, presenceOnly bool)
}

// Check reports a malformed glob.
func (o *Options) Check() error {
	globs := slices.Clone(o.ExcludeDirs)
	for _, f := range o.Filters {
		globs = append(globs, f.Glob)
	}
	for _, glob := range globs {
		if !doublestar.ValidatePattern(glob) {
			return fmt.Errorf("malformed glob %q", glob)
		}
	}
	return nil
}

// An Entry is a file, or a path that could not be read.
type Entry struct {
	Path   string
	Root   int  // which of the given paths led to it
	Named  bool // it was given, not found in a folder
	Stream bool // it is no regular file, so it can be read only once
	Err    error
}

// Files yields each of paths that is a file and the files below each that is a folder.
// The path "" is the current folder, without "./" in front of its files.
func (o *Options) Files(paths []string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		w := walker{o, make(chan struct{}, max(o.Threads-1, 0)*4), yield}
		for root, path := range paths {
			w.yield = func(e Entry) bool {
				e.Root = root
				return yield(e)
			}
			if !w.root(path) {
				return
			}
		}
	}
}

type walker struct {
	*Options
	ahead chan struct{} // holds a token for each folder being listed ahead of its turn
	yield func(Entry) bool
}

func (w *walker) root(path string) bool {
	if path == decode.Stdin {
		return w.yield(Entry{Path: path, Named: true, Stream: true})
	}
	switch info, err := os.Stat(orDot(path)); {
	case err != nil:
		return w.yield(Entry{Path: path, Named: true, Err: err})
	case !info.IsDir():
		return !w.keepsFile(path) || w.yield(Entry{Path: path, Named: true, Stream: !info.Mode().IsRegular()})
	case path != "" && !w.keepsDir(filepath.Clean(path)):
		return true
	}
	root := &folder{path: path}
	if !w.NoIgnore {
		root.place, root.rules = w.rulesAbove(orDot(path))
	}
	return w.visit(root)
}

func (o *Options) watch(path string, presenceOnly bool) {
	if o.Watch != nil {
		o.Watch(path, presenceOnly)
	}
}

func orDot(path string) string {
	if path == "" {
		return "."
	}
	return path
}

// Join adds a name to a folder's path and keeps the way that the path was spelt.
func Join(folder, name string) string {
	if folder == "" || os.IsPathSeparator(folder[len(folder)-1]) {
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

type folder struct {
	path     string
	place    string // its absolute path, with slashes and one at the end
	rules    *rules
	listed   chan struct{} // nil unless it is listed ahead
	children []child
}

type child struct {
	Entry
	folder *folder
}

func (w *walker) visit(f *folder) bool {
	if f.listed == nil {
		w.list(f)
	} else {
		<-f.listed
		<-w.ahead
	}
	children, offered := f.children, 0
	f.children = nil
	for i, c := range children {
		for offered = max(offered, i+1); offered < len(children) && w.listAhead(children[offered].folder); {
			offered++
		}
		if c.folder != nil && !w.visit(c.folder) || c.folder == nil && !w.yield(c.Entry) {
			return false
		}
	}
	return true
}

// listAhead starts to list f, if it is a folder. It returns false if too many are under way.
func (w *walker) listAhead(f *folder) bool {
	if f == nil {
		return true
	}
	select {
	case w.ahead <- struct{}{}:
		f.listed = make(chan struct{})
		go func() {
			defer close(f.listed)
			w.list(f)
		}()
		return true
	default:
		return false
	}
}

func (w *walker) list(f *folder) {
	w.watch(orDot(f.path), false)
	entries, err := os.ReadDir(orDot(f.path))
	f.children = make([]child, 0, len(entries))
	fail := func(path string, err error) {
		f.children = append(f.children, child{Entry: Entry{Path: path, Err: err}})
	}
	if err != nil {
		fail(orDot(f.path), err)
	}
	if !w.NoIgnore {
		f.rules = w.enter(f.rules, f.path, f.place, func(name string) bool {
			_, found := slices.BinarySearchFunc(entries, name, func(e fs.DirEntry, name string) int { return strings.Compare(e.Name(), name) })
			return found
		}, fail)
	}
	for _, e := range entries {
		name := e.Name()
		verdict := f.rules.judge(f.place, name, e.IsDir())
		switch {
		case verdict == ignored, verdict != wanted && name[0] == '.' && !w.Hidden:
		case e.IsDir() && w.keepsDir(name):
			f.children = append(f.children, child{folder: &folder{path: Join(f.path, name), place: f.place + name + "/", rules: f.rules}})
		case e.Type().IsRegular() && w.keepsFile(name):
			f.children = append(f.children, child{Entry: Entry{Path: Join(f.path, name)}})
		}
	}
}

// Keeps reports whether the options' rules for names let through a file that lies at a relative
// path, with slashes, below the folder root. It does not look at ignore files.
func (o *Options) Keeps(root, relative string) bool {
	if len(o.Filters)+len(o.ExcludeDirs) == 0 {
		return true
	}
	folders, name := path.Split(relative)
	for folder := range strings.SplitSeq(strings.TrimSuffix(folders, "/"), "/") {
		if folder != "" && !o.keepsDir(folder) {
			return false
		}
	}
	return o.keepsFile(name) && (root == "" || o.keepsDir(filepath.Clean(root)))
}

func (o *Options) keepsFile(path string) bool {
	for _, f := range slices.Backward(o.Filters) {
		if matchesTail(f.Glob, path) {
			return !f.Exclude
		}
	}
	return len(o.Filters) == 0 || o.Filters[0].Exclude
}

func (o *Options) keepsDir(path string) bool {
	return !slices.ContainsFunc(o.ExcludeDirs, func(glob string) bool { return matchesTail(strings.TrimRight(glob, "/"), path) })
}

// matchesTail reports whether glob matches path, or a part of it that follows a slash.
func matchesTail(glob, path string) bool {
	path = filepath.ToSlash(path)
	for more := true; more; _, path, more = strings.Cut(path, "/") {
		if doublestar.MatchUnvalidated(glob, path) {
			return true
		}
	}
	return false
}
