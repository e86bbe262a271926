package primers

import (
	"errors"
	"strings"
	"unicode"
)

// Without a header, what is a sequence has to be told from the look of it. A line is cut into fields:
// words, but a sequence that is typed with spaces is one. Each field that is surely a sequence is taken,
// and if there is none, the last field is. What stands before a sequence is its name.

// cellEnds part the cells of a line. A file need not keep to one of them.
const cellEnds = "\t,;\""

// A field is a part of a line, by its offsets.
type field struct {
	from, to  int
	afterWord bool // only spaces part it from the field before
}

func (f field) in(line string) string { return line[f.from:f.to] }

var errSpaces = errors.New("words that look like bases are not taken as one sequence; " +
	"to join them, remove the spaces or put a tab after the name")

// parseLine returns the sequences of a line, and perhaps a warning about them.
func parseLine(line string) (row Row, warning, err error) {
	if len(line) > 0 && allIn(&isBase, line) { // as in a long list of reads or barcodes
		return Row{Primers: []Primer{{Bases: line}}}, nil, nil
	}
	fields := splitLine(line)
	nameStart := 0 // the text from here to the next sequence is its name
	for i, f := range fields {
		text := f.in(line)
		if isPartedSequence(line, fields, i) {
			warning = errSpaces
		}
		isLast := i == len(fields)-1
		bases, err := Bases(text)
		mustParse := isLast && len(row.Primers) == 0
		mayBeName := i == 0 && strings.ContainsAny(text, "_0123456789") && !hasStartMark(text)
		if err != nil && (mustParse || isMistypedSequence(text) && !mayBeName) {
			return Row{}, nil, explain(err)
		}
		if mustParse || isSurelySequence(bases) || isLast && isShortSequence(bases) {
			row.add(bases, strings.Trim(line[nameStart:f.from], " "+cellEnds))
			nameStart = f.to
		}
	}
	if len(row.Primers) == 0 || row.Primers[0].Bases == "" {
		return Row{}, nil, errNoSequence
	}
	// The name may come last. After a pair, a number is more likely the size of its product.
	rest := strings.Trim(line[nameStart:], " "+cellEnds)
	if row.Name == "" && (len(row.Primers) == 1 || strings.ContainsFunc(rest, unicode.IsLetter)) {
		row.Name = rest
	}
	return row, warning, nil
}

// isPartedSequence reports whether field i and the word before it may be one sequence: both are bases,
// and not both long enough for primers.
func isPartedSequence(line string, fields []field, i int) bool {
	const shortestPrimer = 15
	if !fields[i].afterWord {
		return false
	}
	before := fields[i-1].in(line)
	word := fields[i].in(line)
	beforeIsName := i == 1 && (before == word || !isSurelySequence(before))
	shorter := min(len(before), len(word))
	return !beforeIsName && shorter > 1 && shorter < shortestPrimer && allIn(&isBase, before+word)
}

// add adds a sequence of a line, with the text that stands before it.
func (r *Row) add(bases, before string) {
	switch {
	case len(r.Primers) == 0:
		r.Name = before
		r.Primers = append(r.Primers, Primer{Bases: bases})
	case r.Name == "" && before == "" && bases == r.Primers[0].Bases: // a sequence that is its own name
		r.Name = bases
	case strings.ContainsFunc(before, unicode.IsLetter): // each sequence has a name, as in "515F SEQ 806R SEQ"
		r.Primers[0].name = r.Name
		r.Primers = append(r.Primers, Primer{Bases: bases, name: before})
	default:
		r.Primers = append(r.Primers, Primer{Bases: bases})
	}
}

// splitLine returns the fields of a line.
func splitLine(line string) (fields []field) {
	endsCell := func(r rune) bool { return strings.ContainsRune(cellEnds, r) }
	for _, cell := range split(line, field{to: len(line)}, endsCell) {
		cellWords := split(line, cell, unicode.IsSpace)
		if len(fields) > 0 && len(cellWords) > 1 && isSequenceCell(cell.in(line)) {
			fields = append(fields, cell)
			continue
		}
		for at := 0; at < len(cellWords); {
			n := wordsInField(line, cellWords[at:])
			fields = append(fields, field{from: cellWords[at].from, to: cellWords[at+n-1].to, afterWord: at > 0})
			at += n
		}
	}
	return fields
}

// isSequenceCell reports whether a cell of several words is one sequence, perhaps with a slip in it.
func isSequenceCell(text string) bool {
	bases, err := Bases(text)
	if err != nil {
		return isMistypedSequence(text) && mostlyBases(strings.Fields(text)[0])
	}
	return isSurelySequence(bases)
}

// split returns the stretches of a field that lie between separators.
func split(line string, whole field, isSeparator func(rune) bool) (parts []field) {
	at := whole.from
	for part := range strings.FieldsFuncSeq(whole.in(line), isSeparator) {
		at += strings.Index(line[at:], part)
		parts = append(parts, field{from: at, to: at + len(part)})
		at += len(part)
	}
	return parts
}

// wordsInField returns how many of the next words make one field.
func wordsInField(line string, next []field) int {
	if len(next) == 1 {
		return 1
	}
	if hasStartMark(next[0].in(line)) {
		return wordsToEndMark(line, next)
	}
	// Suppliers print triplets, and databases blocks of ten.
	return max(wordsInGroups(line, next, 3), wordsInGroups(line, next, 10))
}

// wordsToEndMark counts the words of a sequence that starts with 5': up to its 3', or while they are bases.
func wordsToEndMark(line string, next []field) int {
	for i, word := range next {
		text := strings.Map(plainRune, word.in(line))
		if strings.HasSuffix(text, "3'") {
			return i + 1
		}
		if i > 0 && hasStartMark(text) {
			return i
		}
	}
	return len(next)
}

// wordsInGroups counts the words of a sequence in groups of a given width, of which the last may be shorter.
// It is 1 if the next words are no such sequence.
func wordsInGroups(line string, next []field, width int) int {
	first := next[0].in(line)
	// A name such as "HIV" or "cat" is made of codes too.
	isName := next[0].from == 0 && strings.Contains(first, "I") && countIn(&isBase, first) == 0
	if len(first) != width || isName {
		return 1
	}
	n := 0
	for n < len(next) {
		word := next[n].in(line)
		if len(word) > width || !isGroup(word, width) || isCapitals(word) != isCapitals(first) {
			break
		}
		n++
		if len(word) < width {
			return n
		}
	}
	if width > 3 && n == 2 { // as likely two short sequences
		return 1
	}
	return max(n, 1)
}

// isGroup allows a slip in a group of capitals, so that it is reported and does not part the sequence.
func isGroup(word string, width int) bool {
	if !isCapitals(word) {
		return allIn(&isBase, word)
	}
	return allIn(&isCode, word) || len(word) == width && countIn(&isBase, word) == width-1 && !hasDigit(word)
}

func isCapitals(word string) bool { return !strings.ContainsFunc(word, unicode.IsLower) }

func hasDigit(word string) bool { return strings.ContainsFunc(word, unicode.IsDigit) }
