package genofile

import "slices"

// A Call is a genotype: the numbers of its two alleles, the smaller first. A haploid call has both the same.
type Call [2]uint8

// MaxAlleles is the most alleles at a site.
const MaxAlleles = 254

// noAllele is the number of an allele that was not called.
const noAllele = 255

// Missing is the call of an assay that failed.
var Missing = Call{noAllele, noAllele}

// NewCall returns the call of two alleles. Half a call is none.
func NewCall(a, b uint8) Call {
	if max(a, b) == noAllele {
		return Missing
	}
	return Call{min(a, b), max(a, b)}
}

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

const (
	missingCode = 0b01
	fourMissing = 0b01010101
)

// codes has the two bits for each number of copies of allele 1.
var codes = [3]byte{0b11, 0b10, 0b00}

var unpacked = [4]Call{{1, 1}, Missing, {0, 1}, {0, 0}}

// invertedCodes takes the two alleles of some calls, each 0 or 1, as one bit in each lane of a word. It
// returns the inverse of each call's code in its lane.
func invertedCodes(a, b uint64) uint64 { return (a&b)<<1 | a | b }

// At returns a sample's call.
func (r *Row) At(sample int) Call {
	if r.Wide != nil {
		return r.Wide[sample]
	}
	return unpacked[r.Packed[sample/4]>>(sample%4*2)&3]
}

// Set stores a sample's call. The row grows as needed, by missing calls.
func (r *Row) Set(sample int, c Call) {
	code := byte(missingCode)
	if c[1] <= 1 {
		code = codes[c[0]+c[1]]
	} else if c != Missing && r.Wide == nil {
		r.widen()
	}
	if r.Wide != nil {
		r.Fit(max(sample+1, len(r.Wide)))
		r.Wide[sample] = c
		return
	}
	for len(r.Packed) <= sample>>2 {
		r.Packed = append(r.Packed, fourMissing)
	}
	shift := sample & 3 * 2
	four := &r.Packed[sample>>2]
	*four = *four&^(3<<shift) | code<<shift
}

// Fit gives the row its final length. Samples that were never set are missing.
func (r *Row) Fit(samples int) {
	if r.Wide == nil {
		for len(r.Packed) < PackedSize(samples) {
			r.Packed = append(r.Packed, fourMissing)
		}
		return
	}
	for len(r.Wide) < samples {
		r.Wide = append(r.Wide, Missing)
	}
	r.Wide = r.Wide[:samples]
}

// Extensible returns a row of so many samples as one to which more can be added. A file's rows may lie in
// one array, and have any bits after their last samples.
func (r *Row) Extensible(samples int) Row {
	row := Row{slices.Clip(r.Packed), slices.Clip(r.Wide)}
	for sample := samples; sample%4 != 0 && row.Wide == nil; sample++ {
		row.Set(sample, Missing)
	}
	return row
}

func (r *Row) widen() {
	wide := make([]Call, 4*len(r.Packed), 4*cap(r.Packed))
	for i := range wide {
		wide[i] = r.At(i)
	}
	*r = Row{Wide: wide}
}

// recode replaces each packed call by the one that change gives for it.
func recode(rows []Row, change func(Call) Call) {
	var table [256]byte
	for four := range table {
		row := Row{Packed: []byte{byte(four)}}
		for sample := range 4 {
			row.Set(sample, change(row.At(sample)))
		}
		table[four] = row.Packed[0]
	}
	for _, row := range rows {
		for i, four := range row.Packed {
			row.Packed[i] = table[four]
		}
	}
}
