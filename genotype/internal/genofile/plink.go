package genofile

// PLINK 1 keeps the samples, the sites and the calls in files of one name: .fam, .bim and the binary
// .bed, or .map and the text .ped, which has a line for each sample.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// sibling returns the path with another extension, in the same letter case. If the file at path is
// compressed, its sibling may be so too.
func sibling(path, extension string) string {
	unpacked := withoutCompression(path)
	own := filepath.Ext(unpacked)
	if own != strings.ToLower(own) {
		extension = strings.ToUpper(extension)
	}
	plain := strings.TrimSuffix(unpacked, own) + "." + extension
	packed := plain + path[len(unpacked):]
	if !exists(plain) && exists(packed) {
		return packed
	}
	return plain
}

// pedStart has the four names, the sex, the phenotype and the first alleles. No table's header looks so.
var pedStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([^\s,;#]+[ \t]+){4}[012][ \t]+(-?[0-9.]+|NA)([ \t]+[ACGTBDI0-4]{1,2}){2}\s`)
})

func startsAsPed(head []byte) bool { return pedStart().Match(head[:min(len(head), 512)]) }

// eachRecord calls parse with the blank-separated fields of each line of a file, if it has enough.
func eachRecord(path string, opt decode.Options, least int, parse func(fields []string) error) error {
	return opt.Read(path, func(text io.Reader) error {
		var fields []string
		return opt.ParseLines(text, func(line decode.Line) error {
			fields = appendFields(fields[:0], string(line.Text))
			if fields[0][0] == '#' {
				return nil
			}
			if len(fields) < least {
				has := show.Count(len(fields), "field")
				return fmt.Errorf("it has %s, and needs %d; the file may be cut off", has, least)
			}
			return parse(fields)
		})
	})
}

// appendFields is strings.Fields into a slice that is used again.
func appendFields(fields []string, line string) []string {
	start := 0
	for i := 0; i <= len(line); i++ {
		if i < len(line) && line[i] != ' ' && line[i] != '\t' {
			continue
		}
		if start < i {
			fields = append(fields, line[start:i])
		}
		start = i + 1
	}
	return fields
}

// plinkSite returns a site without alleles. A negative position means that it is to be left out.
func plinkSite(chrom, name, position string) (Site, error) {
	pos, err := parseWrittenPosition(position)
	if err != nil {
		return Site{}, err
	}
	chrom = Chromosome(chrom)
	if chrom == "0" || pos == 0 {
		chrom = ""
	}
	return Site{Chrom: chrom, Pos: pos, Name: strings.Trim(name, ".")}, nil
}

func (d *Data) dropExcluded() {
	d.keepSites(func(i int) bool {
		excluded := d.Sites[i].Pos < 0
		if excluded {
			d.drop(d.Sites[i], "excluded by a negative position")
		}
		return !excluded
	})
}

type plinkSample struct{ family, individual string }

// nameSamples uses the individuals' names, and their families' too if that is needed to tell them apart.
func (d *Data) nameSamples(samples []plinkSample) {
	distinct := map[string]bool{}
	for _, s := range samples {
		distinct[s.individual] = true
	}
	for _, s := range samples {
		name := s.individual
		if len(distinct) < len(samples) {
			name = s.family + "_" + name
		}
		d.Samples = append(d.Samples, name)
	}
}

// A bed file has two magic bytes, one for its order, and then a packed row for each site.
const (
	bedMagic      = "\x6C\x1B"
	bedHeaderSize = 3
)

func (d *Data) readBed(path string, opt decode.Options) error {
	bed, err := readWhole(path)
	if err != nil {
		return decode.Blame(path, err)
	}
	if !bytes.HasPrefix(bed, []byte(bedMagic)) { // it may be compressed
		bed, err = decode.Options{}.ReadAll(path, "reading it", 3)
	}
	if err != nil {
		return err
	}
	err = checkBedHeader(bed)
	if err != nil {
		return decode.Blame(path, err)
	}
	err = d.readFam(sibling(path, "fam"), opt)
	if err != nil {
		return err
	}
	rowSize := max(PackedSize(len(d.Samples)), 1)
	err = d.readBim(sibling(path, "bim"), opt, len(bed)/rowSize)
	if err != nil {
		return err
	}
	if want := bedHeaderSize + rowSize*len(d.Sites); len(bed) != want {
		return decode.Blame(path, fmt.Errorf("offset %d: the file ends, but %s and %s take %d bytes",
			len(bed), show.Count(len(d.Samples), "sample"), show.Count(len(d.Sites), "site"), want))
	}
	d.Rows = memory.Make[Row](len(d.Sites))
	for i := range d.Rows {
		d.Rows[i].Packed = bed[bedHeaderSize+i*rowSize:][:rowSize]
	}
	d.dropExcluded()
	return nil
}

func checkBedHeader(bed []byte) error {
	switch {
	case len(bed) < bedHeaderSize || string(bed[:2]) != bedMagic:
		return errors.New("offset 0: this is no PLINK bed file")
	case bed[2] != 1:
		return errors.New("offset 2: the file is in PLINK's old order, sample by sample; plink --make-bed converts it")
	}
	return nil
}

