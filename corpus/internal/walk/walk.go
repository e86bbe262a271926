// Package walk lists the files to search, in path order, by ripgrep's rules: it leaves out hidden and
// ignored entries, and follows no symbolic link within a folder unless it is asked to.
package walk

import (
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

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
		w := walker{Options: o, globs: newGlobs(o.Globs), ahead: make(chan struct{}, max(o.Threads-1, 0)*4)}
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
	globs globs
	ahead chan struct{} // holds a token for each folder being listed ahead of its turn
	yield func(Entry) bool
}

// root walks one of the given paths. Like visit, it returns false once the caller wants no more.
func (w *walker) root(path string) bool {
	if path == decode.Stdin {
		return w.yield(Entry{Path: path, Named: true, Stream: true})
	}
	info, err := os.Stat(orDot(path))
	switch {
	case err != nil:
		return w.yield(Entry{Path: path, Named: true, Err: err})
	case !info.IsDir():
		return !w.keepsNamedFile(path) || w.yield(Entry{Path: path, Named: true, Stream: !info.Mode().IsRegular()})
	case !w.keepsNamedFolder(path), w.MaxDepth < 0:
		return true
	}
	root := &folder{path: path, info: info}
	if !w.NoIgnore {
		root.place, root.rules = w.rulesAbove(orDot(path))
	}
	return w.visit(root)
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
	path  string
	place string // its absolute path, with slashes and one at the end
	depth int    // 0 for one that was given
	rules *rules

	// To tell a loop, when links are followed:
	parent *folder
	info   fs.FileInfo

	listed   chan struct{} // nil unless it is listed ahead
	children []child
}

// A child is a folder if it has one, and otherwise an entry to yield.
type child struct {
	Entry
	folder *folder
}

func (f *folder) fail(path string, err error) {
	f.children = append(f.children, child{Entry: Entry{Path: path, Err: err}})
}

// visit yields the files below a folder. Meanwhile other goroutines list the folders that come next.
func (w *walker) visit(f *folder) bool {
	if f.listed == nil {
		w.list(f)
	} else {
		<-f.listed
		<-w.ahead
	}
	children := f.children
	f.children = nil
	offered := 0 // the children before this one have had their chance to be listed ahead
	for i, c := range children {
		offered = max(offered, i+1)
		for offered < len(children) && w.listAhead(children[offered].folder) {
			offered++
		}
		if !w.visitChild(c) {
			return false
		}
	}
	return true
}

func (w *walker) visitChild(c child) bool {
	if c.folder != nil {
		return w.visit(c.folder)
	}
	return w.yield(c.Entry)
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

// list fills in a folder's children.
func (w *walker) list(f *folder) {
	if w.Enter != nil {
		w.Enter(f.path)
	} else {
		w.watch(orDot(f.path), false)
	}
	entries, err := os.ReadDir(orDot(f.path))
	f.children = make([]child, 0, len(entries))
	if err != nil {
		f.fail(orDot(f.path), err)
	}
	if !w.NoIgnore {
		has := func(name string) bool {
			_, found := slices.BinarySearchFunc(entries, name, func(e fs.DirEntry, name string) int {
				return strings.Compare(e.Name(), name)
			})
			return found
		}
		f.rules = w.enter(f.rules, f.path, f.place, has, f.fail)
	}
	for _, e := range entries {
		w.add(f, e)
	}
}

var errLoop = errors.New("this link leads to a folder that it lies in")

// add makes an entry of a folder one of its children, unless the options leave it out.
func (w *walker) add(f *folder, e fs.DirEntry) {
	name := e.Name()
	path := Join(f.path, name)
	if w.Only != nil && !w.Only(path) {
		return
	}
	kind := e.Type()
	var info fs.FileInfo
	var err error
	if w.Follow && !kind.IsRegular() {
		info, err = os.Stat(path)
		if err == nil {
			kind = info.Mode()
		}
	}
	switch {
	case !w.keeps(f, path, name, kind.IsDir()):
	case err != nil:
		f.fail(path, err)
	case kind.IsRegular():
		f.children = append(f.children, child{Entry: Entry{Path: path}})
	case !kind.IsDir(), f.depth+1 == w.MaxDepth:
	case w.Follow && f.liesIn(info):
		f.fail(path, errLoop)
	default:
		inner := &folder{path: path, place: f.place + name + "/", depth: f.depth + 1, rules: f.rules, parent: f, info: info}
		f.children = append(f.children, child{folder: inner})
	}
}

func (f *folder) liesIn(other fs.FileInfo) bool {
	for ; f != nil; f = f.parent {
		if os.SameFile(f.info, other) {
			return true
		}
	}
	return false
}

// keeps applies all rules to an entry of a folder. Globs outrank ignore files, which outrank types.
// What any of them asks for is taken even if it is hidden.
func (w *walker) keeps(f *folder, path, name string, isDir bool) bool {
	if !w.passesFilters(path, name, isDir) {
		return false
	}
	if byGlobs := w.globs.decide(path, name, isDir); byGlobs != undecided {
		return byGlobs == wanted
	}
	byRules := f.rules.decide(f.place, name, isDir)
	byType := w.decideByType(name, isDir)
	if byRules == ignored || byType == ignored {
		return false
	}
	return name[0] != '.' || w.Hidden || byRules == wanted || byType == wanted
}
