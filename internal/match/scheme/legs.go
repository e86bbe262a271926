package scheme

import "github.com/approx/approx/internal/machine/kernel"

// MaxErrors is the largest k that has a scheme. A larger one is shared among pieces.
const MaxErrors = 4

// A search is the order of the parts, and the bounds on the errors so far after each.
// Each string has a digit for each step.
type search struct{ order, lower, upper string }

func digit(s string, step int) int { return int(s[step] - '0') }

// sideOf returns the side at which the string grows in a step. The first goes the way of the second.
func (s search) sideOf(step int) Side {
	step = max(step, 1)
	if step < len(s.order) && s.order[step] < s.order[0] {
		return Left
	}
	return Right
}

// lowerBefore returns the fewest errors with which a step may begin.
func (s search) lowerBefore(step int) int {
	if step == 0 {
		return 0
	}
	return digit(s.lower, step-1)
}

// These are the published "minU" schemes.
var schemes = [MaxErrors + 1][]search{
	{{"0", "0", "0"}},
	{{"01", "00", "01"}, {"10", "00", "01"}},
	{{"012", "011", "022"}, {"102", "000", "012"}, {"210", "002", "012"}},
	{{"0123", "0000", "0133"}, {"1023", "0111", "0133"}, {"2310", "0002", "0133"}, {"3210", "0113", "0133"}},
	{
		{"01234", "00222", "02244"}, {"12034", "00000", "01244"}, {"21034", "01111", "01244"},
		{"34210", "00003", "01444"}, {"43210", "01114", "01444"},
	},
}

// A band is the cells of the dynamic program near its diagonal, as a set. After depth
// symbols of text, cell(e, d) says that depth+d characters of the leg match with e errors.
type band uint64

const (
	rowBits  = 12 // nine diagonals, and room for a shift
	rowMask  = 1<<(2*MaxErrors+1) - 1
	everyRow = 1 | 1<<rowBits | 1<<(2*rowBits) | 1<<(3*rowBits) | 1<<(4*rowBits)
)

func cell(errors, diagonal int) band { return 1 << (errors*rowBits + diagonal + MaxErrors) }

// cells returns those of a diagonal that have from least to most errors.
func cells(least, most, diagonal int) band {
	return everyRow << (diagonal + MaxErrors) & rowsBelow(most+1) &^ rowsBelow(least)
}

// rowsBelow returns the cells that have fewer than so many errors.
func rowsBelow(errors int) band { return 1<<(errors*rowBits) - 1 }

// spread repeats a set of diagonals in every row.
func spread(diagonals uint64) band { return band(diagonals & rowMask * everyRow) }

// oneMore moves each cell to the row with one more error.
func (b band) oneMore() band { return b << rowBits }

// diagonals returns those that have a cell in any row.
func (b band) diagonals() uint64 {
	b |= b >> (2 * rowBits)
	return uint64(b|b>>rowBits|b>>(4*rowBits)) & rowMask
}

// cheapest keeps the cell with the fewest errors on each diagonal.
func (b band) cheapest() band {
	more := b<<rowBits | b<<(2*rowBits)
	return b &^ (more | more<<(2*rowBits))
}

// A leg is the parts that a search takes on one side before it turns.
type leg struct {
	side     Side
	origin   int       // of its first character, in the pattern as read towards that side
	leftEdge int       // of what is matched when it begins
	allowed  []allowed // by depth
	next     *leg
}

// allowed are the cells that the bounds permit at one depth.
type allowed struct {
	advance band // to reach by a match, a substitution or a swap
	remove  band // by a deletion
	insert  band // by an insertion
	enough  band // they meet the lower bounds so far
	finish  band // they end the leg and meet its last lower bound
}

// bounds are those on the errors so far, at one character of a leg.
type bounds struct {
	lower int // before the character's part
	upper int // within it
}

// legs turns a search into legs. Part p is the characters from cuts[p] to cuts[p+1].
func (s search) legs(cuts []int, mode kernel.Mode) (first *leg) {
	length := cuts[len(cuts)-1]
	leftEdge := cuts[digit(s.order, 0)] // of what is matched so far
	link := &first
	for step := 0; step < len(s.order); {
		part := digit(s.order, step)
		g := &leg{side: s.sideOf(step), origin: cuts[part], leftEdge: leftEdge}
		if g.side == Left {
			g.leftEdge = cuts[part+1]
			g.origin = length - g.leftEdge
		}
		var characters []bounds
		for ; step < len(s.order) && s.sideOf(step) == g.side; step++ {
			part = digit(s.order, step)
			for range cuts[part+1] - cuts[part] {
				characters = append(characters, bounds{s.lowerBefore(step), digit(s.upper, step)})
			}
			leftEdge = min(leftEdge, cuts[part])
		}
		g.tabulate(characters, s.lowerBefore(step), mode != kernel.Hamming)
		*link = g
		link = &g.next
	}
	return first
}

// tabulate fills in allowed. FinalLower is the fewest errors with which the leg may end.
func (g *leg) tabulate(characters []bounds, finalLower int, gaps bool) {
	// The text may be longer than the leg, and a search looks two symbols ahead.
	g.allowed = make([]allowed, len(characters)+MaxErrors+3)
	for depth := range g.allowed {
		a := &g.allowed[depth]
		for d := max(-MaxErrors, -depth); d <= min(MaxErrors, len(characters)-depth); d++ {
			taken := depth + d // characters of the leg
			lower := 0
			if taken > 0 {
				a.advance |= cells(0, characters[taken-1].upper, d)
				lower = characters[taken-1].lower
			}
			a.enough |= cells(lower, MaxErrors, d)
			if taken == len(characters) {
				a.finish = cells(finalLower, MaxErrors, d)
			}
			owner := g.insertionOwner(taken)
			if gaps && 0 <= owner && owner < len(characters) {
				a.insert |= cells(0, characters[owner].upper, d)
			}
		}
		if gaps {
			a.remove = a.advance
		}
	}
}

// insertionOwner returns the character of the leg for which an insertion after so many others counts, or -1.
// It is the one on its right, so that every search spreads an alignment's errors over the parts in the same way.
func (g *leg) insertionOwner(taken int) int {
	switch {
	case g.side == Right:
		return taken
	case taken == g.leftEdge: // it would come before the pattern
		return -1
	}
	return taken - 1
}
