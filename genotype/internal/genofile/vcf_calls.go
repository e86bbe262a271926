package genofile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"strconv"
)

func (d *Data) parseCalls(text []byte, numbers []uint8, ended bool) (Row, error) {
	row := Row{Packed: make([]byte, 0, (len(d.Samples)+3)/4)}
	for sample := 0; sample < len(d.Samples); sample++ {
		if sample%4 == 0 && row.Wide == nil && numbers[1] == 1 {
			if packed, ok := packFour(text); ok { // nearly every call
				row.Packed = append(row.Packed, packed)
				text = text[16:]
				sample += 3
				continue
			}
		}
		var cell []byte
		cell, text, _ = bytes.Cut(text, []byte{'\t'})
		genotype, _, more := bytes.Cut(cell, []byte{':'})
		call, ploidy, ok := parseGenotype(genotype, numbers)
		if !ok {
			return row, fmt.Errorf("%q is no genotype of this record, for sample %s", genotype, d.Samples[sample])
		}
		if !ended && !more && len(text) == 0 && ploidy == 1 {
			return row, errors.New("the last call has one allele and no line end, so the file may be cut off")
		}
		row.Append(sample, call)
	}
	return row, nil
}

// packFour reads four calls such as 0/1 or 1|1, each before a tab, as a byte of Row.Packed.
func packFour(text []byte) (packed byte, ok bool) {
	if len(text) < 16 {
		return 0, false
	}
	const (
		alleles = 0x00010001
		slash   = '0' | '/'<<8 | '0'<<16 | '\t'<<24
		bar     = '0' | '|'<<8 | '0'<<16 | '\t'<<24
	)
	for i := range 4 {
		call := binary.LittleEndian.Uint32(text[4*i:])
		if shape := call &^ alleles; shape != slash && shape != bar {
			return 0, false
		}
		packed |= codes[bits.OnesCount32(call&alleles)] << (2 * i)
	}
	return packed, true
}

// parseGenotype takes a call with an allele missing, or with more than two, as missing.
func parseGenotype(text []byte, numbers []uint8) (call Call, ploidy int, ok bool) {
	if len(text) > 0 && (text[0] == '/' || text[0] == '|') { // VCF 4.4 may give the first allele's phase
		text = text[1:]
	}
	for more := true; more; ploidy++ {
		allele := text
		number := Missing[0]
		cut := bytes.IndexAny(text, "/|")
		more = cut >= 0
		if more {
			allele, text = text[:cut], text[cut+1:]
		}
		if string(allele) != "." {
			i, err := strconv.Atoi(string(allele))
			if err != nil || i < 0 || i >= len(numbers) {
				return call, 0, false
			}
			number = numbers[i]
		}
		call[1] = number
		if ploidy == 0 {
			call[0] = number
		}
	}
	if ploidy > 2 || max(call[0], call[1]) == Missing[0] {
		return Missing, ploidy, true
	}
	return NewCall(call[0], call[1]), ploidy, true
}
