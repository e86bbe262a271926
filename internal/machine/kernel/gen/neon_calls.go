package main

import (
	"github.com/mmcloughlin/avo/operand"

	. "github.com/approx/approx/internal/machine/kernel/gen/arm64"
)

// compareCalls emits CompareCalls for one rule. It keeps each sample's sums in 32 bits.
func (a *neon) compareCalls(rule string) {
	a.Function("compare"+rule+"NEON", compareSignature)
	panel, groups, query, words := a.Param("panel"), a.Param("groups"), a.Param("query"), a.Param("words")
	limit, group := Vector(), a.scalar(Imm(0))
	a.Do("VLD1R", At(a.Param("limit"), 0), List(limit.As("S4")))

	a.Label("group")
	mismatches := [2]Operand{a.splat(0), a.splat(0)}
	compared := [2]Operand{a.splat(0), a.splat(0)}
	p, q, left := a.scalar(panel), a.scalar(query), a.scalar(words)
	a.Label("word")
	planes, first, second := Vectors(3), Vectors(4), Vectors(4)
	a.Do("VLD3R.P", At(q, 24), List(planes[0].As("D2"), planes[1].As("D2"), planes[2].As("D2")))
	a.Do("VLD1.P", At(p, 64), List(first...))
	a.Do("VLD1.P", At(p, 64), List(second...))
	var differing, called [4]operand.Op
	for i := range differing {
		differing[i], called[i] = differ(a, rule, [3]operand.Op{planes[0], planes[1], planes[2]}, first[i], second[i])
	}
	a.addCounts(differing, mismatches)
	// A sample is within the limit if the lesser of the two is its own sum.
	least, capped := Vector(), Vector()
	a.Do("VUMIN", mismatches[0].As("S4"), mismatches[1].As("S4"), least.As("S4"))
	a.Do("VUMIN", limit.As("S4"), least.As("S4"), capped.As("S4"))
	a.Do("VCMEQ", capped.As("S4"), least.As("S4"), least.As("S4"))
	a.Do("CBZ", a.folded(least), Text("next"))
	a.addCounts(called, compared)
	a.countDown(left, 1, "word")

	out := a.Param("out")
	for _, sums := range append(mismatches[:], compared[:]...) {
		low, high := Vector(), Vector()
		a.Do("VUXTL", sums.As("S2"), low.As("D2"))
		a.Do("VUXTL2", sums.As("S4"), high.As("D2"))
		a.Do("FSTPQ.P", Pair(low, high), At(out, 2*neonBytes))
	}
	a.Return(group)

	a.Label("next")
	a.Do("ADD", words.Shifted(7), panel)
	a.Do("ADD", Imm(1), group)
	a.Do("CMP", groups, group)
	a.Do("BLO", Text("group"))
	a.Return(group)
}

// addCounts adds the set bits of eight words to their sums.
func (a *neon) addCounts(words [4]operand.Op, sums [2]Operand) {
	count := func(i int) Operand { return a.apply("VCNT", words[i].(Operand)) }
	pairs := func(low, high Operand) Operand { return a.apply("VADDP", high, low) }
	halves := pairs(pairs(count(0), count(1)), pairs(count(2), count(3)))
	counts := Vector()
	a.Do("VUADDLP", halves, counts.As("H8"))
	a.Do("VUADDW", counts.As("H4"), sums[0].As("S4"), sums[0].As("S4"))
	a.Do("VUADDW2", counts.As("H8"), sums[1].As("S4"), sums[1].As("S4"))
}
