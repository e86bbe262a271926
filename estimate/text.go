package estimate

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/approx/approx/internal/fmindex"
	"github.com/approx/approx/internal/memory"
	"github.com/approx/approx/internal/sais"
	"github.com/approx/approx/internal/succinct"
)

// MaxLength is the size of the largest text, just under 2 GiB.
const MaxLength = sais.MaxLength - 1

// A Text is what sketches are built from: the rows, and their suffix array. It takes 10 bytes a byte, and
// is safe for concurrent use.
type Text struct {
	text    []byte // every row ends with LF
	counts  [256]int
	sa      func() []int32
	lcp     func() sais.LCP
	earlier func() []byte // by row, the byte before the suffix, and LF before the first
}

// NewText takes text, which must not change afterwards. Its lines end with LF or CRLF.
func NewText(text []byte) (*Text, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("the text has %s, and a sketch is of less than 2 GiB", memory.Format(int64(len(text))))
	}
	if err := memory.Check("sketching the text", 11*int64(len(text))); err != nil {
		return nil, err
	}
	if bytes.Contains(text, []byte("\r\n")) {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	}
	if len(text) > 0 && text[len(text)-1] != '\n' {
		text = append(slices.Clip(text), '\n')
	}
	return newText(text), nil
}

func newText(text []byte) *Text {
	t := &Text{text: text, sa: sync.OnceValue(func() []int32 { return sais.Sort(text) })}
	for _, b := range text {
		t.counts[b]++
	}
	t.lcp = sync.OnceValue(func() sais.LCP { return sais.NewLCP(text, t.sa(), '\n') })
	t.earlier = sync.OnceValue(func() []byte {
		bwt := memory.Make[byte](len(text) + 1)
		bwt[fmindex.Preceding(bwt, text, t.sa())] = '\n'
		return bwt[1:]
	})
	return t
}

// Count returns the true number of occurrences of a pattern, in O(m log n) time.
func (t *Text) Count(pattern string) int {
	if pattern == "" || bytes.IndexByte([]byte(pattern), '\n') >= 0 {
		return 0
	}
	sa := t.sa()
	head := func(row int) []byte { return t.text[sa[row]:min(int(sa[row])+len(pattern), len(t.text))] }
	from := sort.Search(len(sa), func(row int) bool { return string(head(row)) >= pattern })
	return sort.Search(len(sa)-from, func(i int) bool { return string(head(from+i)) > pattern })
}

// A node is one of the suffix tree: a range of rows, and the length that they share.
type node struct{ from, to, depth int32 }

// leafDepth stands for the rest of the line.
const leafDepth = math.MaxInt32

// nodes returns, in preorder, the root and the nodes that have at least so many rows and whose parent is
// shallower than depth. It refuses if they would not fit in memory, at so many bytes each.
func (t *Text) nodes(threshold, depth int, bytesEach int64) (all []node, err error) {
	sa := t.sa()
	all, path := []node{{0, int32(len(sa)), 0}}, []node{{}}
	keep := func(n node, parentDepth int32) {
		if int(n.to-n.from) >= threshold && int(parentDepth) < depth && err == nil {
			if all = append(all, n); len(all)%(1<<20) == 0 {
				err = memory.Check("a sketch so detailed", int64(len(all))*int64(len(sa))/int64(n.to)*bytesEach/2)
			}
		}
	}
	cross := func(row, shared int32) {
		from := row - 1
		keep(node{from, row, leafDepth}, max(path[len(path)-1].depth, shared))
		for top := path[len(path)-1]; top.depth > shared; top = path[len(path)-1] {
			from, path = top.from, path[:len(path)-1]
			keep(node{from, row, top.depth}, max(path[len(path)-1].depth, shared))
		}
		if path[len(path)-1].depth < shared {
			path = append(path, node{from: from, depth: shared})
		}
	}
	for row, shared := range t.lcp().InOrder(sa) {
		if row > 0 {
			cross(int32(row), shared)
		}
	}
	if len(sa) > 0 {
		cross(int32(len(sa)), 0)
	}
	slices.SortFunc(all, func(a, b node) int {
		if a.from != b.from {
			return int(a.from - b.from)
		}
		return int(a.depth - b.depth)
	})
	return all, err
}

// parents returns the parent of each node but the first.
func parents(nodes []node) []int32 {
	of := make([]int32, len(nodes))
	for i := 1; i < len(nodes); i++ {
		for of[i] = int32(i - 1); nodes[of[i]].to < nodes[i].to; {
			of[i] = of[of[i]]
		}
	}
	return of
}

// Sketch builds a sketch. Beyond sorting the suffixes, which happens once, it takes O(n) time and the
// sorting of the nodes that it keeps.
func (t *Text) Sketch(opt Options) (*Sketch, error) {
	opt.Threshold, opt.Observe, opt.Remove = cmp.Or(opt.Threshold, 256), cmp.Or(opt.Observe, 1), cmp.Or(opt.Remove, 1)
	switch {
	case opt.Kind < Compact || opt.Kind > Thin:
		return nil, errors.New("unknown kind of sketch")
	case min(opt.Threshold, opt.Depth, opt.Level) < 0 || max(opt.Threshold, opt.Depth, opt.Level) > math.MaxInt32:
		return nil, errors.New("a threshold, depth or level is out of range")
	case opt.Remove < 1 || opt.Remove > opt.Observe || opt.Observe > maxObserve:
		return nil, fmt.Errorf("a map observes at most %d characters, and removes no more than it observes", maxObserve)
	case opt.Budget > 0:
		return t.fit(opt)
	}
	s := &Sketch{opt: opt, rows: t.counts['\n'], length: len(t.text) - t.counts['\n'], singles: succinct.NewInts(t.counts[:])}
	var err error
	switch opt.Kind {
	case Compact:
		s.structure, err = newCompact(t, opt.Threshold)
	case Uniform:
		s.structure = newUniform(t, opt.Threshold)
	case Pruned:
		s.structure, err = newPruned(t, opt)
	default:
		s.structure, err = newThin(t, opt)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// fit moves from the coarsest setting towards the finest in doubling steps, so that it never builds one
// far over the budget, and then bisects.
func (t *Text) fit(opt Options) (best *Sketch, err error) {
	budget, setting, coarsest, finest := opt.Budget, &opt.Threshold, min(2*len(t.text)+2, math.MaxInt32), 1
	switch {
	case opt.Kind == Thin:
		setting, coarsest, finest = &opt.Level, len(t.commonest(opt.Observe)), 0
	case opt.Kind == Pruned && opt.Depth > 0:
		setting, coarsest, finest = &opt.Depth, 1, max(len(t.text), 1)
	}
	opt.Budget, *setting = 0, coarsest
	if best, err = t.Sketch(opt); err == nil && best.Size() > budget {
		return nil, fmt.Errorf("no such sketch fits in %d bytes: the smallest takes %d", budget, best.Size())
	}
	fits := func(value int) bool {
		*setting = value
		s, buildErr := t.Sketch(opt)
		if err = cmp.Or(err, buildErr); err != nil || s.Size() > budget {
			return false
		}
		best = s
		return true
	}
	good, bad := coarsest, -1
	for err == nil && good != finest && bad < 0 {
		next := min(2*good, finest)
		if finest < good { // steps are long while the sketch is far below the budget
			next = max(good/int(min(max(budget/best.Size()/2, 2), 64)), finest)
		}
		if fits(next) {
			good = next
		} else {
			bad = next
		}
	}
	for err == nil && bad >= 0 && max(good-bad, bad-good) > 1 {
		if middle := (good + bad) / 2; fits(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return best, err
}
