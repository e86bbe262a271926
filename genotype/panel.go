// Package genotype tells which samples have the same genotypes, when some assays have failed. A missing
// call is a don't-care: only the sites called in both samples are compared.
//
// It reads VCF and BCF, PLINK's bed and ped, HapMap, the reports of Illumina's arrays, the exports of
// consumer tests, and tables. Two engines give the same results. Linear search compares 512 calls an
// instruction and leaves a sample at its first mismatch too many. Trie search looks up a few blocks of
// sites, of which one must match with few errors. Package analysis chooses between them.
package genotype

import (
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// A Panel is a set of samples. It is immutable and safe for concurrent use.
type Panel struct {
	path    string
	file    *container.File // nil unless the panel was saved
	samples int
	names   container.Array[byte]
	ends    container.Array[uint32] // of each name, after a 0

	// A site's calls are in the planes if they use only its first two alleles. Any other site is wide:
	// it keeps its row in data, and is missing in the planes.
	data   genofile.Data
	words  int                           // of 64 sites
	planes container.Array[kernel.Calls] // group by group, and word by word in a group
	wide   []int

	triesOnce sync.Once
	tries     []trie // from the file, or else built on first use
}

// newPanel takes a file's data over.
func newPanel(f file, threads int) (*Panel, error) {
	p := &Panel{path: f.path, data: *f.Data, samples: len(f.Samples)}

	// The planes take 16 bytes for each 64 sites of a sample, and the tries and names under 200 more.
	bytesPerSample := int64(len(f.Sites)/4 + 200)
	err := memory.Check("holding the panel", int64(p.samples+kernel.Lanes)*bytesPerSample)
	if err != nil {
		return nil, decode.Blame(f.path, err)
	}
	err = p.packNames()
	if err != nil {
		return nil, decode.Blame(f.path, err)
	}
	p.transpose(parallel.Threads(threads))
	return p, nil
}

// packNames moves the names from data into two arrays, which a saved panel need not read whole.
func (p *Panel) packNames() error {
	var names []byte
	ends := make([]uint32, 1, p.samples+1)
	for _, name := range p.data.Samples {
		names = append(names, name...)
		ends = append(ends, uint32(len(names)))
	}
	if len(names) > math.MaxUint32 || p.samples > math.MaxInt32 {
		return errors.New("a panel holds fewer than 2³¹ samples, with 4 GiB of names")
	}
	p.names = container.Of(names)
	p.ends = container.Of(ends)
	p.data.Samples = nil
	return nil
}

// Close releases the file of a saved panel.
func (p *Panel) Close() error { return p.file.Close() }

// Len returns the number of samples.
func (p *Panel) Len() int { return p.samples }

// Notes returns sentences that say how the panel's files were read, where there was a choice.
// Show them to the user. A saved panel has none.
func (p *Panel) Notes() []string { return slices.Clone(p.data.Notes) }

// Source returns what messages call the panel: its file, or the first of several.
func (p *Panel) Source() string { return decode.Name(p.path) }

func (p *Panel) name(sample int) string {
	span := p.ends.Slice(sample, sample+2)
	return memory.String(p.names.Slice(int(span[0]), int(span[1])))
}
