package walk

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/approx/approx/internal/text/decode"
)

// The files that hold rules, strongest first. All but .ignore count only in a git
// repository, and only up to its root.
var ruleFiles = [...]string{".ignore", ".gitignore", ".git/info/exclude"}

// rules are the rule files in force in a folder, for each kind the innermost.
// A nil pointer has none.
type rules struct {
	files  [len(ruleFiles)]*ruleFile
	inRepo bool
}

type ruleFile struct {
	place string // of its folder
	rules []rule
	outer *ruleFile
}

// A rule is a line of a .gitignore file.
type rule struct {
	glob     string
	suffix   string // what a name must end with; it spares most calls of the matcher
	anchored bool   // the glob is for the path below the file's folder, not for the name
	dirOnly  bool
	verdict  verdict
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
	for _, name := range strings.Split(strings.TrimSuffix(filepath.ToSlash(absolute), "/"), "/") {
		if place != "" {
			// A parent's faults are no concern of this search.
			r = o.enter(r, place, place, func(name string) bool {
				o.watch(place+name, true)
				_, err := os.Stat(place + name)
				return err == nil
			}, func(string, error) {})
		}
		place += name + "/"
	}
	return place, r
}

// enter returns the rules inside a folder, given those outside and which names it has.
func (o *Options) enter(r *rules, path, place string, has func(name string) bool, fail func(path string, err error)) *rules {
	inner, isRoot := rules{}, has(".git")
	if r != nil {
		inner = *r
	}
	if isRoot {
		inner.inRepo = true
		clear(inner.files[1:])
	}
	for kind, name := range ruleFiles {
		if kind > 0 && !inner.inRepo || !has(name) && (kind < 2 || !isRoot) {
			continue
		}
		o.watch(Join(path, name), false)
		if info, err := os.Stat(Join(path, name)); err != nil || !info.Mode().IsRegular() {
			continue
		}
		file := &ruleFile{place: place, outer: inner.files[kind]}
		for line, err := range (decode.Options{}).Lines(Join(path, name)) {
			if err != nil {
				fail(Join(path, name), err)
			} else if rule, ok := parseRule(string(line.Text)); ok {
				file.rules = append(file.rules, rule)
			}
		}
		inner.files[kind] = file
	}
	if inner == (rules{}) {
		return nil
	}
	return &inner
}

func parseRule(line string) (r rule, ok bool) {
	if !strings.HasSuffix(line, `\ `) {
		line = strings.TrimRight(line, " ")
	}
	if line == "" || line[0] == '#' {
		return r, false
	}
	if r.verdict = ignored; line[0] == '!' {
		r.verdict, line = wanted, line[1:]
	}
	line, r.dirOnly = strings.CutSuffix(line, "/")
	r.anchored = strings.Contains(line, "/")
	r.glob = strings.TrimPrefix(line, "/")
	if strings.HasSuffix(r.glob, "/**") { // what is inside, not the folder itself
		r.glob += "/*"
	}
	r.suffix = r.glob[strings.LastIndexAny(r.glob, `*?]}\/`)+1:]
	return r, doublestar.ValidatePattern(r.glob)
}

// judge applies the rules to an entry of the folder at place.
func (r *rules) judge(place, name string, isDir bool) verdict {
	if r == nil {
		return undecided
	}
	for _, file := range r.files {
		for ; file != nil; file = file.outer {
			for _, rule := range slices.Backward(file.rules) {
				if rule.dirOnly && !isDir || !strings.HasSuffix(name, rule.suffix) {
					continue
				}
				subject := name
				if rule.anchored {
					subject = place[len(file.place):] + name
				}
				if doublestar.MatchUnvalidated(rule.glob, subject) {
					return rule.verdict
				}
			}
		}
	}
	return undecided
}
