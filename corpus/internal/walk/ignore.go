package walk

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// rules are the files of rules that are in force in a folder. A nil pointer has none.
type rules struct {
	// Each is the innermost of a chain. Those of .ignore outrank git's, which count only in a
	// repository, and only up to its root.
	plain, git *ruleFile
	repository *repository
}

type ruleFile struct {
	place    string // of the folder that its paths start from
	rules    []rule
	foldCase bool
	outer    *ruleFile
}

type verdict int

const (
	undecided verdict = iota
	ignored
	wanted
)

// rulesAbove returns the place of a folder, and the rules that its parents lay on it.
func (o *Options) rulesAbove(path string) (place string, r *rules) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", nil
	}
	if resolved, err := filepath.EvalSymlinks(absolute); err == nil {
		absolute = resolved
	}
	has := func(name string) bool {
		o.watch(place+name, true)
		_, err := os.Stat(place + name)
		return err == nil
	}
	disregard := func(string, error) {} // a parent's faults are no concern of this search
	for name := range strings.SplitSeq(strings.TrimSuffix(filepath.ToSlash(absolute), "/"), "/") {
		if place != "" {
			r = o.enter(r, place, place, has, disregard)
		}
		place += name + "/"
	}
	return place, r
}

// enter returns the rules inside a folder, given those outside and which names it has.
func (o *Options) enter(outside *rules, path, place string, has func(string) bool, fail func(string, error)) *rules {
	var inside rules
	if outside != nil {
		inside = *outside
	}
	// read puts a file at the head of a chain, if it is there.
	read := func(chain **ruleFile, path string, foldCase bool) {
		text, err := o.readIfThere(path)
		if err != nil {
			fail(path, err)
		}
		if len(text) > 0 {
			*chain = &ruleFile{place: place, rules: parseRules(text, foldCase), foldCase: foldCase, outer: *chain}
		}
	}

	if has(".git") {
		inside.repository = o.openRepository(path)
		inside.git = nil
		for _, excludes := range inside.repository.excludeFiles {
			read(&inside.git, excludes, inside.repository.foldCase)
		}
	}
	if inside.repository != nil && has(".gitignore") && !isLink(Join(path, ".gitignore")) {
		read(&inside.git, Join(path, ".gitignore"), inside.repository.foldCase)
	}
	if has(".ignore") {
		read(&inside.plain, Join(path, ".ignore"), false)
	}
	if inside == (rules{}) {
		return nil
	}
	return &inside
}

// MayHoldRules reports whether it can change the rules in a folder that a path comes or goes.
func MayHoldRules(path string) bool {
	name := filepath.Base(path)
	return name == ".git" || name == ".gitignore" || name == ".ignore"
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&os.ModeSymlink != 0
}

// readIfThere returns the text of a regular file that the walk depends on, or "" if there is none.
func (o *Options) readIfThere(path string) (string, error) {
	o.watch(path, false)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", nil
	}
	text, err := os.ReadFile(path)
	return strings.TrimPrefix(string(text), "\uFEFF"), err
}

// decide applies the rules to an entry of the folder at place.
func (r *rules) decide(place, name string, isDir bool) verdict {
	if r == nil {
		return undecided
	}
	if v := r.plain.decide(place, name, isDir); v != undecided {
		return v
	}
	return r.git.decide(place, name, isDir)
}

// decide lets the last rule that matches, of the innermost file that has one, decide.
func (f *ruleFile) decide(place, name string, isDir bool) verdict {
	for ; f != nil; f = f.outer {
		folders, name := place[len(f.place):], name
		if f.foldCase {
			folders = lowerASCII(folders)
			name = lowerASCII(name)
		}
		for i := range slices.Backward(f.rules) {
			if f.rules[i].matches(folders, name, isDir) {
				return f.rules[i].verdict
			}
		}
	}
	return undecided
}

func lowerASCII(s string) string {
	lower := []byte(s)
	for i, b := range lower {
		if 'A' <= b && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}