func (d *Data) readFam(path string, opt decode.Options) error {
	var samples []plinkSample
	err := eachRecord(path, opt, 2, func(fields []string) error {
		samples = append(samples, plinkSample{fields[0], fields[1]})
		return nil
	})
	d.nameSamples(samples)
	return err
}

// bytesPerSite is about what a site takes with its name, its alleles and the head of its row.
const bytesPerSite = 250

// readBim reads lines of chromosome, name, an optional genetic distance, position, A1 and A2.
func (d *Data) readBim(path string, opt decode.Options, expected int) error {
	// With the .fam of another set, far too many sites may be expected.
	const shortestLine = len("1 m 1 A G\n")
	info, err := os.Stat(path)
	if err == nil {
		expected = int(min(int64(expected), info.Size()/int64(shortestLine)))
		err = memory.Check("holding its sites", int64(expected)*bytesPerSite)
	}
	if err != nil {
		return decode.Blame(path, err)
	}
	d.Sites = memory.Make[Site](expected)[:0]
	alleles := memory.Make[string](2 * expected)[:0] // one array for all sites
	width := lineWidth{most: 6}
	return eachRecord(path, opt, 5, func(fields []string) error {
		n, err := width.of(fields)
		if err != nil {
			return err
		}
		site, err := plinkSite(fields[0], fields[1], fields[n-3])
		alleles = append(alleles, bimAllele(fields[n-1]), bimAllele(fields[n-2]))
		site.Alleles = slices.Clip(alleles[len(alleles)-2:])
		site.Order = A2First
		d.Sites = append(d.Sites, site)
		return err
	})
}

// A lineWidth holds all lines to the first one's choice about the genetic distance. Otherwise a line that
// was cut off would pass for one without it.
type lineWidth struct{ most, first int }

func (w *lineWidth) of(fields []string) (int, error) {
	n := min(len(fields), w.most)
	if w.first == 0 {
		w.first = n
	}
	if n != w.first {
		return 0, fmt.Errorf("it has %d fields, and the lines before it %d; the file may be cut off", n, w.first)
	}
	return n, nil
}

func bimAllele(name string) string {
	if name == "0" || name == "." {
		return ""
	}
	return strings.ToUpper(name)
}

func readWhole(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err == nil {
		err = memory.Check("reading it", 3*info.Size())
	}
	if err != nil {
		return nil, err
	}
	all := memory.Make[byte](int(info.Size()))
	_, err = io.ReadFull(file, all)
	return all, err
}

// readMap reads lines of chromosome, name, an optional genetic distance, and position.
func (d *Data) readMap(path string, opt decode.Options) error {
	width := lineWidth{most: 4}
	return eachRecord(path, opt, 3, func(fields []string) error {
		n, err := width.of(fields)
		if err != nil {
			return err
		}
		site, err := plinkSite(fields[0], fields[1], fields[n-1])
		d.Sites = append(d.Sites, site)
		return err
	})
}

// isNoPedAllele knows PLINK's 0, and what other programs write in its place.
func isNoPedAllele(name string) bool { return name == "0" || name == "N" || name == "." }

func (d *Data) readPed(path string, opt decode.Options) error {
	err := d.readMap(sibling(path, "map"), opt)
	if err != nil {
		return err
	}
	d.Rows = make([]Row, len(d.Sites))
	const beforeCalls = 6 // family, individual, father, mother, sex and phenotype
	var samples []plinkSample
	err = eachRecord(path, opt, beforeCalls, func(fields []string) error {
		samples = append(samples, plinkSample{strings.Clone(fields[0]), strings.Clone(fields[1])})
		return d.addPedCalls(len(samples)-1, fields[beforeCalls:])
	})
	if err != nil {
		return err
	}
	d.nameSamples(samples)
	for i := range d.Rows {
		d.Rows[i].Fit(len(samples))
	}
	d.dropExcluded()
	return nil
}

// addPedCalls takes two fields for each site, or one compound field such as AG.
func (d *Data) addPedCalls(sample int, fields []string) error {
	notTwoLetters := func(field string) bool { return len(field) != 2 }
	compound := len(fields) == len(d.Sites) && !slices.ContainsFunc(fields, notTwoLetters)
	if !compound && len(fields) != 2*len(d.Sites) {
		return fmt.Errorf("it has %s, and the map has %s; the file may be cut off",
			show.Count(len(fields), "allele"), show.Count(len(d.Sites), "site"))
	}
	for i := range d.Sites {
		var a, b string
		if compound {
			a, b = fields[i][:1], fields[i][1:]
		} else {
			a, b = fields[2*i], fields[2*i+1]
		}
		if isNoPedAllele(a) || isNoPedAllele(b) {
			d.Rows[i].Set(sample, Missing)
			continue
		}
		call, err := d.Sites[i].call(a, b)
		if err != nil {
			return err
		}
		d.Rows[i].Set(sample, call)
	}
	return nil
}
