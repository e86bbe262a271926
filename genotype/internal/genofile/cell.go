package genofile

import (
	"fmt"
	"slices"
	"strings"
)

// A cellKind says how a cell of a table spells its call.
type cellKind uint8

const (
	notACall cellKind = iota
	missingCell
	numberCell
	letterCell
)

// A cell is a parsed call.
type cell struct {
	kind   cellKind
	number int  // from -1 to 2
	isPair bool // the number was written as in a VCF, 0/1, so it is surely a count
	a, b   string
}

// parseCell reads 0, 1 or 2, or two alleles as AG, A/G or R, or a word for a failed assay.
func parseCell(text string) cell {
	text = strings.ToUpper(text)
	if len(text) == 2 && isAlleleLetter(text[0]) && isAlleleLetter(text[1]) { // nearly every cell of letters
		return cell{kind: letterCell, a: text[:1], b: text[1:]}
	}
	if len(text) > 3 && text[2] == '|' && isScore(text[3:]) { // Illumina's matrix may have AG|0.8731
		text = text[:2]
	}
	switch text {
	case "", "NA", "N/A", "#N/A", "NAN", "NULL", "NONE", "---", "-9", "00", "0 0", "NC", "NOCALL", "NO CALL",
		"NO_CALL", "UNDETERMINED", "UNCALLABLE", "MISSING", "FAIL", "FAILED", "NTC":
		return cell{kind: missingCell}
	case "-1", "-1.0", "-1,0":
		return cell{kind: numberCell, number: -1}
	case "0", "1", "2", "0.0", "1.0", "2.0", "0,0", "1,0", "2,0":
		return cell{kind: numberCell, number: int(text[0] - '0')}
	case "0/0", "0|0", "0/1", "0|1", "1/0", "1|0", "1/1", "1|1":
		return cell{kind: numberCell, number: int(text[0]-'0') + int(text[2]-'0'), isPair: true}
	}
	if both, ok := heterozygotes[text]; ok {
		text = both
	}
	if at := strings.IndexAny(text, "/|: "); at >= 0 {
		return parseAlleles(text[:at], text[at+1:])
	}
	if len(text) > 2 {
		return cell{}
	}
	return parseAlleles(text[:1], text[len(text)-1:])
}

// heterozygotes are the IUPAC codes for two bases, and the H of crosses between A and B.
var heterozygotes = map[string]string{"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC", "H": "AB"}

// parseAlleles reads two alleles in capitals. Half a call is none.
func parseAlleles(a, b string) cell {
	switch {
	case isAllele(a) && isAllele(b):
		return cell{kind: letterCell, a: a, b: b}
	case (isAllele(a) || isNoAllele(a)) && (isAllele(b) || isNoAllele(b)):
		return cell{kind: missingCell}
	}
	return cell{}
}

// isAlleleLetter allows the bases, the B of A and B, and D and I for a deletion and an insertion.
func isAlleleLetter(b byte) bool {
	return b == 'A' || b == 'C' || b == 'G' || b == 'T' || b == 'B' || b == 'D' || b == 'I'
}

func isAllele(text string) bool {
	if len(text) == 1 {
		return isAlleleLetter(text[0])
	}
	return text != "" && strings.Trim(text, "ACGT") == ""
}

func isNoAllele(text string) bool {
	switch text {
	case "", "-", "0", ".", "?", "N", "NA":
		return true
	}
	return false
}

func isScore(text string) bool { return text == "NAN" || strings.Trim(text, "0123456789.,") == "" }

// A callReader turns the cells of one table into calls, and works out the table's coding.
//
// Whether -1 is a homozygote or a missing call shows only when a 2 turns up, or the file ends without one.
// Until then it is stored as a 2 would be.
type callReader struct {
	*Data
	minusOne MinusOne

	hasNumbers, hasLetters bool
	storedMinusOne         bool
}

var dosages = [3]Call{{0, 0}, {0, 1}, {1, 1}}

// call reads a cell for a site whose row is in Rows already.
func (r *callReader) call(site *Site, cells []string, column *callColumn) (Call, error) {
	text := cells[column.first]
	if len(text) == 1 && text[0]-'0' < 3 && r.hasNumbers && r.minusOne == MinusOneMissing && column.second == 0 {
		return dosages[text[0]-'0'], nil // nearly every cell of numbers
	}
	c := column.parse(cells)
	switch {
	case c.kind == missingCell:
		return Missing, nil
	case c.kind == notACall:
		return Missing, fmt.Errorf("%q is no genotype; want 0, 1 or 2, two letters such as AG or A/G, or NA; "+
			"--skip-columns passes over a column of something else", column.text(cells))
	case c.kind == numberCell && c.number == -1:
		return r.callOfMinusOne(), nil
	}

	r.hasNumbers = r.hasNumbers || c.kind == numberCell
	r.hasLetters = r.hasLetters || c.kind == letterCell
	if r.hasNumbers && r.hasLetters {
		return Missing, fmt.Errorf("%q mixes numbers and letters in one table", column.text(cells))
	}
	if c.kind == letterCell || c.number == 2 || c.isPair {
		if r.minusOne == MinusOneHomozygote && c.kind == numberCell {
			return Missing, fmt.Errorf("%q is not -1, 0 or 1, as --minus-one homozygote says", text)
		}
		r.takeMinusOneAsMissing()
	}
	if c.kind == letterCell {
		return site.call(c.a, c.b)
	}
	return dosages[c.number], nil
}

func (r *callReader) callOfMinusOne() Call {
	if r.minusOne == MinusOneMissing {
		return Missing
	}
	r.storedMinusOne = true
	return dosages[2]
}

func (r *callReader) takeMinusOneAsMissing() {
	r.minusOne = MinusOneMissing
	if !r.storedMinusOne {
		return
	}
	r.storedMinusOne = false
	recode(r.Rows, func(c Call) Call {
		if c == dosages[2] {
			return Missing
		}
		return c
	})
}

// finish sets the coding. Numbers count the second allele, so they are bases where the table names it.
func (r *callReader) finish(allelesNamed bool) {
	if r.storedMinusOne && r.minusOne == EitherMinusOne {
		r.note("it has -1 and no 2, so -1, 0 and 1 are read as 0, 1 and 2; see --minus-one")
	}
	if r.storedMinusOne || r.minusOne == MinusOneHomozygote {
		r.hasNumbers = true
		recode(r.Rows, func(c Call) Call {
			if c == Missing {
				return c
			}
			return dosages[(c[0]+c[1]+1)%3]
		})
	}
	for i := range r.Sites {
		site := &r.Sites[i]
		switch {
		case r.hasNumbers && !allelesNamed:
			r.Coding = Dosages
			site.Alleles = zeroAndOne
		case !r.hasNumbers && slices.Contains(site.Alleles, "B"):
			r.Coding = Letters
		}
	}
}

// zeroAndOne is shared by all sites of a table of numbers, and never changed.
var zeroAndOne = []string{"0", "1"}
