package genofile

// A Call is a genotype: the numbers of its two alleles, the smaller first. A haploid call has both the same.
type Call [2]uint8

// MaxAlleles is the most alleles at a site.
const MaxAlleles = 254

// Missing is the call of an assay that failed.
var Missing = Call{255, 255}

// NewCall returns the call of two alleles.
func NewCall(a, b uint8) Call { return Call{min(a, b), max(a, b)} }

// Renumber returns the call with each allele a as numbers[a]. One that has no number makes it missing.
func (c Call) Renumber(numbers []uint8) Call {
	if int(max(c[0], c[1])) >= len(numbers) {
		return Missing
	}
	return NewCall(numbers[c[0]], numbers[c[1]])
}

// A Row is the calls of all samples at a site.
type Row struct {
	// While there are just two alleles, a call takes two bits as in a PLINK bed file, with allele 1 as A1.
	Packed []byte
	Wide   []Call
}

// PackedSize returns the bytes that the packed calls of so many samples take.
func PackedSize(samples int) int { return (samples + 3) / 4 }

const missingCode = 1

// codes has the two bits for each number of copies of allele 1.
var codes = [3]byte{3, 2, 0}

var unpacked = [4]Call{{1, 1}, Missing, {0, 1}, {0, 0}}

// At returns a sample's call.
func (r *Row) At(sample int) Call {
	if r.Wide != nil {
		return r.Wide[sample]
	}
	return unpacked[r.Packed[sample/4]>>(sample%4*2)&3]
}

// Append adds the call of the next sample.
func (r *Row) Append(sample int, c Call) {
	code := byte(missingCode)
	if c[1] <= 1 {
		code = codes[c[0]+c[1]]
	} else if c != Missing && r.Wide == nil {
		r.widen(sample)
	}
	switch {
	case r.Wide != nil:
		r.Wide = append(r.Wide, c)
	case sample%4 == 0:
		r.Packed = append(r.Packed, code)
	default:
		r.Packed[sample/4] |= code << (sample % 4 * 2)
	}
}

func (r *Row) widen(samples int) {
	wide := make([]Call, samples, samples+1)
	for i := range wide {
		wide[i] = r.At(i)
	}
	*r = Row{Wide: wide}
}
