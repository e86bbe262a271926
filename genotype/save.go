package genotype

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// Version 2 adds what the order of each site's alleles means, and the samples and first base of each block.
var format = container.Format{Kind: "panel", Version: 2}

// Save writes the panel with its tries, in a form that opens at once.
func (p *Panel) Save(path string) (err error) {
	defer p.file.Guard(&err)
	p.buildTries()
	return container.Save(path, format, p.parts)
}

func openSaved(path string) (*Panel, error) {
	p := &Panel{path: path}
	file, err := container.Open(path, format, p.parts)
	if err != nil {
		return nil, err
	}
	p.file = file
	return p, nil
}

// readSaved returns a saved panel as its file of genotypes would be read.
func readSaved(path string) (data *genofile.Data, err error) {
	p, err := openSaved(path)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	defer p.file.Guard(&err)
	// The planes and the rows take two bits a call each.
	err = memory.Check("unpacking it", int64(p.samples)*int64(len(p.data.Sites)/2+100))
	if err != nil {
		return nil, decode.Blame(path, err)
	}
	p.data.Rows = p.rows()
	for sample := range p.samples {
		p.data.Samples = append(p.data.Samples, p.name(sample))
	}
	return &p.data, nil
}

func opensVersion1(c container.Codec) bool { return c.Opening() && c.File().Version == 1 }

func (p *Panel) parts(c container.Codec) {
	container.Number(c, "samples", &p.samples, math.MaxInt32)
	container.Part(c, "names", &p.names)
	container.Part(c, "name-ends", &p.ends)
	c.Require(p.samples > 0 && p.ends.Len() == p.samples+1, "name-ends")

	container.Number(c, "coding", &p.data.Coding, genofile.Letters)
	container.Flag(c, "vcf", &p.data.IsVCF)
	siteParts(c.In("sites"), &p.data.Sites)
	p.orderParts(c.In("sites"))
	siteParts(c.In("dropped"), &p.data.Dropped)
	p.reasonParts(c.In("dropped"))

	container.Number(c, "words", &p.words, math.MaxInt32)
	container.Part(c, "planes", &p.planes)
	c.Require(p.words == wordsFor(len(p.data.Sites)) && p.planes.Len() == p.groups()*p.words, "planes")

	p.wideParts(c.In("wide"))
	p.blockParts(c.In("blocks"))
	p.trieParts(c)
}

var withoutSeparators = strings.NewReplacer("\t", " ", "\x00", " ")

// siteParts stores a site as its chromosome, position, name and alleles, with tabs between them.
func siteParts(c container.Codec, sites *[]genofile.Site) {
	var lines []string
	for _, s := range *sites {
		fields := append([]string{s.Chrom, strconv.FormatInt(s.Pos, 10), s.Name}, s.Alleles...)
		for i, field := range fields {
			fields[i] = withoutSeparators.Replace(field)
		}
		lines = append(lines, strings.Join(fields, "\t"))
	}
	container.Strings(c, "text", &lines)
	if !c.Opening() {
		return
	}
	for _, line := range lines {
		fields := strings.Split(line, "\t")
		c.Require(len(fields) >= 3 && len(fields) <= 3+genofile.MaxAlleles, "text")
		pos, err := strconv.ParseInt(fields[1], 10, 64)
		c.Require(err == nil, "text")
		chrom := fields[0]
		if opensVersion1(c) {
			chrom = genofile.Chromosome(chrom) // it kept XY apart from X
		}
		*sites = append(*sites, genofile.Site{Chrom: chrom, Pos: pos, Name: fields[2], Alleles: fields[3:]})
	}
}

