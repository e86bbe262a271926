package genofile

// BCF 2 is VCF in binary, as section 6 of the VCF specification lays it down. Numbers are little-endian.
//
//	file     "BCF", 2, a minor version; a length, and the VCF header as text; records
//	record   the lengths of its two parts; the site; the samples' values
//	site     CHROM, POS from 0, the length on the reference, QUAL, the numbers of INFO entries and of
//	         alleles, of samples and of FORMAT fields; then ID, the alleles, FILTER and INFO as vectors
//	values   for each FORMAT field its key, one type, and a vector of that type for each sample
//
// Chromosomes and keys are numbers in two dictionaries, which the lines of the header define.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const bcfMagic = "BCF\x02"

var errBCFCutOff = errors.New("the file is cut off")

type bcfReader struct {
	recordReader
	in       *bufio.Reader
	buffer   bytes.Buffer
	contigs  map[int64]string // normalised
	keys     map[int64]string // of FILTER, INFO and FORMAT
	supports []support        // by sample; empty if the record has nothing that could speak against a call
}

func (d *Data) readBCF(in *bufio.Reader, opt Options) error {
	d.IsVCF = true
	r := bcfReader{recordReader: recordReader{Data: d, only: opt.Only}, in: in}
	err := r.readHeader(opt)
	if err != nil {
		return fmt.Errorf("BCF header: %w", err)
	}
	for number := 1; ; number++ {
		_, err := in.Peek(1)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = r.readRecord()
		}
		if err != nil {
			return fmt.Errorf("record %d: %w", number, err)
		}
	}
}

// read returns the next bytes, which are valid until it is called again.
func (r *bcfReader) read(size int64) ([]byte, error) {
	var data []byte
	var err error
	if size <= int64(r.in.Size()) {
		data, err = r.in.Peek(int(size))
		_, _ = r.in.Discard(len(data)) // they are in the buffer
	} else {
		// The buffer grows only with what arrives, so a damaged length takes no memory.
		r.buffer.Reset()
		_, err = io.CopyN(&r.buffer, r.in, size)
		data = r.buffer.Bytes()
	}
	if errors.Is(err, io.EOF) {
		err = errBCFCutOff
	}
	return data, err
}

func (r *bcfReader) readHeader(opt Options) error {
	start, err := r.read(9)
	if err != nil {
		return err
	}
	if minor := start[4]; minor != 1 && minor != 2 {
		return fmt.Errorf("version 2.%d is not known; bcftools view converts it to VCF", minor)
	}
	text, err := r.read(int64(binary.LittleEndian.Uint32(start[5:])))
	if err != nil {
		return err
	}
	contigs := newDictionary()
	keys := newDictionary("PASS")
	for line := range strings.Lines(strings.TrimRight(string(text), "\x00")) {
		line = strings.TrimSpace(line)
		kind, definition, _ := strings.Cut(line, "=<")
		switch {
		case kind == "##contig":
			err = contigs.define(definition)
		case kind == "##FILTER", kind == "##INFO", kind == "##FORMAT":
			err = keys.define(definition)
		case strings.HasPrefix(line, "#CHROM"):
			err = r.readSampleNames([]byte(line), opt)
		}
		if err != nil {
			return err
		}
	}
	if r.Samples == nil {
		return errors.New("it has no #CHROM line")
	}
	r.keys = keys.names
	r.contigs = map[int64]string{}
	for number, name := range contigs.names {
		r.contigs[number] = Chromosome(name)
	}
	return nil
}

// A dictionary numbers names in the order in which the header first has them, unless IDX gives the number.
type dictionary struct {
	names map[int64]string
	known map[string]bool
	next  int64
}

func newDictionary(implicit ...string) *dictionary {
	d := &dictionary{names: map[int64]string{}, known: map[string]bool{}}
	for _, name := range implicit {
		d.add(name, d.next)
	}
	return d
}

func (d *dictionary) add(name string, number int64) {
	d.names[number] = name
	d.known[name] = true
	d.next = max(d.next, number+1)
}

// define takes what follows the "<" of a header line.
func (d *dictionary) define(definition string) error {
	attributes := attributesOf(strings.TrimSuffix(definition, ">"))
	name := attributes["ID"]
	index, given := attributes["IDX"]
	if !given {
		if !d.known[name] {
			d.add(name, d.next)
		}
		return nil
	}
	number, err := strconv.ParseInt(index, 10, 32)
	if err != nil {
		return fmt.Errorf("IDX=%s, of %s, is no number", index, name)
	}
	d.add(name, number)
	return nil
}

// attributesOf splits key=value pairs at the commas that are not in quotes.
func attributesOf(text string) map[string]string {
	attributes := map[string]string{}
	quoted := false
	start := 0
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || text[i] == ',' && !quoted:
			key, value, _ := strings.Cut(text[start:i], "=")
			attributes[strings.TrimSpace(key)] = value
			start = i + 1
		case text[i] == '"':
			quoted = !quoted
		case text[i] == '\\' && quoted && i+1 < len(text):
			i++
		}
	}
	return attributes
}
