package arm64

import (
	"log"
	"slices"
)

// The registers that a function may use. The system or the runtime owns the other scalars.
const (
	freeScalars = 1<<16 - 1 | (1<<7-1)<<19 // R0 to R15, and R19 to R25
	freeVectors = 1<<32 - 1
)

// allocate gives each variable its registers, in one pass (Poletto and Sarkar's linear scan).
// Nothing is spilled: a kernel that needs too many is refused.
func (f *function) allocate() {
	variables := f.lifetimes()
	for i, v := range variables {
		free := uint64(freeScalars)
		if v.vector {
			free = freeVectors
		}
		for _, other := range variables[:i] {
			if other.vector == v.vector && other.last >= v.first {
				free &^= (1<<other.size - 1) << other.number
			}
		}
		wanted := uint64(1)<<v.size - 1
		for free>>v.number&wanted != wanted {
			v.number++
			if v.number == 32 {
				log.Fatalf("%s runs out of registers at instruction %d", f.name, v.first)
			}
		}
	}
}

// lifetimes finds where each variable is first and last needed, and returns them in the order of the former.
func (f *function) lifetimes() (variables []*variable) {
	for at, in := range f.code {
		for _, o := range in.operands {
			for _, r := range o.registers {
				if r.first < 0 {
					r.first = at
					variables = append(variables, r.variable)
				}
				r.last = at
			}
		}
	}
	// What enters a loop is needed again in its next round, so it lives up to the jump back.
	for at, in := range f.code {
		head := slices.IndexFunc(f.code[:at], in.jumpsTo)
		for _, v := range variables {
			if v.first < head && head <= v.last {
				v.last = max(v.last, at)
			}
		}
	}
	return variables
}
