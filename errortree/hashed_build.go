package errortree

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/radix"
)

// A keySet stands for the keys of one piece of a group, before they are made.
type keySet struct {
	group, piece int
	targets      []target
}

// A grouper puts the words into groups. That tells how many keys there will be, at little cost.
type grouper struct {
	hashedTrees
	sets   []keySet
	keys   int64 // no fewer than there will be
	hasher hasher
}

// newHashed builds the hashed layout of the words in t.
func newHashed(t *symbolText, opt Options) (*hashedTrees, error) {
	plan := groupWords(t, opt.Errors, opt.Metric == editdist.Damerau)
	if plan.need() > opt.Memory {
		return nil, tooLarge(plan.need(), opt.Memory, adviseHashed(t, opt))
	}
	trees := plan.hashedTrees
	trees.table = plan.makeTable()
	return &trees, nil
}

// need bounds the memory for the build. The text is held as bytes and as symbols.
func (p *grouper) need() int64 {
	const wordBytes = 32
	return p.keys*keyBuildBytes + 2*int64(len(p.symbols)) + int64(p.words())*wordBytes
}

func adviseHashed(t *symbolText, opt Options) string {
	for errors := opt.Errors - 1; errors >= 0; errors-- {
		if groupWords(t, errors, opt.Metric == editdist.Damerau).need() <= opt.Memory {
			return fmt.Sprintf("k = %d would fit", errors)
		}
	}
	return ""
}

func groupWords(t *symbolText, errors int, swaps bool) *grouper {
	p := &grouper{hashedTrees: hashedTrees{errors: errors, swaps: swaps, symbols: t.symbols}}
	p.origins = append(t.origins(false), uint32(t.len()))

	byLength := map[int][]uint32{}
	for id := range uint32(p.words()) {
		length := max(len(p.word(id)), p.longestWhole())
		byLength[length] = append(byLength[length], id)
	}
	lengths := slices.Sorted(maps.Keys(byLength))
	p.top = len(lengths)
	p.groups = make([]group, p.top)
	for i, length := range lengths {
		if length == p.longestWhole() {
			p.groups[i] = group{kind: shortWords, length: int32(length)}
			p.addKeySet(i, 0, byLength[length])
		} else {
			p.planGroup(i, byLength[length], 0)
		}
	}
	return p
}

// planGroup chooses how to index a group of words of one length, which is so many levels below the top.
func (p *grouper) planGroup(number int, words []uint32, level int) {
	g := p.findWindow(words)
	cutter := p.cutter(&g)
	switch {
	case cutter.Length <= p.longestWhole():
		g.kind = wholeWindow
	case cutter.Room(p.pieceCount()) < shortestPiece*p.pieceCount():
		g.kind = unindexed
	default:
		g.kind = inPieces
		g.cut = p.chooseCut(&g, words)
	}
	p.groups[number] = g
	if g.kind != inPieces {
		p.addKeySet(number, 0, words)
		return
	}

	mayNest := len(words) >= crowd && (p.pieceCount() == 2 || level < levelsBelowManyPieces)
	for piece := range p.pieceCount() {
		targets := words
		atAnEnd := piece == 0 || piece == p.pieceCount()-1 // a shared middle would not narrow the window
		if mayNest && atAnEnd {
			targets = p.nestCrowds(&g, piece, words, level+1)
		}
		p.addKeySet(number, piece, targets)
	}
}

// findWindow returns the group of some words of one length. Equal words get their last symbol.
func (p *grouper) findWindow(words []uint32) group {
	sample := p.word(words[0])
	from := len(sample)
	to := 0
	for _, id := range words[1:] {
		word := p.word(id)
		for i := range from {
			if word[i] != sample[i] {
				from = i
				break
			}
		}
		for i := len(word); i > to; i-- {
			if word[i-1] != sample[i-1] {
				to = i
				break
			}
		}
	}
	if from >= to {
		from, to = max(len(sample)-1, 0), len(sample)
	}
	return group{sample: words[0], length: int32(len(sample)), from: int32(from), to: int32(to)}
}

// chooseCut returns the length of the first of two pieces. It weighs each place of the window by
// how often words differ there, and gives the pieces shares of the weight that make them about
// equally selective. Neither gets under a quarter of the window, which keeps the nesting shallow.
func (p *grouper) chooseCut(g *group, words []uint32) int32 {
	const pairs = 64
	weights := make([]int, g.to-g.from)
	total := 0
	step := len(words)/pairs + 1
	for i := step; i < len(words); i += step {
		a := p.word(words[i-step])[g.from:g.to]
		b := p.word(words[i])[g.from:g.to]
		for place := range weights {
			if a[place] != b[place] {
				weights[place]++
				total++
			}
		}
	}
	percent := 50
	if p.errors%2 == 0 { // the first piece is exact, and the second has an error
		percent = 42
	}
	cut := 0
	before := 0 // the weight before the cut
	for cut < len(weights)-1 && 100*(before+weights[cut]/2) < percent*total {
		before += weights[cut]
		cut++
	}
	return int32(min(max(cut, len(weights)/4), len(weights)*3/4-1))
}

// nestCrowds makes a group of each crowd of words that have the same piece. It returns those
// groups and the other words.
func (p *grouper) nestCrowds(g *group, piece int, words []uint32, level int) []target {
	targets := make([]target, 0, len(words))
	partOf := func(id uint32) []byte { return p.indexedPart(g, piece, p.word(id)) }
	sorted := make([]key, 0, len(words))
	for _, id := range words {
		sorted = append(sorted, newKey(hashOf(partOf(id)), 0, id))
	}
	sorted, _ = radix.Sort(sorted, nil, 32, func(k *key) uint64 { return uint64(k.hash()) })

	for len(sorted) > 0 {
		same := 1
		for same < len(sorted) && sorted[same].hash() == sorted[0].hash() {
			same++
		}
		var members []uint32
		for _, k := range sorted[:same] {
			if same >= crowd && bytes.Equal(partOf(k.target()), partOf(sorted[0].target())) {
				members = append(members, k.target())
			} else {
				targets = append(targets, k.target())
			}
		}
		if members != nil {
			number := len(p.groups)
			p.groups = append(p.groups, group{})
			p.planGroup(number, members, level)
			targets = append(targets, target(p.words()+number))
		}
		sorted = sorted[same:]
	}
	return targets
}

func (p *grouper) addKeySet(number, piece int, targets []target) {
	p.sets = append(p.sets, keySet{number, piece, targets})
	g := &p.groups[number]
	least, most := p.deletions(g, piece)
	for _, t := range targets {
		length := len(p.indexedPart(g, piece, p.wordOf(t)))
		p.keys += deletionCount(length, least, most)
	}
}

// makeTable makes the keys that were planned.
func (p *grouper) makeTable() keyTable {
	keys := newKeyList(p.keys)
	for _, set := range p.sets {
		g := &p.groups[set.group]
		least, most := p.deletions(g, set.piece)
		for _, t := range set.targets {
			part := p.indexedPart(g, set.piece, p.wordOf(t))
			first := len(keys)
			keys = p.hasher.appendKeys(keys, seed(set.group, set.piece), part, least, most)
			for i, k := range keys[first:] {
				keys[first+i] = newKey(k.hash(), k.deletions()-least, t)
			}
		}
	}
	return newKeyTable(keys)
}
