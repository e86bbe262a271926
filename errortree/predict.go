package errortree

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/weaktrie"
)

// What a label takes while its tree is built.
const fullLabelBytes = 100

// predictFull estimates the memory for so many more levels. It supposes that each level moves a
// string's fork down as far as it takes to tell that many more random strings apart.
func (x *Index) predictFull(labels []label, leaves []weaktrie.Leaf, levels, weakDepth int) int64 {
	letters := float64(len(x.alphabet))
	edits := 2*letters + 1
	if x.opt.Metric == editdist.Hamming {
		edits = letters
	}
	byRoom := map[[2]int]float64{}
	for i, leaf := range leaves {
		first, _ := labels[i].span()
		byRoom[[2]int{first, x.deepestEdit(leaf, weakDepth)}]++
	}
	total := 0.0
	for room, n := range byRoom {
		places, ways := float64(room[1]+1-room[0]), n
		for j := 1.0; j <= float64(levels) && places > 0; j++ {
			ways *= edits * places / j
			total += ways
			if places += math.Log(edits*places) / math.Log(letters+2); weakDepth > 0 {
				places = min(places, float64(weakDepth+1-room[0]))
			}
		}
	}
	return int64(min(total*fullLabelBytes, 1<<61))
}

func (x *Index) adviseFull(t *symbolText, leaves []weaktrie.Leaf, level int) string {
	var advice []string
	fits := func(errors, depth int) bool {
		return int64(len(leaves))*fullLabelBytes+x.predictFull(x.full[0].labels, leaves, errors, depth) <= x.opt.Memory
	}
	for depth := 16; level == 0 && depth > x.opt.Errors; depth-- {
		if fits(x.opt.Errors, depth) {
			advice = append(advice, fmt.Sprintf("weak depth %d would fit", depth))
			break
		}
	}
	for errors := x.opt.Errors - 1; errors >= 0; errors-- {
		if level == 0 && fits(errors, x.opt.WeakDepth) || level > 0 && errors <= level {
			advice = append(advice, fmt.Sprintf("k = %d would fit", errors))
			break
		}
	}
	if entries, _, err := x.sortStrings(t); err == nil {
		advice = append(advice, adviseFolded(entries, Options{Errors: x.opt.Errors, WeakDepth: defaultFoldedDepth, Memory: x.opt.Memory}))
	}
	return strings.TrimSuffix(strings.Join(advice, "; "), "; ")
}

// What a leaf takes while its tree is built, and what an entry does.
const (
	foldedLeafBytes  = 64
	foldedEntryBytes = 32
)

// predictFolded bounds the memory for a build. A run has as many leaves as there are ways
// to put j deletions into l gaps.
func predictFolded(entries []entry, errors, depth int) int64 {
	need := int64(len(entries)) * foldedEntryBytes
	for j, ways := 0, 1; j <= errors; j, ways = j+1, ways*(depth+j)/(j+1) {
		for _, e := range entries {
			if int(e.shared) < depth+j {
				need += int64(ways) * foldedLeafBytes
			}
		}
	}
	return need
}

func adviseFolded(entries []entry, opt Options) string {
	for depth := opt.WeakDepth; depth >= min(4, opt.WeakDepth); depth-- {
		if predictFolded(entries, opt.Errors, depth) <= opt.Memory {
			return fmt.Sprintf("the folded layout with weak depth %d would fit", depth)
		}
	}
	for errors := opt.Errors - 1; errors >= 0; errors-- {
		if predictFolded(entries, errors, opt.WeakDepth) <= opt.Memory {
			return fmt.Sprintf("the folded layout for k = %d would fit", errors)
		}
	}
	return ""
}

// tooLarge refuses an index that is predicted to exceed its budget. Advice has the settings that would fit, if any.
func tooLarge(need, budget int64, advice string) error {
	return fmt.Errorf("the error trees would take about %s, over the budget of %s; %s",
		memory.Format(need), memory.Format(budget), cmp.Or(advice, "no setting would fit"))
}
