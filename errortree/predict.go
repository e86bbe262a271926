package errortree

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
)

// A TooLargeError refuses an index that is predicted to take more than Options.Memory.
// Its message names the settings that would fit.
type TooLargeError struct {
	Need, Budget int64 // in bytes
	advice       string
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the error trees would take about %s, over the budget of %s; %s",
		memory.Format(e.Need), memory.Format(e.Budget), cmp.Or(e.advice, "no setting would fit"))
}

func tooLarge(need, budget int64, advice string) error { return &TooLargeError{need, budget, advice} }

// What a label takes while its tree is built.
const fullLabelBytes = 100

// An editRange is the places of a string at which its next edit may be, both ends included.
type editRange struct{ first, last int }

// editsPerPlace returns about how many ways there are to edit a string at one place.
func (x *Index) editsPerPlace() float64 {
	letters := float64(len(x.alphabet))
	switch x.opt.Metric {
	case editdist.Hamming:
		return letters
	case editdist.Damerau:
		return 2*letters + 2
	}
	return 2*letters + 1
}

// predictFull estimates the memory for so many more levels after the current one. It supposes that
// each level moves a string's fork down as far as it takes to tell that many more random strings apart.
func (x *Index) predictFull(current level, levels, weakDepth int) int64 {
	counts := map[editRange]float64{}
	for i, leaf := range current.leaves {
		first, _ := current.labels[i].span()
		counts[editRange{first, deepestEdit(leaf, weakDepth)}]++
	}
	edits := x.editsPerPlace()
	branching := float64(len(x.alphabet) + 2)
	total := 0.0
	for r, labels := range counts {
		places := float64(r.last + 1 - r.first)
		for j := 1; j <= levels && places > 0; j++ {
			labels *= edits * places / float64(j) // the edits come in one order only
			total += labels
			places += math.Log(edits*places) / math.Log(branching)
			if weakDepth > 0 {
				places = min(places, float64(weakDepth+1-r.first))
			}
		}
	}
	return int64(min(total*fullLabelBytes, 1<<61))
}

// adviseFull names the settings that would fit, when the build has stopped at tree j.
func (x *Index) adviseFull(current level, j int) string {
	var advice []string
	if j == 0 {
		advice = append(advice, x.adviseDepth(current), x.adviseErrors(current))
	} else {
		advice = append(advice, fmt.Sprintf("k = %d would fit", min(j, x.opt.Errors-1)))
	}
	sorted, err := x.sortStrings(&x.full.symbolText)
	if err == nil {
		folded := Options{Errors: x.opt.Errors, WeakDepth: defaultFoldedDepth, Memory: x.opt.Memory}
		advice = append(advice, adviseFolded(sorted.entries, folded))
	}
	advice = slices.DeleteFunc(advice, func(s string) bool { return s == "" })
	return strings.Join(advice, "; ")
}

func (x *Index) fullFits(first level, errors, weakDepth int) bool {
	need := int64(len(first.labels))*fullLabelBytes + x.predictFull(first, errors, weakDepth)
	return need <= x.opt.Memory
}

func (x *Index) adviseDepth(first level) string {
	const deepest = 16 // a bound beyond this saves little
	for depth := deepest; depth > x.opt.Errors; depth-- {
		if x.fullFits(first, x.opt.Errors, depth) {
			return fmt.Sprintf("weak depth %d would fit", depth)
		}
	}
	return ""
}

func (x *Index) adviseErrors(first level) string {
	for errors := x.opt.Errors - 1; errors >= 0; errors-- {
		if x.fullFits(first, errors, x.opt.WeakDepth) {
			return fmt.Sprintf("k = %d would fit", errors)
		}
	}
	return ""
}

// What a leaf takes while its tree is built, and what an entry does.
const (
	foldedLeafBytes  = 64
	foldedEntryBytes = 32
)

// predictFolded bounds the memory for a build. In tree j, a run has as many leaves as there are
// ways to put j deletions into the gaps of a key.
func predictFolded(entries []entry, errors, depth int) int64 {
	need := int64(len(entries)) * foldedEntryBytes
	ways := 1
	for j := range errors + 1 {
		for i := range entries {
			if int(entries[i].shared) < depth+j {
				need += int64(ways) * foldedLeafBytes
			}
		}
		ways = ways * (depth + j) / (j + 1)
	}
	return need
}

func adviseFolded(entries []entry, opt Options) string {
	const shallowest = 4 // shorter keys filter too little
	for depth := opt.WeakDepth; depth >= min(shallowest, opt.WeakDepth); depth-- {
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
