package genofile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// A callField is what one of a sample's values says of its call.
type callField uint8

const (
	otherField        callField = iota
	genotypeField               // GT
	depthField                  // DP
	leastDepthField             // MIN_DP, over a block
	alleleDepthsField           // AD
	filterField                 // FT
	lengthField                 // LEN
)

func callFieldOf(key string) callField {
	switch key {
	case "GT":
		return genotypeField
	case "DP":
		return depthField
	case "MIN_DP":
		return leastDepthField
	case "AD":
		return alleleDepthsField
	case "FT":
		return filterField
	case "LEN":
		return lengthField
	}
	return otherField
}

// support gathers what speaks against a call.
type support struct {
	rejected      bool // DP or MIN_DP is 0, or FT has failed
	hasDepth      bool
	noAlleleReads bool // AD is all 0
}

// fails prefers DP to AD, which leaves out the reads that favour no allele.
func (s support) fails() bool { return s.rejected || s.noAlleleReads && !s.hasDepth }

// A callFormat is a parsed FORMAT column.
type callFormat struct {
	text        string
	hasGenotype bool
	fields      []callField // those after GT, up to the last that matters
}

func (f *callFormat) update(text []byte) {
	if string(text) == f.text {
		return
	}
	f.text = string(text)
	first, rest := cutAt(text, ':')
	f.hasGenotype = string(first) == "GT"
	f.fields = f.fields[:0]
	needed := 0
	for key := range bytes.SplitSeq(rest, []byte{':'}) {
		field := callFieldOf(string(key))
		f.fields = append(f.fields, field)
		if field != otherField {
			needed = len(f.fields)
		}
	}
	f.fields = f.fields[:needed]
}

// parseCalls reads the samples' columns, whose number has been checked.
func (r *vcfReader) parseCalls(text []byte, ended bool) (Row, error) {
	row := r.newRow()
	for sample := 0; sample < len(r.Samples); sample++ {
		if sample%4 == 0 && row.Wide == nil && r.hasPlainAlternative() {
			row.Packed, text = packPlainCalls(row.Packed, text) // nearly every call
			sample = 4 * len(row.Packed)
		}
		var cell []byte
		cell, text, _ = bytes.Cut(text, []byte{'\t'})
		genotype, values := cutAt(cell, ':')
		call, ploidy, ok := parseGenotype(genotype, r.numbers)
		if !ok {
			return row, fmt.Errorf("%q is no genotype of this record, for sample %s", genotype, r.Samples[sample])
		}
		if !ended && len(values) == 0 && len(text) == 0 && ploidy == 1 {
			return row, errors.New("the last call has one allele and no line end, so the file may be cut off")
		}
		support, err := r.parseValues(sample, values)
		if err != nil {
			return row, err
		}
		if support.fails() {
			call = Missing
		}
		row.Set(sample, call)
	}
	return row, nil
}

// packPlainCalls reads calls such as 0/1 or 1|1, each before a tab, four at a time, for as long as there are
// such. The last sample has no tab, so it is always left.
func packPlainCalls(packed, text []byte) (_, rest []byte) {
	for len(text) >= 16 {
		first := binary.LittleEndian.Uint64(text)
		second := binary.LittleEndian.Uint64(text[8:])
		if !areTwoPlainCalls(first) || !areTwoPlainCalls(second) {
			break
		}
		packed = append(packed, ^(invertedPair(first) | invertedPair(second)<<4))
		text = text[16:]
	}
	return packed, text
}

func areTwoPlainCalls(text uint64) bool {
	const (
		alleleBits = 0x0001_0001_0001_0001 // where '0' and '1' differ
		unphased   = ('0' | '/'<<8 | '0'<<16 | '\t'<<24) * (1 + 1<<32)
		phased     = ('0' | '|'<<8 | '0'<<16 | '\t'<<24) * (1 + 1<<32)
	)
	shape := text &^ alleleBits
	return shape == unphased || shape == phased
}

// invertedPair returns the inverted codes of two plain calls, in four bits.
func invertedPair(text uint64) byte {
	const lanes = 1 + 1<<32
	both := invertedCodes(text&lanes, text>>16&lanes)
	return byte(both | both>>30)
}

// parseGenotype takes a call with an allele missing, or with more than two, as missing.
func parseGenotype(text []byte, numbers []uint8) (call Call, ploidy int, ok bool) {
	if len(text) > 0 && isPhaseMark(text[0]) { // VCF 4.4 may give the first allele's phase
		text = text[1:]
	}
	var first, last uint8
	start := 0
	for end := 0; end <= len(text); end++ {
		if end < len(text) && !isPhaseMark(text[end]) {
			continue
		}
		last, ok = parseAllele(text[start:end], numbers)
		if !ok {
			return Missing, 0, false
		}
		if ploidy == 0 {
			first = last
		}
		ploidy++
		start = end + 1
	}
	if ploidy > 2 {
		return Missing, ploidy, true
	}
	return NewCall(first, last), ploidy, true
}

func isPhaseMark(b byte) bool { return b == '/' || b == '|' }

func parseAllele(text []byte, numbers []uint8) (number uint8, ok bool) {
	if string(text) == "." {
		return noAllele, true
	}
	index := 0
	for _, digit := range text {
		index = 10*index + int(digit-'0')
		if digit-'0' > 9 || index >= len(numbers) {
			return 0, false
		}
	}
	return numbers[index], len(text) > 0
}

// parseValues reads what follows a sample's genotype. Values at the end may be left out.
func (r *vcfReader) parseValues(sample int, values []byte) (s support, err error) {
	for _, field := range r.format.fields {
		var value []byte
		value, values = cutAt(values, ':')
		if len(value) == 0 || string(value) == "." {
			continue
		}
		switch field {
		case depthField:
			s.hasDepth = true
			s.rejected = s.rejected || string(value) == "0"
		case leastDepthField:
			s.rejected = s.rejected || string(value) == "0"
		case alleleDepthsField:
			s.noAlleleReads = areZeros(value)
		case filterField:
			s.rejected = s.rejected || !passes(value)
		case lengthField:
			length, err := parsePosition(value)
			if err != nil {
				return s, fmt.Errorf("LEN %q is no length, for sample %s", value, r.Samples[sample])
			}
			r.setLength(sample, length)
		}
	}
	return s, nil
}

func areZeros(list []byte) bool {
	for _, b := range list {
		if b != '0' && b != ',' {
			return false
		}
	}
	return true
}
