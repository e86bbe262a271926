package engine

import (
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/walk"
)

// Walk yields the files that a walk finds.
func Walk(opt *walk.Options, paths []string) iter.Seq[File] {
	return func(yield func(File) bool) {
		for entry := range opt.Files(paths) {
			if !yield(File{Entry: entry}) {
				return
			}
		}
	}
}

// List yields the files to search, in the order of a walk.
func (p *Places) List() iter.Seq[File] {
	if p.listing != nil {
		return p.listing
	}
	return Walk(&p.Files.Options, p.Paths)
}

// list lets the index stand in for the walk, if it can.
func (p *Places) list() {
	if p.Snapshot != nil {
		p.listing = p.recall
		return
	}
	knowsFiles := p.knowsWalk() && (p.NoRefresh || p.index.WalkIsUnchanged(p.Threads))
	if knowsFiles && p.NoRefresh && p.OnlyMatching {
		// Only a few records matter, and the others need not even be read.
		p.listing = slices.Values(p.filesToRead())
		return
	}
	p.index = p.index.WithFilesLoaded()
	if knowsFiles {
		p.listing = p.filesAmong(everyNumber)
	}
}

// filesToRead returns those that may match or that the index lacks. If there are none, it returns any
// one, lest the search take it that there are no files.
func (p *Places) filesToRead() []File {
	numbers := slices.Collect(maps.Keys(p.regions))
	numbers = slices.AppendSeq(numbers, maps.Keys(p.whole))
	for _, number := range p.index.Unindexed {
		numbers = append(numbers, int(number))
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	files := slices.Collect(p.filesAmong(func(from, to int) iter.Seq[int] {
		return slices.Values(numbers[sort.SearchInts(numbers, from):sort.SearchInts(numbers, to)])
	}))
	if len(files) == 0 {
		for file := range p.filesAmong(everyNumber) {
			return []File{file}
		}
	}
	return files
}

func everyNumber(from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for number := from; number < to; number++ {
			if !yield(number) {
				return
			}
		}
	}
}

// filesAmong yields the files that a walk would find, of those whose numbers pick yields from a span.
func (p *Places) filesAmong(pick func(from, to int) iter.Seq[int]) iter.Seq[File] {
	return func(yield func(File) bool) {
		for root, path := range p.Paths {
			keeps := p.Files.Keeper(path)
			for number := range pick(p.index.Span(p.rootKeys[root])) {
				below, _ := index.Below(p.rootKeys[root], p.index.Key(number))
				relative := strings.TrimPrefix(below, "/")
				if !keeps(relative) {
					continue
				}
				entry := walk.Entry{Path: walk.Join(path, filepath.FromSlash(relative)), Root: root}
				if !yield(File{Entry: entry, Listed: true, number: number, record: p.index.Records.At(number)}) {
					return
				}
			}
		}
	}
}

// knowsWalk reports whether the index was built by the walk that the search would make, but for what
// the search leaves out.
func (p *Places) knowsWalk() bool {
	if !p.Files.OnlyNarrows(&p.index.Files.Options) {
		return false
	}
	for i, key := range p.rootKeys {
		if !p.knowsFolder(p.Paths[i], key) {
			return false
		}
	}
	return true
}

func (p *Places) knowsFolder(path, key string) bool {
	info, err := os.Stat(filepath.Clean(path))
	if err != nil || !info.IsDir() {
		return false
	}
	if from, to := p.index.Span(key); from == to || !p.index.Covers(key) {
		return false
	}
	// A root inside this folder may have brought in files that a walk from here leaves out.
	for _, root := range p.index.Roots {
		if rest, ok := index.Below(key, root); ok && rest != "" {
			return false
		}
	}
	// A walk may find the index itself, which is not in the index, and -c would list its empty lock.
	_, holdsIndex := index.Below(key, p.index.Base)
	indexIsVisible := p.Files.Hidden || filepath.Base(p.index.Dir)[0] != '.'
	return !holdsIndex || !indexIsVisible || p.OnlyMatching
}
