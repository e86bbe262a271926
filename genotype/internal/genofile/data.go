// Package genofile reads genotypes from VCF, PLINK and spreadsheet files into one form.
package genofile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// A Call is a genotype: the numbers of its two alleles, the smaller first. A haploid call has both the same.
type Call [2]uint8

// MaxAlleles is the most alleles at a site.
const MaxAlleles = 254

// Missing is the call of an assay that failed.
var Missing = Call{255, 255}

// NewCall returns the call of two alleles.
func NewCall(a, b uint8) Call { return Call{min(a, b), max(a, b)} }

// A Row is the calls of all samples at a site.
type Row struct {
	// While there are just two alleles, a call takes two bits as in a PLINK bed file, with allele 1 as A1.
	Packed []byte
	Wide   []Call
}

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
	code := byte(1)
	if c[1] <= 1 {
		code = codes[c[0]+c[1]]
	} else if c != Missing && r.Wide == nil {
		wide := make([]Call, sample, sample+1)
		for i := range wide {
			wide[i] = r.At(i)
		}
		*r = Row{Wide: wide}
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

// A Site is a place at which samples are typed.
type Site struct {
	Chrom   string // normalised; "" if the position is not known
	Pos     int64
	Name    string   // "" if it has none
	Alleles []string // in capitals, the reference first if there is one; "" if a file leaves one out
}

// A Block is a stretch over which the samples that are called have only the reference.
type Block struct {
	Chrom      string
	Start, End int64 // inclusive
	Row
}

// A Coding says what a file's alleles mean.
type Coding int

// The codings.
const (
	Bases   Coding = iota
	Dosages        // 0 and 1, whichever bases those are
	Letters        // A and B, likewise
)

// Data is what a file holds.
type Data struct {
	Samples []string
	Sites   []Site
	Rows    []Row
	Coding  Coding
	IsVCF   bool
	Blocks  []Block // sorted
	// Dropped are the records that were left out, and Reasons counts them by why.
	Dropped []Site
	Reasons map[string]int
}

func (d *Data) drop(s Site, reason string) {
	if d.Reasons == nil {
		d.Reasons = map[string]int{}
	}
	d.Dropped, d.Reasons[reason] = append(d.Dropped, s), d.Reasons[reason]+1
}

// Read reads a file of any of the formats. PLINK's are known by their names, and the rest by their content.
func Read(path, encoding string) (d *Data, err error) {
	d, opt := new(Data), decode.Options{Encoding: encoding, Strict: true, Held: true}
	switch extension := filepath.Ext(path); strings.ToLower(extension) {
	case ".bed":
		err = d.readBed(path, opt)
	case ".ped":
		err = d.readPed(path, opt)
	case ".bim", ".fam", ".map":
		err = decode.Blame(path, errors.New("name the .bed or .ped file; this one is read along with it"))
	default:
		err = opt.Read(path, func(text io.Reader) error {
			buffered := bufio.NewReaderSize(text, 1<<16)
			head, _ := buffered.Peek(1 << 16) // an error comes again on reading
			switch head = bytes.TrimLeft(head, " \t\r\n"); {
			case bytes.HasPrefix(head, []byte("##")), bytes.HasPrefix(head, []byte("#CHROM")):
				return d.readVCF(buffered, opt)
			case bytes.IndexByte(head, 0) >= 0 && decode.DoubtStart(head) != decode.UnmarkedUTF16:
				return errors.New("this is no VCF, PLINK file or table; save a workbook as CSV, and BCF as VCF")
			}
			return d.readTable(buffered, opt)
		})
	}
	if err == nil && len(d.Samples) == 0 {
		err = decode.Blame(path, errors.New("it holds no samples"))
	}
	if i := slices.Index(d.Samples, ""); err == nil && i >= 0 {
		err = decode.Blame(path, fmt.Errorf("sample %d has no name", i+1))
	}
	if err != nil {
		return nil, err
	}
	return d, decode.Blame(path, d.joinSplitSites())
}

// Chromosome returns a name in the form that makes "chr7" and "7" the same.
func Chromosome(name string) string {
	if name = strings.TrimPrefix(strings.ToUpper(name), "CHR"); name == "M" {
		return "MT"
	}
	return name
}

// allele returns the number of an allele, which it adds if it is new.
func (s *Site) allele(name string) (uint8, error) {
	i := slices.Index(s.Alleles, name)
	if i < 0 {
		if i, s.Alleles = len(s.Alleles), append(s.Alleles, name); i == MaxAlleles {
			return 0, errTooManyAlleles
		}
	}
	return uint8(i), nil
}

var errTooManyAlleles = errors.New("a site has more than 254 alleles")
