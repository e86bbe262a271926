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

// HoldFewCells makes even the shortest alignment go back through checkpoints.
func (p *Pattern) HoldFewCells() *Pattern {
	changed := *p.settings
	changed.cells = 0
	p.settings = &changed
	return p
}
