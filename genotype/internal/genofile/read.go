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

// Read reads a file of any of the formats. PLINK's are known by their names, and the rest by their content.
func Read(path, encoding string) (*Data, error) {
	d := new(Data)
	opt := decode.Options{Encoding: encoding, Strict: true, Held: true}
	var err error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".bed":
		err = d.readBed(path, opt)
	case ".ped":
		err = d.readPed(path, opt)
	case ".bim", ".fam", ".map":
		err = decode.Blame(path, errors.New("name the .bed or .ped file; this one is read along with it"))
	default:
		err = opt.Read(path, func(text io.Reader) error { return d.readByContent(text, opt) })
	}
	if err != nil {
		return nil, err
	}
	if err := d.finish(); err != nil {
		return nil, decode.Blame(path, err)
	}
	return d, nil
}

// headSize is how much of a file decides its format.
const headSize = 1 << 16

func (d *Data) readByContent(text io.Reader, opt decode.Options) error {
	buffered := bufio.NewReaderSize(text, headSize)
	head, _ := buffered.Peek(headSize) // an error comes again on reading
	head = bytes.TrimLeft(head, " \t\r\n")
	switch {
	case bytes.HasPrefix(head, []byte("##")), bytes.HasPrefix(head, []byte("#CHROM")):
		return d.readVCF(buffered, opt)
	case bytes.IndexByte(head, 0) >= 0 && decode.StartWarnings(head) != decode.UnmarkedUTF16:
		return errors.New("this is no VCF, PLINK file or table; save a workbook as CSV, and BCF as VCF")
	}
	return d.readTable(buffered, opt)
}

// finish checks and tidies what any reader has left.
func (d *Data) finish() error {
	if len(d.Samples) == 0 {
		return errors.New("it holds no samples")
	}
	if i := slices.Index(d.Samples, ""); i >= 0 {
		return fmt.Errorf("sample %d has no name", i+1)
	}
	d.sortBlocks()
	return d.joinSplitSites()
}
