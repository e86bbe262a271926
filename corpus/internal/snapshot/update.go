package snapshot

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
)

// places are where a tree has changed, each like File.below. They are in the order of a walk, and none
// lies below another.
type places []string

// everywhere is the one place that holds all others.
func everywhere() places { return places{""} }

// placesOf returns those of some real paths that concern the tree.
func (t *tree) placesOf(changed []string) (topmost places) {
	var all []string
	for _, path := range changed {
		key := filepath.ToSlash(path)
		if isAtOrBelow(key, t.key) {
			return everywhere()
		}
		below, inside := index.Below(t.key, key)
		if inside {
			all = append(all, below)
		}
	}
	slices.SortFunc(all, index.CompareKeys)
	for _, place := range all {
		if len(topmost) == 0 || !isAtOrBelow(topmost[len(topmost)-1], place) {
			topmost = append(topmost, place)
		}
	}
	return topmost
}

// touch reports whether a place is one of them, lies below one, or is on the way to one.
func (p places) touch(place string) bool {
	next, _ := slices.BinarySearchFunc(p, place, index.CompareKeys)
	return next < len(p) && isAtOrBelow(place, p[next]) || next > 0 && isAtOrBelow(p[next-1], place)
}

// Refresh lists all files again. It returns s itself if nothing has changed.
func (s *Snapshot) Refresh(ctx context.Context) (*Snapshot, error) {
	l := s.newLister(ctx, inputs{})
	var trees []*tree
	for root, path := range s.Paths {
		l.remember(cmp.Or(path, "."), true)
		t := &tree{path: path, key: index.NoKey}
		key, err := index.RealPath(path)
		if err == nil {
			t.key = key
		}
		t.files = l.list(root, t, everywhere())
		if s.trees != nil && s.trees[root].key == t.key && areSame(s.trees[root].files, t.files) {
			t = s.trees[root]
		} else {
			t.pair(s.Index)
		}
		trees = append(trees, t)
	}
	return s.with(trees, l.inputs), ctx.Err()
}

// Update lists the files at and below some real paths again, or all files if the rules that choose them
// may have changed. It returns s itself if nothing has changed.
func (s *Snapshot) Update(ctx context.Context, changed []string) (*Snapshot, error) {
	if slices.ContainsFunc(changed, walk.MayHoldRules) || s.inputs.haveChanged() {
		return s.Refresh(ctx)
	}
	if len(changed) == 0 {
		return s, nil
	}
	l := s.newLister(ctx, maps.Clone(s.inputs))
	trees := slices.Clone(s.trees)
	for root, t := range trees {
		where := t.placesOf(changed)
		if len(where) > 0 {
			trees[root] = t.replace(where, l.list(root, t, where), s.Index)
		}
	}
	return s.with(trees, l.inputs), ctx.Err()
}

func (s *Snapshot) with(trees []*tree, read inputs) *Snapshot {
	if slices.Equal(trees, s.trees) && maps.Equal(read, s.inputs) {
		return s
	}
	return &Snapshot{Options: s.Options, Index: s.Index, trees: trees, inputs: read}
}

// replace returns the tree with the files that were found at some places instead of its own, or t itself
// if they are the same.
func (t *tree) replace(where places, found []*File, x *index.Index) *tree {
	isSame := func(place string) bool { return areSame(at(t.files, place), at(found, place)) }
	where = slices.DeleteFunc(slices.Clone(where), isSame)
	if len(where) == 0 {
		return t
	}
	next := &tree{path: t.path, key: t.key}
	next.indexKey = t.indexKey
	next.files = make([]*File, 0, len(t.files)+len(found))
	next.numbers = make([]int32, 0, cap(next.files))
	done := 0
	keepUpTo := func(end int) {
		next.files = append(next.files, t.files[done:end]...)
		next.numbers = append(next.numbers, t.numbers[done:end]...)
	}
	for _, place := range where {
		from, to := span(t.files, place)
		keepUpTo(from)
		done = to
		next.files = append(next.files, at(found, place)...)
		next.appendNumbers(x)
	}
	keepUpTo(len(t.files))
	next.classify(x)
	return next
}

func at(files []*File, place string) []*File {
	from, to := span(files, place)
	return files[from:to]
}

// list returns the files at some places of a tree, in order. It walks from the top, into only the
// folders on the way, so every rule applies just as in a whole walk.
func (l *lister) list(root int, t *tree, where places) (files []*File) {
	ownPlace, holdsIndex := index.Below(t.key, l.indexKey)
	walker := l.Files.Options
	walker.Watch = l.remember
	walker.Enter = func(folder string) { l.watch(t.key + t.below(folder)) }
	walker.Only = func(path string) bool {
		place := t.below(path)
		return where.touch(place) && (!holdsIndex || place != ownPlace)
	}
	for entry := range walker.Files([]string{t.path}) {
		if l.ctx.Err() != nil {
			return nil
		}
		entry.Root = root
		if entry.Stream {
			entry.Stream = false
			entry.Err = errStream
		}
		if entry.Named && entry.Err == nil {
			l.watch(t.key)
		}
		files = append(files, &File{Entry: entry, below: t.below(entry.Path)})
	}
	files = slices.Concat(slices.Collect(parallel.Map(l.Files.Threads, slices.Chunk(files, 256), stamped))...)
	// The walk tells of a file of rules that it cannot read before the other files of its folder.
	slices.SortStableFunc(files, func(f, g *File) int { return index.CompareKeys(f.below, g.below) })
	return slices.DeleteFunc(files, (*File).isGone)
}

// stamped fills in the stamps of some files.
func stamped(files []*File) []*File {
	var opener rawfile.Opener
	defer opener.Close()
	for _, f := range files {
		if f.Err == nil {
			f.stamp, f.Err = opener.Stamp(f.Path)
		}
	}
	return files
}
