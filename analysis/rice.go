package analysis

import (
	"math"
	"math/cmplx"
)

// Rice returns the asymptotic mean of the comparisons of trie search, with its oscillation. The
// relative error falls like 1/n.
//
// By equation 4.21 the mean is that of linear search, less the compactification number, plus a sum that
// Rice's integrals turn into the residues of
//
//	g(z) = Γ(z) n^−z / (u − 1) × (q / (u − p))^(d+1),  where u = σ^(−1−z).
//
// The residues where u = 1 (lemma 4.8) are the first two terms with the sign turned, all but a constant,
// so they are cancelled here by hand rather than in floating point. That leaves the pole of Γ at 0
// (lemma 4.9) and the row of poles where u = p (lemma 4.10). The row lies right of 0 if p < 1/σ, and the
// cost is bounded; through it if p = 1/σ, and it is polylogarithmic; and otherwise left, and it is a
// power of n. Each residue is an integral round a small circle, on which the trapezoid rule converges
// geometrically whatever the order of the pole.
func (m Model) Rice() float64 {
	row := -1 - m.log(m.p)
	spacing := 2 * math.Pi / math.Log(m.sigma) // of the poles in the row
	radius := 0.45 * min(1, spacing, row+1)
	sum := -m.sigma / (m.sigma - 1)
	if math.Abs(row) < radius/2 { // two poles this close have residues that all but cancel
		sum -= real(m.residue(complex(row/2, 0), radius))
	} else {
		apart := min(radius, 0.6*math.Abs(row))
		atZero := m.sigma / (m.sigma - 1) * math.Pow(m.q*m.sigma/(1-m.p*m.sigma), float64(m.d+1))
		sum += atZero - real(m.residue(complex(row, 0), apart))
	}
	// The poles off the real axis come in conjugate pairs, and Γ makes them fade exponentially.
	for k := 1.0; k*spacing < 40+float64(m.d); k++ {
		sum -= 2 * real(m.residue(complex(row, k*spacing), radius))
	}
	return sum
}

func (m Model) g(z complex128) complex128 {
	u := cmplx.Exp((-1 - z) * complex(math.Log(m.sigma), 0))
	power := cmplx.Log(complex(m.q, 0)/(u-complex(m.p, 0))) * complex(float64(m.d+1), 0)
	return cmplx.Exp(logGamma(z)-z*complex(math.Log(m.n), 0)+power) / (u - 1)
}

// residue returns the sum of the residues of g within a circle.
func (m Model) residue(centre complex128, radius float64) (sum complex128) {
	points := 256 + 4*m.d
	for i := range points {
		offset := cmplx.Rect(radius, 2*math.Pi*(float64(i)+0.5)/float64(points))
		sum += m.g(centre+offset) * offset
	}
	return sum / complex(float64(points), 0)
}

// logGamma is Stirling's series, after moving z far enough to the right. It is right modulo 2πi.
func logGamma(z complex128) complex128 {
	product := complex(1, 0)
	for ; real(z) < 16; z++ {
		product *= z
	}
	w := 1 / (z * z)
	series := (1.0/12 - w*(1.0/360-w*(1.0/1260-w*(1.0/1680-w/1188)))) / z
	return (z-0.5)*cmplx.Log(z) - z + complex(math.Log(2*math.Pi)/2, 0) + series - cmplx.Log(product)
}
