package genotype

// Files give the calls site by site, and a comparison wants them sample by sample. A sample's calls are
// two planes of bits: one says at which sites it has allele 0, and the other allele 1. A missing call
// has neither. The planes of eight samples, a group, lie side by side, one in each lane of a vector.

import (
	"encoding/binary"
	"slices"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
)

// wordsFor returns the length of a plane, which is never 0.
func wordsFor(sites int) int { return max((sites+63)/64, 1) }

func (p *Panel) groups() int { return (p.samples + kernel.Lanes - 1) / kernel.Lanes }

// transpose turns the rows into planes, and keeps only those of the wide sites.
func (p *Panel) transpose(threads int) {
	p.words = wordsFor(len(p.data.Sites))
	planes := memory.Make[kernel.Calls](p.groups() * p.words)
	transposeWords := func(span [2]int) struct{} {
		for word := span[0]; word < span[1]; word++ {
			p.transposeWord(planes, word)
		}
		return struct{}{}
	}
	for range parallel.Map(threads, parallel.Spans(0, p.words, 64), transposeWords) {
		continue
	}
	p.planes = container.Of(planes)

	for site := range p.data.Rows {
		row := &p.data.Rows[site]
		row.Packed = nil
		if row.Wide != nil {
			p.wide = append(p.wide, site)
		}
	}
}

// transposeWord fills in 64 sites, by squares of bits: 64 sites by 32 samples of two bits.
func (p *Panel) transposeWord(planes []kernel.Calls, word int) {
	rows := p.data.Rows[64*word:]
	for first := 0; first < p.samples; first += 32 {
		var square [64]uint64
		for i := range square {
			square[i] = allMissing
			if i < len(rows) && rows[i].Wide == nil {
				square[i] = firstWord(rows[i].Packed[first/4:])
			}
		}
		broadword.Transpose(&square)
		for i := range min(32, p.samples-first) {
			// In PLINK's code the high bit says that allele 0 is there, and the low bit that allele 1 is not.
			calls := &planes[(first+i)/kernel.Lanes*p.words+word]
			lane := i % kernel.Lanes
			calls[0][lane] = square[2*i+1]
			calls[1][lane] = ^square[2*i]
		}
	}
}

// allMissing is 32 missing calls in PLINK's code.
const allMissing = 0x5555555555555555

// firstWord returns up to eight bytes as a number.
func firstWord(packed []byte) uint64 {
	if len(packed) >= 8 {
		return binary.LittleEndian.Uint64(packed)
	}
	var padded [8]byte
	copy(padded[:], packed)
	return binary.LittleEndian.Uint64(padded[:])
}

// samplePlanes are the calls of one sample.
type samplePlanes struct {
	group []kernel.Calls
	lane  int
}

func (p *Panel) planesOf(sample int) samplePlanes {
	first := sample / kernel.Lanes * p.words
	return samplePlanes{p.planes.Slice(first, first+p.words), sample % kernel.Lanes}
}

// word returns the two planes at 64 sites.
func (s samplePlanes) word(i int) (hasFirst, hasSecond uint64) {
	calls := &s.group[i]
	return calls[0][s.lane], calls[1][s.lane]
}

// symbol returns a call as two bits, one for each allele.
func (s samplePlanes) symbol(site int) uint64 {
	hasFirst, hasSecond := s.word(site >> 6)
	return hasFirst>>(site&63)&1 | hasSecond>>(site&63)&1<<1
}

var callOfSymbol = [4]genofile.Call{genofile.Missing, {0, 0}, {1, 1}, {0, 1}}

// rows undoes transpose.
func (p *Panel) rows() []genofile.Row {
	rows := slices.Clone(p.data.Rows)
	planes := p.planes.All()
	for site := range rows {
		if rows[site].Wide != nil {
			continue
		}
		rows[site].Packed = make([]byte, 0, genofile.PackedSize(p.samples))
		for sample := range p.samples {
			calls := samplePlanes{planes[sample/kernel.Lanes*p.words:], sample % kernel.Lanes}
			rows[site].Set(sample, callOfSymbol[calls.symbol(site)])
		}
	}
	return rows
}
