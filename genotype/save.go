package genotype

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/store/container"
)

var format = container.Format{Kind: "panel", Version: 1}

// Save writes the panel with its tries, in a form that opens at once.
func (p *Panel) Save(path string) (err error) {
	defer p.file.Guard(&err)
	p.plant()
	return container.Save(path, format, p.parts)
}

func (p *Panel) parts(c container.Codec) {
	container.Number(c, "samples", &p.samples, math.MaxInt32)
	container.Part(c, "names", &p.names)
	container.Part(c, "name-ends", &p.ends)
	container.Number(c, "coding", &p.data.Coding, genofile.Letters)
	container.Flag(c, "vcf", &p.data.IsVCF)
	siteParts(c.In("sites"), &p.data.Sites)
	siteParts(c.In("dropped"), &p.data.Dropped)
	p.reasonParts(c)
	container.Number(c, "words", &p.words, math.MaxInt32)
	container.Part(c, "planes", &p.planes)
	c.Require(p.words == max((len(p.data.Sites)+63)/64, 1) && p.planes.Len() == p.groups()*p.words, "planes")
	p.rowParts(c)
	n := len(p.tries)
	if container.Number(c, "tries", &n, maxTries); c.Opening() {
		p.planted.Do(func() { p.tries = make([]trie, n) })
	}
	for i := range p.tries {
		p.tries[i].parts(c.In(fmt.Sprint("trie", i)))
	}
}

// siteParts stores a site as its chromosome, position, name and alleles, with tabs between them.
func siteParts(c container.Codec, sites *[]genofile.Site) {
	var lines []string
	for _, s := range *sites {
		fields := append([]string{s.Chrom, strconv.FormatInt(s.Pos, 10), strings.NewReplacer("\t", " ").Replace(s.Name)}, s.Alleles...)
		lines = append(lines, strings.ReplaceAll(strings.Join(fields, "\t"), "\x00", " "))
	}
	if container.Strings(c, "text", &lines); !c.Opening() {
		return
	}
	for _, line := range lines {
		fields := strings.Split(line, "\t")
		pos, err := strconv.ParseInt(fields[1], 10, 64)
		c.Require(err == nil && len(fields) <= 3+genofile.MaxAlleles, "text")
		*sites = append(*sites, genofile.Site{Chrom: fields[0], Pos: pos, Name: fields[2], Alleles: fields[3:]})
	}
}

func (p *Panel) reasonParts(c container.Codec) {
	reasons := slices.Sorted(maps.Keys(p.data.Reasons))
	var counts []int64
	for _, reason := range reasons {
		counts = append(counts, int64(p.data.Reasons[reason]))
	}
	container.Strings(c, "dropped.reasons", &reasons)
	if container.Slice(c, "dropped.counts", &counts); c.Opening() {
		p.data.Reasons = map[string]int{}
		for i, reason := range reasons {
			p.data.Reasons[reason] = int(counts[i])
		}
	}
}

// rowParts stores the rows that are not in the planes: those of the wide sites, and of the blocks.
func (p *Panel) rowParts(c container.Codec) {
	var wide []int64
	var calls []genofile.Call
	for _, site := range p.wide {
		wide, calls = append(wide, int64(site)), append(calls, p.data.Rows[site].Wide...)
	}
	var chroms []string
	var spans [][2]int64
	var packed []byte
	for _, b := range p.data.Blocks {
		chroms, spans, packed = append(chroms, b.Chrom), append(spans, [2]int64{b.Start, b.End}), append(packed, b.Packed...)
	}
	container.Slice(c, "wide.sites", &wide)
	container.Slice(c, "wide.calls", &calls)
	container.Strings(c, "blocks.chromosomes", &chroms)
	container.Slice(c, "blocks.spans", &spans)
	if container.Slice(c, "blocks.calls", &packed); !c.Opening() {
		return
	}
	p.data.Rows = make([]genofile.Row, len(p.data.Sites))
	for i, site := range wide {
		p.wide, p.data.Rows[site].Wide = append(p.wide, int(site)), calls[i*p.samples:][:p.samples]
	}
	size := (p.samples + 3) / 4
	for i, span := range spans {
		p.data.Blocks = append(p.data.Blocks, genofile.Block{Chrom: chroms[i], Start: span[0], End: span[1], Row: genofile.Row{Packed: packed[i*size:][:size]}})
	}
}