func (p *Panel) orderParts(c container.Codec) {
	sites := p.data.Sites
	orders := make([]genofile.Order, len(sites))
	for i := range sites {
		orders[i] = sites[i].Order
	}
	if !opensVersion1(c) {
		container.Slice(c, "orders", &orders)
	}
	if !c.Opening() {
		return
	}
	c.Require(len(orders) == len(sites), "orders")
	for i, order := range orders {
		c.Require(order <= genofile.Provisional, "orders")
		switch {
		case !opensVersion1(c):
			sites[i].Order = order
		case p.data.IsVCF:
			sites[i].Order = genofile.ReferenceFirst
		case sites[i].Chrom != "": // only PLINK's files had positions too
			sites[i].Order = genofile.A2First
		}
	}
}

func (p *Panel) reasonParts(c container.Codec) {
	reasons := slices.Sorted(maps.Keys(p.data.Reasons))
	var counts []int64
	for _, reason := range reasons {
		counts = append(counts, int64(p.data.Reasons[reason]))
	}
	container.Strings(c, "reasons", &reasons)
	container.Slice(c, "counts", &counts)
	if !c.Opening() {
		return
	}
	c.Require(len(counts) == len(reasons), "counts")
	p.data.Reasons = map[string]int{}
	for i, reason := range reasons {
		p.data.Reasons[reason] = int(counts[i])
	}
}

// wideParts stores the rows of the sites that are not in the planes.
func (p *Panel) wideParts(c container.Codec) {
	var sites []int64
	var calls []genofile.Call
	for _, site := range p.wide {
		sites = append(sites, int64(site))
		calls = append(calls, p.data.Rows[site].Wide...)
	}
	container.Slice(c, "sites", &sites)
	container.Slice(c, "calls", &calls)
	if !c.Opening() {
		return
	}
	c.Require(len(calls) == len(sites)*p.samples, "calls")
	p.data.Rows = make([]genofile.Row, len(p.data.Sites))
	for i, site := range sites {
		c.Require(site >= 0 && int(site) < len(p.data.Sites), "sites")
		p.wide = append(p.wide, int(site))
		p.data.Rows[site].Wide = calls[i*p.samples:][:p.samples]
	}
}

// A savedBlock is what version 2 adds to a block. In version 1 each has all samples.
type savedBlock struct{ first, count, base int32 }

func (p *Panel) blockParts(c container.Codec) {
	var chroms []string
	var spans [][2]int64
	var details []savedBlock
	var packed []byte
	for _, b := range p.data.Blocks {
		chroms = append(chroms, b.Chrom)
		spans = append(spans, [2]int64{b.Start, b.End})
		details = append(details, savedBlock{b.First, b.Count, int32(b.Base)})
		packed = append(packed, b.Packed...)
	}
	container.Strings(c, "chromosomes", &chroms)
	container.Slice(c, "spans", &spans)
	container.Slice(c, "calls", &packed)
	if opensVersion1(c) {
		details = slices.Repeat([]savedBlock{{count: int32(p.samples)}}, len(spans))
	} else {
		container.Slice(c, "details", &details)
	}
	if !c.Opening() {
		return
	}

	c.Require(len(chroms) == len(spans) && len(details) == len(spans), "spans")
	for i, span := range spans {
		first, count := int(details[i].first), int(details[i].count)
		size := genofile.PackedSize(count)
		c.Require(first >= 0 && count >= 0 && first+count <= p.samples && size <= len(packed), "calls")
		b := genofile.Block{Chrom: chroms[i], Start: span[0], End: span[1]}
		b.Base = byte(details[i].base)
		b.First = details[i].first
		b.SetCalls(genofile.Row{Packed: packed[:size]}, count)
		p.data.Blocks = append(p.data.Blocks, b)
		packed = packed[size:]
	}
	p.data.SortBlocks()
}

func (p *Panel) trieParts(c container.Codec) {
	n := len(p.tries)
	container.Number(c, "tries", &n, maxTries)
	c.Require(n == p.blocks(), "tries")
	if c.Opening() {
		p.triesOnce.Do(func() { p.tries = make([]trie, n) })
	}
	for i := range p.tries {
		p.tries[i].parts(c.In(fmt.Sprint("trie", i)))
	}
}
