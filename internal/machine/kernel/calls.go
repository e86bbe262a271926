package kernel

import "math/bits"

// Lanes is the number of samples in a group.
const Lanes = 8

// Calls are 64 sites of a group of samples. Bit i of [p][lane] says that the sample has allele p at
// site i, so a missing call has neither.
type Calls [2][Lanes]uint64

// QueryCalls are 64 sites of one sample: its two planes, and the sites at which it is called.
type QueryCalls [3]uint64

// Tally is, for each sample of a group, the sites at which it differs from a query, and at which both are called.
type Tally struct{ Mismatches, Compared [Lanes]uint64 }

// Differ returns the sites at which one sample differs from a query, and at which both are called.
// If shared is set, two calls differ only if they have no allele in common.
func (q *QueryCalls) Differ(a, b uint64, shared bool) (differ, called uint64) {
	called = (a | b) & q[2]
	if shared {
		return called &^ (a&q[0] | b&q[1]), called
	}
	return called & (a ^ q[0] | (b ^ q[1])), called
}

// CompareCalls returns the first group of panel in which some sample has at most limit mismatches, and
// its tally, or else the number of groups. It leaves a group as soon as all its samples are over.
// A group is len(query) elements, which is not 0, and has fewer than 1<<32 sites.
func (l Level) CompareCalls(panel []Calls, query []QueryCalls, shared bool, limit uint64, out *Tally) int {
	groups := len(panel) / len(query)
	if l.Resolve() != Portable && groups > 0 {
		return compareVector(l.Resolve(), panel, query, shared, limit, out)
	}
next:
	for group := range groups {
		*out = Tally{}
		for w := range query {
			calls := &panel[group*len(query)+w]
			least := ^uint64(0)
			for lane := range Lanes {
				differ, called := query[w].Differ(calls[0][lane], calls[1][lane], shared)
				out.Mismatches[lane] += uint64(bits.OnesCount64(differ))
				out.Compared[lane] += uint64(bits.OnesCount64(called))
				least = min(least, out.Mismatches[lane])
			}
			if least > limit {
				continue next
			}
		}
		return group
	}
	return groups
}
