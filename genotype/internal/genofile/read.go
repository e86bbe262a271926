package genofile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// Options say how to read. Whatever is left at zero is worked out from the file.
type Options struct {
	Encoding string
	Only     Filter // of a VCF or BCF, keep only what this wants; nil keeps all

	// For tables:
	Layout      Layout
	NameColumn  string   // holds the names of the rows
	SkipColumns []string // hold no genotypes
	MinusOne    MinusOne
}

// A Layout says what the rows of a table are.
type Layout int

// The layouts.
const (
	AnyLayout Layout = iota
	SamplesInRows
	SitesInRows
)

// MinusOne says what -1 means in a table of numbers.
type MinusOne int

// The meanings.
const (
	EitherMinusOne MinusOne = iota
	MinusOneMissing
	MinusOneHomozygote
)

// A Filter knows which parts of a file a comparison can use.
type Filter interface {
	WantsSite(s *Site) bool
	WantsStretch(chrom string, start, end int64) bool
}

func (o Options) text() decode.Options {
	return decode.Options{Encoding: o.Encoding, Strict: true, Held: true}
}

// Read reads a file of any of the formats, which it knows by their content. The other files of a PLINK set
// have the same name with another extension.
func Read(path string, opt Options) (*Data, error) {
	d := new(Data)
	err := errPed // its name is enough, which also lets it be a pipe
	if extensionOf(path) != ".ped" {
		err = opt.text().Read(path, func(text io.Reader) error { return d.readByContent(path, text, opt) })
	}
	switch {
	case path == decode.Stdin:
	case errors.Is(err, errDecodedBCF):
		opt.Encoding = "" // it was meant for the other files
		return Read(path, opt)
	case errors.Is(err, errBed):
		err = d.readBed(path, opt.text())
	case errors.Is(err, errPed):
		err = d.readPed(path, opt.text())
	case errors.Is(err, fs.ErrNotExist) && exists(path+".bed"): // PLINK itself takes a set by its stem
		return Read(path+".bed", opt)
	}
	if err != nil {
		return nil, err
	}
	err = d.finish()
	if err != nil {
		return nil, decode.Blame(path, err)
	}
	return d, nil
}

// headSize is how much of a file decides its format.
const headSize = 1 << 16

// After one of these a file is read again in another way, which standard input cannot be.
var (
	errDecodedBCF = errors.New("BCF is binary, so --encoding cannot apply to it")
	errBed        = errors.New("this is a PLINK bed file, which must lie beside its .bim and .fam")
	errPed        = errors.New("this is a PLINK ped file, which must lie beside its .map")
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (d *Data) readByContent(path string, text io.Reader, opt Options) error {
	in := bufio.NewReaderSize(text, headSize)
	head, _ := in.Peek(headSize) // an error comes again on reading
	startsWith := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	extension := extensionOf(path)
	switch {
	case startsWith(bcfMagic) && !decode.SameEncoding(opt.Encoding, ""):
		return errDecodedBCF
	case startsWith(bcfMagic):
		return d.readBCF(in, opt)
	case isVCF(bytes.TrimLeft(head, " \t\r\n")):
		return d.readVCF(in, opt)
	case startsWith(bedMagic + "\x01"), extension == ".bed":
		return errBed
	case startsAsPed(head):
		return errPed
	case extension == ".bim", extension == ".fam", extension == ".map":
		return errors.New("name the .bed or .ped file; this one is read along with it")
	case startsWith(bedMagic):
		return errors.New("PLINK 2's .pgen is not read; plink2 --export bcf converts it")
	case extension == ".tped", extension == ".bgen":
		return fmt.Errorf("%s files are not read; plink2 --export bcf converts them", extension)
	case startsWith("PK\x03\x04"):
		return errors.New("this is a zip archive or a workbook; unzip it, or save it as CSV")
	case bytes.IndexByte(head, 0) >= 0 && decode.StartWarnings(head) != decode.UnmarkedUTF16:
		return errors.New("this is no VCF, BCF, PLINK file or table; save a workbook as CSV")
	}
	return d.readTable(path, in, opt)
}

// finish checks and tidies what any reader has left.
func (d *Data) finish() error {
	if len(d.Samples) == 0 {
		return errors.New("it holds no samples")
	}
	if i := slices.Index(d.Samples, ""); i >= 0 {
		return fmt.Errorf("sample %d has no name", i+1)
	}
	d.uniteEqualAlleles()
	d.SortBlocks()
	return d.joinSplitSites()
}

// uniteEqualAlleles is for a site with one allele that is listed twice, as some .bim files have it. Files
// differ in which of the two their calls use.
func (d *Data) uniteEqualAlleles() {
	var rows []Row
	for i := range d.Sites {
		if a := d.Sites[i].Alleles; len(a) == 2 && a[0] == a[1] && a[0] != "" {
			rows = append(rows, d.Rows[i])
		}
	}
	recode(rows, func(c Call) Call { return c.Renumber([]uint8{0, 0}) })
}

// stem returns a file's name without its folder and extension, nor that of its compression.
func stem(path string) string {
	name := withoutCompression(filepath.Base(decode.Name(path)))
	if bare := strings.TrimSuffix(name, filepath.Ext(name)); bare != "" {
		return bare
	}
	return name
}

func withoutCompression(path string) string {
	for _, packed := range []string{".gz", ".bgz", ".bz2", ".xz", ".zst"} {
		path = strings.TrimSuffix(path, packed)
	}
	return path
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(withoutCompression(path))) }
