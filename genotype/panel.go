// Package genotype tells which samples have the same genotypes, when some assays have failed. A missing
// call is a don't-care: only the sites called in both samples are compared.
//
// It reads VCF, PLINK bed and ped, and tables with a sample in each row. Two engines give the same
// results. Linear search compares 512 calls an instruction and leaves a sample at its first mismatch too
// many. Trie search looks up a few blocks of sites, of which one must match with few errors. Package
// analysis chooses between them.
package genotype

import (
	"encoding/binary"
	"errors"
	"math"
	"sync"
	"unsafe"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// ReadOptions say how to read a file.
type ReadOptions struct {
	Encoding string // of text without a byte-order mark; "" is UTF-8
	Threads  int    // 0 uses every core
}

// A Panel is a set of samples. It is immutable and safe for concurrent use.
type Panel struct {
	path    string
	file    *container.File
	samples int
	names   container.Array[byte]
	ends    container.Array[uint32] // of each name, after a 0

	// Of its rows, only those of the sites with more than two alleles in use are kept.
	data   genofile.Data
	words  int                           // of 64 sites
	planes container.Array[kernel.Calls] // group by group; the other sites are missing here
	wide   []int

	planted sync.Once
	tries   []trie // from the file, or else built on first use
}

// Open reads a panel from a file of genotypes, or one that Save wrote. Close it afterwards.
func Open(path string, opt ReadOptions) (p *Panel, err error) {
	p = &Panel{path: path}
	if container.Is(path) {
		if p.file, err = container.Open(path, format, p.parts); err != nil {
			return nil, err
		}
		return p, nil
	}
	data, err := genofile.Read(path, opt.Encoding)
	if err != nil {
		return nil, err
	}
	p.data, p.samples = *data, len(data.Samples)
	// The planes take 16 bytes for each 64 sites of a sample, and the tries and names under 200 more.
	if err := memory.Check("holding the panel", int64(p.samples+kernel.Lanes)*int64(len(data.Sites)/4+200)); err != nil {
		return nil, decode.Blame(path, err)
	}
	var names []byte
	ends := make([]uint32, 1, p.samples+1)
	for _, name := range data.Samples {
		names = append(names, name...)
		ends = append(ends, uint32(len(names)))
	}
	if len(names) > math.MaxUint32 || p.samples > math.MaxInt32 {
		return nil, decode.Blame(path, errors.New("a panel holds fewer than 2³¹ samples, with 4 GiB of names"))
	}
	p.names, p.ends, p.data.Samples = container.Of(names), container.Of(ends), nil
	p.transpose(parallel.Threads(opt.Threads))
	return p, nil
}

// Close releases the file of a saved panel.
func (p *Panel) Close() error { return p.file.Close() }

// Len returns the number of samples.
func (p *Panel) Len() int { return p.samples }

func (p *Panel) name(sample int) string {
	span := p.ends.Slice(sample, sample+2)
	name := p.names.Slice(int(span[0]), int(span[1]))
	return unsafe.String(unsafe.SliceData(name), len(name)) // the bytes never change
}

func (p *Panel) groups() int { return (p.samples + kernel.Lanes - 1) / kernel.Lanes }

// transpose turns the rows, which go site by site, into planes, which go sample by sample.
func (p *Panel) transpose(threads int) {
	p.words = max((len(p.data.Sites)+63)/64, 1)
	planes := memory.Make[kernel.Calls](p.groups() * p.words)
	for range parallel.Map(threads, parallel.Spans(0, p.words, 64), func(span [2]int) bool {
		for word := span[0]; word < span[1]; word++ {
			p.transposeWord(planes, word)
		}
		return true
	}) {
		continue
	}
	p.planes = container.Of(planes)
	for i := range p.data.Rows {
		if p.data.Rows[i].Packed = nil; p.data.Rows[i].Wide != nil {
			p.wide = append(p.wide, i)
		}
	}
}

func (p *Panel) transposeWord(planes []kernel.Calls, word int) {
	const allMissing = 0x5555555555555555
	rows := p.data.Rows[min(64*word, len(p.data.Rows)):min(64*word+64, len(p.data.Rows))]
	for first := 0; first < p.samples; first += 32 {
		var square [64]uint64
		for i := range square {
			var packed []byte
			if i < len(rows) && rows[i].Wide == nil {
				packed = rows[i].Packed[first/4:]
			}
			switch {
			case len(packed) >= 8:
				square[i] = binary.LittleEndian.Uint64(packed)
			case len(packed) > 0:
				var padded [8]byte
				copy(padded[:], packed)
				square[i] = binary.LittleEndian.Uint64(padded[:])
			default:
				square[i] = allMissing
			}
		}
		broadword.Transpose(&square)
		for i := range min(32, p.samples-first) {
			// In PLINK's code the high bit says that allele 0 is there, and the low bit that allele 1 is not.
			calls := &planes[(first+i)/kernel.Lanes*p.words+word]
			calls[0][i%kernel.Lanes], calls[1][i%kernel.Lanes] = square[2*i+1], ^square[2*i]
		}
	}
}

// own returns the planes of a sample's group, and its lane there.
func (p *Panel) own(sample int) (group []kernel.Calls, lane int) {
	first := sample / kernel.Lanes * p.words
	return p.planes.Slice(first, first+p.words), sample % kernel.Lanes
}

// symbol returns a call in the planes as two bits, one for each allele.
func symbol(group []kernel.Calls, lane, site int) uint64 {
	calls := &group[site/64]
	return calls[0][lane]>>(site%64)&1 | calls[1][lane]>>(site%64)&1<<1
}

var callOf = [4]genofile.Call{genofile.Missing, {0, 0}, {1, 1}, {0, 1}}
