package corpus

import (
	"errors"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sort"
	"strings"

	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/store/container"
)

// useIndex opens the index, if there is one, and makes the plan. A faulty index is only worth a
// warning, unless the caller has asked for one of its engines.
func (s *search) useIndex(yield func(*Event, error) bool) (goOn bool, err error) {
	explanation := "engine scan: forced"
	switch {
	case s.Engine == Scan:
	case s.Index == "" && s.Engine != Auto:
		return false, errors.New("engine " + s.Engine.String() + " needs an index; approx index builds one")
	case s.Index == "":
		explanation = "engine scan: there is no index"
	default:
		var x *index
		if x, err = openIndex(s.Index); err == nil {
			explanation, err = s.consult(x)
			x.close()
		}
		if err != nil && s.Engine != Auto {
			return false, errors.New(err.Error()) // it is no fault of a searched file
		}
	}
	if err != nil {
		s.plan, s.listed, explanation = nil, nil, "engine scan: the index cannot be used"
		if !yield(&Event{Kind: Warning, Text: []byte(err.Error() + "; scanning instead")}, nil) {
			return false, nil
		}
	}
	return yield(&Event{Kind: Explanation, Text: []byte(explanation)}, nil), nil
}

// list returns the files to search, if the index can stand in for a walk, and otherwise nil. Whatever is
// needed later is read now, while a fault can still be made good by scanning.
func (p *plan) list(s *search) iter.Seq[listedFile] {
	known := p.knowsWalk(s) && (s.NoRefresh || p.walkUnchanged(s.Threads))
	if known && s.NoRefresh && s.OnlySelected {
		candidates := slices.Concat(slices.Collect(maps.Keys(p.regions)), slices.Collect(maps.Keys(p.whole)))
		for _, i := range p.unindexed {
			candidates = append(candidates, int(i))
		}
		slices.Sort(candidates)
		return slices.Values(slices.Collect(p.listing(s, slices.Compact(candidates))))
	}
	p.keys, p.records = container.Of(p.keys.All()), container.Of(p.records.All())
	all := make([]int, p.len())
	for i := range all {
		all[i], _ = i, p.key(i)
	}
	if !known {
		return nil
	}
	return p.listing(s, all)
}

// listing yields those of some records that a walk would find.
func (p *plan) listing(s *search, numbers []int) iter.Seq[listedFile] {
	return func(yield func(listedFile) bool) {
		for root, path := range s.paths {
			from, to := p.span(p.rootKeys[root])
			for _, i := range numbers[sort.SearchInts(numbers, from):sort.SearchInts(numbers, to)] {
				rest := strings.TrimPrefix(p.key(i)[len(p.rootKeys[root]):], "/")
				entry := walk.Entry{Path: walk.Join(path, filepath.FromSlash(rest)), Root: root}
				if s.walk.Keeps(path, rest) && !yield(listedFile{entry, i, p.records.At(i)}) {
					return
				}
			}
		}
	}
}

// A listedFile is an entry that comes from the index, with its record and that record's number.
type listedFile struct {
	walk.Entry
	number int
	record
}

// knowsWalk reports whether the index was built by the walk that the search would make, but for filters
// that the search adds.
func (p *plan) knowsWalk(s *search) bool {
	built := p.files
	narrower := len(built.Filters)+len(built.ExcludeDirs) == 0 || reflect.DeepEqual(built.Filters, s.Filters) && slices.Equal(built.ExcludeDirs, s.ExcludeDirs)
	if built.Hidden != s.Hidden || built.NoIgnore != s.NoIgnore || !narrower {
		return false
	}
	for i, key := range p.rootKeys {
		info, err := os.Stat(filepath.Clean(s.paths[i]))
		from, to := p.span(key)
		// A root inside this one may have brought in files that a walk from here leaves out.
		nested := slices.ContainsFunc(p.roots, func(root string) bool {
			rest, ok := below(key, root)
			return ok && rest != ""
		})
		// A search of hidden files finds the index itself, which is not in the index, and -c lists its empty lock.
		if _, holdsIndex := below(key, p.base); holdsIndex && (s.Hidden || filepath.Base(p.dir)[0] != '.') && !s.OnlySelected {
			return false
		}
		if err != nil || !info.IsDir() || from == to || !p.covers(key) || nested {
			return false
		}
	}
	return true
}
