package scheme

import "github.com/approx/approx/internal/machine/kernel"

// MaxErrors is the largest k that has a scheme. A larger one is shared among pieces.
const MaxErrors = 4

// A search is the order of the parts, and the bounds on the errors so far after each.
type search struct{ order, lower, upper string }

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
	return everyRow << (diagonal + MaxErrors) & (1<<((most+1)*rowBits) - 1) &^ (1<<(least*rowBits) - 1)
}

// spread repeats a set of diagonals in every row.
func spread(diagonals uint64) band { return band(diagonals & rowMask * everyRow) }

func (b band) oneMore() band { return b << rowBits }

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

// legs turns a search into legs. Part p is the characters from cuts[p] to cuts[p+1].
func (s search) legs(cuts []int, mode kernel.Mode) (first *leg) {
	length, link := cuts[len(cuts)-1], &first
	leftEdge := cuts[s.order[0]-'0']
	sideOf := func(i int) Side {
		if i = max(i, 1); i < len(s.order) && s.order[i] < s.order[0] {
			return Left
		}
		return Right
	}
	for i := 0; i < len(s.order); {
		g := &leg{side: sideOf(i), origin: cuts[s.order[i]-'0'], leftEdge: leftEdge}
		if g.side == Left {
			g.leftEdge = cuts[s.order[i]-'0'+1]
			g.origin = length - g.leftEdge
		}
		var bounds [][2]int // for each character, the lower bound before its part and the upper within
		for ; i < len(s.order) && sideOf(i) == g.side; i++ {
			part, lower := s.order[i]-'0', 0
			if i > 0 {
				lower = int(s.lower[i-1] - '0')
			}
			for range cuts[part+1] - cuts[part] {
				bounds = append(bounds, [2]int{lower, int(s.upper[i] - '0')})
			}
			leftEdge = min(leftEdge, cuts[part])
		}
		g.tabulate(bounds, int(s.lower[i-1]-'0'), mode != kernel.Hamming)
		*link, link = g, &g.next
	}
	return first
}

// tabulate fills in allowed. So that every search spreads an alignment's errors over the
// parts in the same way, an insertion counts for the character on its right.
func (g *leg) tabulate(bounds [][2]int, finalLower int, gaps bool) {
	g.allowed = make([]allowed, len(bounds)+MaxErrors+3)
	for depth := range g.allowed {
		a := &g.allowed[depth]
		for d := max(-MaxErrors, -depth); d <= min(MaxErrors, len(bounds)-depth); d++ {
			taken, lower := depth+d, 0
			if taken > 0 {
				a.advance |= cells(0, bounds[taken-1][1], d)
				lower = bounds[taken-1][0]
			}
			a.enough |= cells(lower, MaxErrors, d)
			if taken == len(bounds) {
				a.finish = cells(finalLower, MaxErrors, d)
			}
			owner := taken - int(g.side)
			if beforePattern := g.side == Left && taken == g.leftEdge; gaps && owner >= 0 && owner < len(bounds) && !beforePattern {
				a.insert |= cells(0, bounds[owner][1], d)
			}
		}
		if gaps {
			a.remove = a.advance
		}
	}
}
