package editdist

import "github.com/approx/approx/internal/machine/kernel"

// SieveAtOnce makes even the shortest text go through the sieve, on the given vector path.
func (p *Pattern) SieveAtOnce(level kernel.Level) *Pattern {
	changed := *p.settings
	changed.level = level
	changed.unsieved = 0
	p.settings = &changed
	return p
}

// ShareIfPossible makes even a few patterns of a set share a pass.
func (p *Pattern) ShareIfPossible() *Pattern {
	changed := *p.settings
	changed.sieveBias = 1e9
	p.settings = &changed
	return p
}

// Shared returns how many patterns go through each of the shared filters.
func (s *Set) Shared() (words, passages int) {
	return len(s.division().words), len(s.division().passages)
}

// HoldFewCells makes even the shortest alignment take a table, and go back through checkpoints.
func (p *Pattern) HoldFewCells() *Pattern {
	changed := *p.settings
	changed.cells = 0
	changed.alwaysTable = true
	p.settings = &changed
	return p
}
