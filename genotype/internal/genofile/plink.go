package genofile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// sibling returns the path with another three-letter extension, in the same letter case.
func sibling(path, extension string) string {
	if last := path[len(path)-1]; last < 'a' {
		extension = strings.ToUpper(extension)
	}
	return path[:len(path)-3] + extension
}

// eachRecord calls parse with the blank-separated fields of each line of a file, if it has enough.
func eachRecord(path string, opt decode.Options, least int, parse func(fields []string) error) error {
	return opt.Read(path, func(text io.Reader) error {
		var fields []string
		return opt.ParseLines(text, func(line decode.Line) error {
			all, start := string(line.Text), 0
			fields = fields[:0]
			for i := 0; i <= len(all); i++ {
				if i == len(all) || all[i] == ' ' || all[i] == '\t' {
					if start < i {
						fields = append(fields, all[start:i])
					}
					start = i + 1
				}
			}
			if fields[0][0] == '#' {
				return nil
			}
			if len(fields) < least {
				return fmt.Errorf("it has %s, and needs %d; the file may be cut off", show.Count(len(fields), "field"), least)
			}
			return parse(fields)
		})
	})
}

// plinkSite returns a site without alleles. A negative position means that it is to be left out.
func plinkSite(chrom, name, position string) (Site, error) {
	pos, err := strconv.ParseInt(position, 10, 64)
	if err != nil {
		return Site{}, fmt.Errorf("%q is no position", position)
	}
	if chrom = Chromosome(chrom); chrom == "0" || pos == 0 {
		chrom = ""
	}
	return Site{Chrom: chrom, Pos: pos, Name: strings.Trim(name, ".")}, nil
}

func (d *Data) dropExcluded() {
	kept := 0
	for i := range d.Sites {
		if d.Sites[i].Pos < 0 {
			d.drop(d.Sites[i], "excluded by a negative position")
			continue
		}
		if kept < i {
			d.Sites[kept], d.Rows[kept] = d.Sites[i], d.Rows[i]
		}
		kept++
	}
	d.Sites, d.Rows = d.Sites[:kept], d.Rows[:kept]
}

// nameSamples uses the individuals' names, and their families' too if that is needed to tell them apart.
func (d *Data) nameSamples(names [][2]string) {
	seen := map[string]bool{}
	for _, name := range names {
		seen[name[1]] = true
	}
	for _, name := range names {
		if len(seen) < len(names) {
			name[1] = name[0] + "_" + name[1]
		}
		d.Samples = append(d.Samples, name[1])
	}
}

func (d *Data) readBed(path string, opt decode.Options) error {
	bed, err := readWhole(path)
	switch {
	case err != nil:
		return decode.Blame(path, err)
	case len(bed) < 3 || string(bed[:2]) != "\x6C\x1B":
		return decode.Blame(path, errors.New("offset 0: this is no PLINK bed file"))
	case bed[2] != 1:
		return decode.Blame(path, errors.New("offset 2: the file is in PLINK's old order, sample by sample; plink --make-bed converts it"))
	}
	var names [][2]string
	if err := eachRecord(sibling(path, "fam"), opt, 2, func(fields []string) error {
		names = append(names, [2]string{fields[0], fields[1]})
		return nil
	}); err != nil {
		return err
	}
	d.nameSamples(names)
	size := max((len(names)+3)/4, 1)
	d.Sites = memory.Make[Site](len(bed) / size)[:0]
	alleles := memory.Make[string](2 * cap(d.Sites))[:0]
	if err := eachRecord(sibling(path, "bim"), opt, 6, func(fields []string) error {
		site, err := plinkSite(fields[0], fields[1], fields[3])
		for _, allele := range [2]string{fields[5], fields[4]} {
			if allele == "0" || allele == "." {
				allele = ""
			}
			alleles = append(alleles, strings.ToUpper(allele))
		}
		site.Alleles = alleles[len(alleles)-2 : len(alleles) : len(alleles)]
		d.Sites = append(d.Sites, site)
		return err
	}); err != nil {
		return err
	}
	if want := 3 + size*len(d.Sites); len(bed) != want {
		return decode.Blame(path, fmt.Errorf("offset %d: the file ends, but %s and %s take %d bytes",
			len(bed), show.Count(len(names), "sample"), show.Count(len(d.Sites), "site"), want))
	}
	d.Rows = memory.Make[Row](len(d.Sites))
	for i := range d.Rows {
		d.Rows[i].Packed = bed[3+i*size:][:size]
	}
	d.dropExcluded()
	return nil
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

func (d *Data) readPed(path string, opt decode.Options) error {
	if err := eachRecord(sibling(path, "map"), opt, 3, func(fields []string) error {
		site, err := plinkSite(fields[0], fields[1], fields[min(len(fields), 4)-1]) // the genetic distance is optional
		d.Sites = append(d.Sites, site)
		return err
	}); err != nil {
		return err
	}
	d.Rows = make([]Row, len(d.Sites))
	var names [][2]string
	const leading = 6
	if err := eachRecord(path, opt, leading, func(fields []string) error {
		calls := fields[leading:]
		if len(calls) != 2*len(d.Sites) {
			return fmt.Errorf("it has %s, and the map has %s; the file may be cut off", show.Count(len(calls), "allele"), show.Count(len(d.Sites), "site"))
		}
		for i := range d.Sites {
			call, err := Missing, error(nil)
			if a, b := calls[2*i], calls[2*i+1]; a != "0" && b != "0" {
				if call, err = d.Sites[i].call(a, b); err != nil {
					return err
				}
			}
			d.Rows[i].Append(len(names), call)
		}
		names = append(names, [2]string{strings.Clone(fields[0]), strings.Clone(fields[1])})
		return nil
	}); err != nil {
		return err
	}
	d.nameSamples(names)
	d.dropExcluded()
	return nil
}

// call returns the call of two alleles by their names.
func (s *Site) call(a, b string) (Call, error) {
	known := len(s.Alleles)
	i, errA := s.allele(strings.ToUpper(a))
	j, errB := s.allele(strings.ToUpper(b))
	for n := known; n < len(s.Alleles); n++ {
		s.Alleles[n] = strings.Clone(s.Alleles[n]) // or it would keep its whole line alive
	}
	return NewCall(i, j), errors.Join(errA, errB)
}
