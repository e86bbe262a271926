package walk

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A Filter includes or excludes the files that match a glob.
type Filter struct {
	Glob    string
	Exclude bool
}

// Options choose the files.
type Options struct {
	Hidden, NoIgnore bool

	// Filters and ExcludeDirs are those of GNU grep. They apply to given paths too. The last filter
	// that matches decides. If none does, a file is left out only if the first is one that includes.
	Filters     []Filter
	ExcludeDirs []string

	// These are ripgrep's, and apply only within folders.
	Globs           []string // lines as in .gitignore, but a plain one takes and one with ! leaves out
	Types, NotTypes []string // globs for the names of the files to take, and to leave out
	MaxDepth        int      // if not 0, the most levels of folders to enter
	Follow          bool     // follow symbolic links

	Threads int
	// Watch, if set, is told of each path that the listing depends on, before that is read. For some
	// it matters only whether they are there. It is called concurrently.
	Watch func(path string, presenceOnly bool)
	// Enter, if set, is told of the folders in the place of Watch.
	Enter func(folder string)
	// Only, if set, leaves out each entry of a folder for which it returns false. It is called concurrently.
	Only func(path string) bool
}

// Check reports a malformed glob.
func (o *Options) Check() error {
	globs := slices.Concat(o.ExcludeDirs, o.Globs, o.Types, o.NotTypes)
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

func (o *Options) watch(path string, presenceOnly bool) {
	if o.Watch != nil {
		o.Watch(path, presenceOnly)
	}
}

// OnlyNarrows reports whether the options find only files that other options find too, so that
// Keeps can pick them from the other walk's list.
func (o *Options) OnlyNarrows(other *Options) bool {
	if o.Hidden != other.Hidden || o.NoIgnore != other.NoIgnore || o.Follow {
		return false
	}
	takesAll := o.Hidden && o.NoIgnore // then there is nothing that a glob or a type could bring back
	if !takesAll && (newGlobs(o.Globs).anyWanted || len(o.Types) > 0) {
		return false
	}
	if len(other.Filters)+len(other.ExcludeDirs) == 0 {
		return true
	}
	return slices.Equal(o.Filters, other.Filters) && slices.Equal(o.ExcludeDirs, other.ExcludeDirs)
}

// Keeper returns a function that reports whether the options let through a file at a relative path,
// with slashes, below the folder root. It looks neither at ignore files nor at what is hidden.
func (o *Options) Keeper(root string) func(relative string) bool {
	if len(o.Filters)+len(o.ExcludeDirs)+len(o.Globs)+len(o.Types)+len(o.NotTypes) == 0 && o.MaxDepth == 0 {
		return func(string) bool { return true }
	}
	all := *o
	all.Hidden = true
	w := walker{Options: &all, globs: newGlobs(o.Globs)}
	keepsRoot := o.keepsNamedFolder(root)
	return func(relative string) bool {
		names := strings.Split(relative, "/")
		if !keepsRoot || o.MaxDepth != 0 && len(names) > o.MaxDepth {
			return false
		}
		path := root
		for i, name := range names {
			path = Join(path, name)
			if !w.keeps(&folder{}, path, name, i < len(names)-1) {
				return false
			}
		}
		return true
	}
}

// passesFilters applies the filters to an entry of a folder. A glob without a slash is for its name.
func (o *Options) passesFilters(path, name string, isDir bool) bool {
	matches := func(glob string) bool {
		if strings.Contains(glob, "/") {
			return matchesTail(glob, path)
		}
		return doublestar.MatchUnvalidated(glob, name)
	}
	if isDir {
		return !o.excludesFolder(matches)
	}
	return o.includesFile(matches)
}

func (o *Options) keepsNamedFile(path string) bool {
	return o.includesFile(func(glob string) bool { return matchesTail(glob, path) })
}

func (o *Options) keepsNamedFolder(path string) bool {
	return path == "" || !o.excludesFolder(func(glob string) bool { return matchesTail(glob, filepath.Clean(path)) })
}

func (o *Options) includesFile(matches func(glob string) bool) bool {
	for _, f := range slices.Backward(o.Filters) {
		if matches(f.Glob) {
			return !f.Exclude
		}
	}
	return len(o.Filters) == 0 || o.Filters[0].Exclude
}

func (o *Options) excludesFolder(matches func(glob string) bool) bool {
	return slices.ContainsFunc(o.ExcludeDirs, func(glob string) bool { return matches(strings.TrimRight(glob, "/")) })
}

// matchesTail reports whether glob matches path, or a part of it that follows a slash.
func matchesTail(glob, path string) bool {
	glob = strings.TrimPrefix(glob, "./")
	path = filepath.ToSlash(path)
	for more := true; more; {
		if doublestar.MatchUnvalidated(glob, path) {
			return true
		}
		_, path, more = strings.Cut(path, "/")
	}
	return false
}

func (o *Options) decideByType(name string, isDir bool) verdict {
	if isDir || len(o.Types)+len(o.NotTypes) == 0 {
		return undecided
	}
	matches := func(glob string) bool { return doublestar.MatchUnvalidated(glob, name) }
	switch {
	case slices.ContainsFunc(o.NotTypes, matches):
		return ignored
	case len(o.Types) == 0:
		return undecided
	case slices.ContainsFunc(o.Types, matches):
		return wanted
	}
	return ignored
}

// globs are Options.Globs, parsed.
type globs struct {
	all       []glob
	anyWanted bool
	here      string // the current folder, with a slash at the end
}

type glob struct {
	pattern  string
	anchored bool // it is for the path from the current folder, not for the name
	dirOnly  bool
	verdict  verdict
}

func newGlobs(lines []string) (g globs) {
	for _, line := range lines {
		parsed := glob{verdict: wanted}
		if rest, negated := strings.CutPrefix(line, "!"); negated {
			line = rest
			parsed.verdict = ignored
		}
		line, parsed.dirOnly = strings.CutSuffix(line, "/")
		parsed.anchored = strings.Contains(line, "/")
		parsed.pattern = strings.TrimPrefix(strings.TrimPrefix(line, "./"), "/")
		if strings.HasSuffix(parsed.pattern, "/**") { // what is inside, not the folder itself
			parsed.pattern += "/*"
		}
		g.all = append(g.all, parsed)
		g.anyWanted = g.anyWanted || parsed.verdict == wanted
	}
	if len(lines) > 0 {
		here, _ := os.Getwd()
		g.here = strings.TrimSuffix(filepath.ToSlash(here), "/") + "/"
	}
	return g
}

// decide lets the last glob that matches decide. If any glob takes files, it takes none but those.
func (g *globs) decide(fullPath, name string, isDir bool) verdict {
	for _, glob := range slices.Backward(g.all) {
		subject := name
		if glob.anchored {
			subject = strings.TrimPrefix(path.Clean(filepath.ToSlash(fullPath)), g.here)
		}
		if (isDir || !glob.dirOnly) && doublestar.MatchUnvalidated(glob.pattern, subject) {
			return glob.verdict
		}
	}
	if g.anyWanted && !isDir {
		return ignored
	}
	return undecided
}
