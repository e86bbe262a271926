// Package analysis predicts the comparisons that linear search and trie search make on random strings
// (Maaß 2006, chapter 4). The strings are taken to be endless, and their symbols equally likely.
package analysis

import (
	"errors"
	"math"
	"math/big"

	"github.com/approx/approx/editdist"
)

// MatchProbability returns the chance that two random characters of alphabet match. Equal ones do, and
// compare may be nil. Frequencies, in any unit, has one for each character, or is nil for equal ones.
func MatchProbability(alphabet []rune, frequencies []float64, compare editdist.Comparison) float64 {
	var matching, all float64
	for i, a := range alphabet {
		for j, b := range alphabet {
			weight := 1.0
			if frequencies != nil {
				weight = frequencies[i] * frequencies[j]
			}
			all += weight
			if a == b || compare != nil && compare(a, b) {
				matching += weight
			}
		}
	}
	return matching / all
}

// A Model is a search problem. Make one with New.
type Model struct {
	n     float64 // strings
	sigma float64 // symbols
	p, q  float64 // the chances that two characters match, and that they do not
	d     int     // mismatches
}

// New returns the model of a search with d mismatches among n strings over an alphabet, where two
// characters match with probability p. For a skewed alphabet, the inverse of the chance that two
// characters are equal is a good size.
func New(n, alphabet, p float64, d int) (Model, error) {
	switch {
	case !(n >= 1 && n <= 1e18):
		return Model{}, errors.New("the number of strings is from 1 to 10¹⁸")
	case !(alphabet >= 1.01 && alphabet <= 1e9):
		return Model{}, errors.New("the alphabet needs more than one symbol, and at most 10⁹")
	case !(p > 0 && p <= 0.9999):
		return Model{}, errors.New("some pairs of symbols have to match, and some not")
	case d < 0 || d > 1000:
		return Model{}, errors.New("the number of mismatches is from 0 to 1000")
	}
	return Model{n, alphabet, p, 1 - p, d}, nil
}

// Linear returns the mean and the variance of the comparisons of linear search (equation 4.5).
func (m Model) Linear() (mean, variance float64) {
	mean = m.n * float64(m.d+1) / m.q
	return mean, mean * m.p / m.q
}

// nodes returns the expected number of nodes on a level of the trie.
func (m Model) nodes(level int) float64 {
	share := math.Pow(m.sigma, -float64(level))
	if m.n*share < 1e-18 {
		return m.n
	}
	return -math.Expm1(m.n*math.Log1p(-share)) / share
}

// Survival returns the chance that so many comparisons have at most d mismatches.
func (m Model) Survival(comparisons int) (chance float64) {
	n := float64(comparisons)
	logTerm := n * math.Log(m.p)
	for j := range min(m.d, comparisons) + 1 {
		chance += math.Exp(logTerm)
		logTerm += math.Log((n - float64(j)) / float64(j+1) * m.q / m.p)
	}
	return min(chance, 1)
}

// Trie returns the exact mean of the comparisons of trie search. It sums level by level, which equals
// equation 4.20 less one and does not cancel.
func (m Model) Trie() float64 {
	var sum float64    // the comparisons on the levels so far
	var linear float64 // those that linear search makes there, with one string
	for level := 1; ; level++ {
		reached := m.Survival(level - 1)
		nodes := m.nodes(level)
		if nodes == m.n && reached > 1e-4 { // every string has a node of its own: the rest is linear search
			return sum + m.n*(float64(m.d+1)/m.q-linear)
		}
		sum += nodes * reached
		linear += reached
		if m.n*reached < 1e-18*sum {
			return sum
		}
	}
}

// TrieTo is Trie for a search that goes no deeper than so many levels.
func (m Model) TrieTo(levels int) (sum float64) {
	for level := 1; level <= levels; level++ {
		sum += m.nodes(level) * m.Survival(level-1)
	}
	return sum
}

// TrieRational is Trie by equation 4.20 itself, in exact arithmetic. Its terms grow like 2ⁿ and cancel,
// so it is for up to some hundreds of strings. The alphabet is at least 2, and p is below 1.
func TrieRational(n, alphabet int, p *big.Rat, d int) *big.Rat {
	number := func(i int) *big.Rat { return big.NewRat(int64(i), 1) }
	q := new(big.Rat).Sub(number(1), p)
	sum := new(big.Rat).Quo(number(n*(d+1)), q)
	sum.Add(sum, number(n-1))
	power := number(1) // σ^(k−1)
	for k := 2; k <= n; k++ {
		power.Mul(power, number(alphabet))
		// The term is ±C(n, k) × ((q / (power − p))^(d+1) − power) / (power − 1).
		ratio := new(big.Rat).Quo(q, new(big.Rat).Sub(power, p))
		term := number(1)
		for range d + 1 {
			term.Mul(term, ratio)
		}
		term.Sub(term, power)
		term.Quo(term, new(big.Rat).Sub(power, number(1)))
		binomial := new(big.Int).Binomial(int64(n), int64(k))
		term.Mul(term, new(big.Rat).SetInt(binomial))
		if k%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
	}
	return sum
}

// Compactification returns how many characters the trie saves, on average, by sharing prefixes
// (section 4.3.3). It grows like n log n.
func (m Model) Compactification() (saved float64) {
	for level := 1; ; level++ {
		share := math.Pow(m.sigma, -float64(level))
		if m.n*share < 1e-7 { // the difference would be all rounding
			pairs := m.n * (m.n - 1) / 2 * share
			return saved + pairs/(1-1/m.sigma)
		}
		saved += m.n - m.nodes(level)
	}
}

func (m Model) log(x float64) float64 { return math.Log(x) / math.Log(m.sigma) }

// Threshold returns the number of mismatches below which trie search is sublinear in n, and so beats
// linear search by more than a constant (theorem 4.14).
func (m Model) Threshold() float64 { return m.q*m.log(m.n) - 1 }

// Exponent returns ε such that trie search takes O(n^ε), if d+1 keeps its present ratio to log n
// (equation 4.112). From the threshold on it is 1.
func (m Model) Exponent() float64 {
	c := float64(m.d+1) / m.log(m.n)
	switch {
	case c >= m.q:
		return 1
	case c > 1-m.p*m.sigma:
		return 1 + (1-c)*m.log(m.p/(1-c)) + c*m.log(m.q/c)
	default:
		return c * m.log(m.q*m.sigma/(1-m.p*m.sigma))
	}
}
