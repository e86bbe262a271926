package genofile

import (
	"encoding/binary"
	"errors"
	"fmt"
)

func (r *bcfReader) readRecord() error {
	lengths, err := r.read(8)
	if err != nil {
		return err
	}
	siteSize := int64(binary.LittleEndian.Uint32(lengths))
	valuesSize := int64(binary.LittleEndian.Uint32(lengths[4:]))
	data, err := r.read(siteSize + valuesSize)
	if err != nil {
		return err
	}
	fields, err := r.parseRecord(data[:siteSize])
	if err != nil {
		return err
	}
	if r.filtered {
		r.leaveOut("filtered")
		return nil
	}
	genotypes, err := r.parseFields(data[siteSize:], fields)
	if err != nil {
		return err
	}
	if genotypes.length == 0 {
		r.leaveOut("without genotypes")
		return nil
	}
	row, err := r.parseCalls(genotypes)
	if err != nil {
		return err
	}
	return r.add(row)
}

// parseRecord reads the site, and returns the number of FORMAT fields.
func (r *bcfReader) parseRecord(data []byte) (fields int, err error) {
	const fixedSize = 24
	if len(data) < fixedSize {
		return 0, errShortRecord
	}
	word := func(i int) uint32 { return binary.LittleEndian.Uint32(data[4*i:]) }
	chrom, known := r.contigs[int64(word(0))]
	pos := int64(int32(word(1))) + 1
	infos := int(word(4) & 0xFFFF)
	alleles := int(word(4) >> 16)
	samples := int(word(5) & 0xFFFFFF)
	fields = int(word(5) >> 24)
	switch {
	case !known:
		return 0, fmt.Errorf("the header has no contig number %d", int32(word(0)))
	case pos < 0:
		return 0, fmt.Errorf("%d is no position", pos)
	case alleles == 0:
		return 0, errors.New("it has no REF")
	case samples != len(r.Samples) && fields > 0:
		return 0, fmt.Errorf("it has %d samples, and the header %d", samples, len(r.Samples))
	}

	c := cursor{rest: data[fixedSize:]}
	r.record = record{chrom: chrom, pos: pos, alleles: r.alleles[:0]}
	r.id = c.vectors(1).text(0)
	for range alleles {
		r.alleles = append(r.alleles, c.vectors(1).text(0))
	}
	filters := c.vectors(1)
	for i := range filters.length {
		if filter := filters.integer(0, i); filter > 0 { // PASS is 0
			r.filtered = true
		}
	}
	for range infos {
		key := r.keys[c.integer()]
		r.parseInfo(key, c.vectors(1))
	}
	if c.err != nil {
		return 0, c.err
	}
	return fields, r.makeSite()
}

func (r *bcfReader) parseInfo(key string, value vectors) {
	switch key {
	case "PR":
		r.provisional = value.length == 0 || value.integer(0, 0) == 1 // only as a flag
	case "DP":
		r.noReads = value.integer(0, 0) == 0
	case "END":
		r.end = max(value.integer(0, 0), 0)
	}
}

// parseFields notes what speaks against each sample's call, and returns GT.
func (r *bcfReader) parseFields(data []byte, fields int) (genotypes vectors, err error) {
	r.supports = r.supports[:0]
	c := cursor{rest: data}
	for range fields {
		key := c.integer()
		values := c.vectors(len(r.Samples))
		name, known := r.keys[key]
		switch {
		case c.err != nil:
			return genotypes, c.err
		case !known:
			return genotypes, fmt.Errorf("the header has no FORMAT number %d", key)
		case name == "GT" && values.length > 0 && !values.areIntegers():
			return genotypes, errors.New("GT is not stored as numbers")
		case name == "GT":
			genotypes = values
		default:
			r.parseField(callFieldOf(name), values)
		}
	}
	return genotypes, nil
}

func (r *bcfReader) parseField(field callField, values vectors) {
	if field == otherField {
		return
	}
	if len(r.supports) == 0 {
		r.supports = append(r.supports, make([]support, len(r.Samples))...)
	}
	for sample := range r.supports {
		s := &r.supports[sample]
		first := values.integer(sample, 0)
		switch field {
		case depthField:
			s.hasDepth = first >= 0
			s.rejected = s.rejected || first == 0
		case leastDepthField:
			s.rejected = s.rejected || first == 0
		case alleleDepthsField:
			s.noAlleleReads = first == 0 && values.areZeros(sample)
		case filterField:
			s.rejected = s.rejected || !passes(values.text(sample))
		case lengthField:
			if first >= 0 {
				r.setLength(sample, first)
			}
		}
	}
}

// parseCalls reads GT. An allele is stored as its index plus one, shifted left over a bit for the phase.
func (r *bcfReader) parseCalls(genotypes vectors) (Row, error) {
	row := r.newRow()
	packable := genotypes.kind == int8Kind && genotypes.length == 2 && r.hasPlainAlternative()
	for sample := 0; sample < len(r.Samples); sample++ {
		if sample%4 == 0 && row.Wide == nil && packable {
			// The last sample is kept back, so that one is always left for the lines below.
			row.Packed = packPlainAlleles(row.Packed, genotypes.data[2*sample:len(genotypes.data)-2])
			sample = 4 * len(row.Packed)
		}
		call, err := r.parseCall(genotypes, sample)
		if err != nil {
			return row, err
		}
		row.Set(sample, call)
	}
	for sample, s := range r.supports {
		if s.fails() {
			row.Set(sample, Missing)
		}
	}
	return row, nil
}

// packPlainAlleles reads diploid calls of alleles 0 and 1, four at a time, for as long as there are such.
func packPlainAlleles(packed, data []byte) []byte {
	const (
		eachByte = 0x0101_0101_0101_0101
		eachCall = 0x0001_0001_0001_0001
		gather   = 1<<48 | 1<<34 | 1<<20 | 1<<6 // moves two bits of each call to bits 48 to 55
	)
	for ; len(data) >= 8; data = data[8:] {
		unphased := binary.LittleEndian.Uint64(data) &^ eachByte
		indices := (unphased - 2*eachByte) >> 1
		if indices&^eachByte != 0 {
			break
		}
		inverted := invertedCodes(indices&eachCall, indices>>8&eachCall)
		packed = append(packed, ^byte(inverted*gather>>48))
	}
	return packed
}

func (r *bcfReader) parseCall(genotypes vectors, sample int) (Call, error) {
	first, last := uint8(noAllele), uint8(noAllele)
	for i := range genotypes.length {
		value := genotypes.integer(sample, i)
		if value == endOfVector || value == missingInteger { // version 2.1 pads with the second
			break
		}
		index := value>>1 - 1
		switch {
		case index < -1 || index >= int64(len(r.numbers)):
			return Missing, fmt.Errorf("it has no allele %d, for sample %s", index, r.Samples[sample])
		case index == -1 || i >= 2:
			return Missing, nil
		}
		last = r.numbers[index]
		if i == 0 {
			first = last
		}
	}
	return NewCall(first, last), nil
}
