package spell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// A list with a header, phrases or further columns is read in three steps: cut the lines into cells,
// find the header and the two columns that matter, and read the rows. The first two go by what most
// lines look like, so that a faulty line is reported in the third, and does not change the layout.

// A row is the cells of a line that is not blank.
type row struct {
	line  int
	cells []string
}

// cell returns "" for a column that the row lacks.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// Headers are compared in lower case, without blanks and punctuation. Earlier names win.
var (
	wordHeaders = []string{
		"word", "words", "wordform", "form", "term", "terms", "token", "phrase", "ngram", "lemma", "keyword",
		"name", "entry", "text",
	}
	countHeaders = []string{
		"count", "counts", "freqcount", "wordcount", "occurrences", "frequency", "freq", "n", "total", "weight",
	}
)

func parseTable(entries []Entry, lines []string, warn func(string)) ([]Entry, error) {
	err := memory.Check("reading its columns", tableBytes(lines))
	if err != nil {
		return nil, err
	}
	rows, err := cutRows(lines)
	if err != nil || len(rows) == 0 {
		return entries, err
	}
	header, rows := cutHeader(rows)
	if len(header.cells) > 0 && !hasKnownName(header) { // it may as well be a word with a faulty count
		warn(fmt.Sprintf("line %d is taken for a header, since it has no count", header.line))
	}
	wordColumn, countColumn := findColumns(header, rows)
	width := commonestWidth(rows)

	for _, r := range rows {
		e := Entry{r.cell(wordColumn), 1}
		count := r.cell(countColumn)
		// In "apple,1,000" a thousands separator has made a column of its own.
		if next := r.cell(countColumn + 1); count != "" && len(r.cells) > width && len(next) == 3 && isWhole(next) {
			count += "," + next
		}
		if count != "" {
			n, ok := parseCount(strings.TrimSuffix(count, ".0")) // as data frames write a column with gaps
			if !ok {
				return nil, decode.InLine(r.line, fmt.Errorf(
					"other lines have a count here: want a whole number below 2⁶³, not %q", count))
			}
			e.Count = n
		}
		if e.Word != "" {
			entries = append(entries, e)
		}
	}
	return entries, nil
}

// tableBytes is about what the rows and cells of some lines take.
func tableBytes(lines []string) (need int64) {
	const perLine, perByte = 150, 8
	for _, line := range lines {
		need += perLine + perByte*int64(len(line))
	}
	return need
}

// cutRows cuts the lines at the separator that most of them have, or else at blanks.
func cutRows(lines []string) ([]row, error) {
	if usesTabs(lines) {
		return cutAtTabs(lines), nil
	}
	for _, separator := range []string{";", ",", "|"} {
		if !separatesMost(separator, lines) {
			continue
		}
		var rows []row
		text := strings.NewReader(strings.Join(lines, "\n"))
		err := decode.Options{}.ParseRows(text, separator, func(line int, cells []string) error {
			rows = append(rows, row{line, slices.Clone(cells)})
			return decode.OneLine(cells)
		})
		return rows, err
	}
	return cutAtBlanks(lines), nil
}

// usesTabs reports whether more lines have a tab inside than have a count after something else.
func usesTabs(lines []string) bool {
	lead := 0
	for _, line := range lines {
		line = trimLine(line)
		cut := strings.LastIndexAny(line, ",; ")
		if strings.Contains(line, "\t") {
			lead++
		} else if cut >= 0 && isWhole(line[cut+1:]) {
			lead--
		}
	}
	return lead > 0
}

// cutAtTabs lets no quote hide a tab, since the lists that are made from corpora count quotes as words.
func cutAtTabs(lines []string) []row {
	var rows []row
	for i, line := range lines {
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := strings.Split(line, "\t")
		for j, cell := range cells {
			cells[j] = unquote(cell)
		}
		rows = append(rows, row{i + 1, cells})
	}
	return rows
}

func separatesMost(separator string, lines []string) bool {
	with, without := 0, 0
	for _, line := range lines {
		before, after, found := strings.Cut(trimLine(line), separator)
		// In "apple 1,000" the comma is part of the number.
		inNumber := separator == "," && isWhole(lastField(before)) && lastField(before) != before && isNumber(after)
		if found && !inNumber {
			with++
		} else if before != "" {
			without++
		}
	}
	return with > without
}

func lastField(text string) string { return text[strings.LastIndexAny(text, " \t")+1:] }

// cutAtBlanks makes a cell of each field if the lines have columns of numbers. Otherwise a line is a
// phrase, perhaps with a count at one end.
func cutAtBlanks(lines []string) []row {
	var rows, longRows []row
	for i, line := range lines {
		line, _, _ = strings.Cut(line, " # ")
		r := row{i + 1, strings.Fields(trimLine(line))}
		for j, cell := range r.cells {
			r.cells[j] = unquote(cell)
		}
		if len(r.cells) > 0 {
			rows = append(rows, r)
		}
		if len(r.cells) > 1 {
			longRows = append(longRows, r)
		}
	}
	startsWithNumber := mostRows(longRows, func(r row) bool { return isNumber(r.cells[0]) })
	endsWithNumber := mostRows(longRows, func(r row) bool { return isNumber(r.cells[len(r.cells)-1]) })
	hasInnerNumber := mostRows(longRows, func(r row) bool {
		return slices.ContainsFunc(r.cells[1:len(r.cells)-1], isNumber)
	})
	hasColumns := hasInnerNumber || startsWithNumber && endsWithNumber

	for i, r := range rows {
		last := len(r.cells) - 1
		switch {
		case hasColumns:
		case startsWithNumber && last == 0 && isWhole(r.cells[0]): // uniq -c has counted the empty lines
			r.cells = nil
		case startsWithNumber && last == 0:
			r.cells = []string{"", r.cells[0]}
		case startsWithNumber:
			r.cells = []string{r.cells[0], strings.Join(r.cells[1:], " ")}
		case endsWithNumber && last > 0:
			r.cells = []string{strings.Join(r.cells[:last], " "), r.cells[last]}
		default:
			r.cells = []string{strings.Join(r.cells, " ")}
		}
		for j, cell := range r.cells {
			r.cells[j] = unquote(cell)
		}
		rows[i] = r
	}
	return rows
}

// mostRows reports whether there are rows, and at least half of them pass a test.
func mostRows(rows []row, passes func(row) bool) bool {
	n := 0
	for _, r := range rows {
		if passes(r) {
			n++
		}
	}
	return n > 0 && 2*n >= len(rows)
}

func commonestWidth(rows []row) int {
	counts := map[int]int{}
	best := 0
	for _, r := range rows {
		counts[len(r.cells)]++
		if counts[len(r.cells)] > counts[best] {
			best = len(r.cells)
		}
	}
	return best
}

// mostTitles is how many lines may stand above a header.
const mostTitles = 5

// cutHeader returns the header, which may be empty, and the rows after it. A header has no number,
// and either has a name that is known or stands on rows that all have numbers.
func cutHeader(rows []row) (header row, rest []row) {
	lacksNumber := func(r row) bool { return !slices.ContainsFunc(r.cells, isNumber) }
	for i, r := range rows[:min(len(rows), mostTitles+1)] {
		if !lacksNumber(r) {
			break
		}
		if len(r.cells) > 1 && hasKnownName(r) {
			return r, rows[i+1:]
		}
	}
	if len(rows) > 1 && len(rows[0].cells) > 1 && lacksNumber(rows[0]) && !slices.ContainsFunc(rows[1:], lacksNumber) {
		return rows[0], rows[1:]
	}
	return row{}, rows
}

func hasKnownName(header row) bool {
	return namedColumn(header, wordHeaders) >= 0 || namedColumn(header, countHeaders) >= 0
}

// namedColumn returns the column of a header that has one of the names, or -1.
func namedColumn(header row, names []string) int {
	for _, name := range names {
		for column, cell := range header.cells {
			pieces := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) })
			if strings.EqualFold(strings.Join(pieces, ""), name) {
				return column
			}
		}
	}
	return -1
}

// findColumns returns the column of the words, and that of the counts or -1.
func findColumns(header row, rows []row) (word, count int) {
	width := commonestWidth(rows)
	if len(header.cells) == width-1 && isRowNumber(rows, 0) {
		header.cells = slices.Insert(header.cells, 0, "") // R gives the row numbers no heading
	}
	holds := func(column int, is func(string) bool) bool {
		return mostRows(rows, func(r row) bool { return is(r.cell(column)) })
	}

	word = namedColumn(header, wordHeaders)
	if word < 0 {
		word = 0
		for word < width-1 && holds(word, func(cell string) bool { return cell == "" || isNumber(cell) }) {
			word++
		}
	}
	count = namedColumn(header, countHeaders)
	if count >= 0 {
		return word, count
	}

	// The counts are the first whole numbers after the word, or else the nearest before it. Other
	// numbers are taken only so that they are reported, and not dropped in silence.
	var candidates []int
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	for column := word + 1; column < width; column++ {
		candidates = append(candidates, column)
	}
	for column := word - 1; column >= 0; column-- {
		candidates = append(candidates, column)
	}
	for _, is := range []func(string) bool{isWhole, isNumber} {
		for _, column := range candidates {
			if holdsOnly(rows, column, is) && !isNumbering(header, rows, column) {
				return word, column
			}
		}
	}
	return word, -1
}

// holdsOnly reports whether most of the cells in a column that are not empty pass a test.
func holdsOnly(rows []row, column int, is func(string) bool) bool {
	filled, passed := 0, 0
	for _, r := range rows {
		cell := r.cell(column)
		if cell == "" {
			continue
		}
		filled++
		if is(cell) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= filled
}

// isNumbering reports whether a column numbers or ranks the rows. A few counts may rise by chance.
func isNumbering(header row, rows []row, column int) bool {
	return namedColumn(row{cells: []string{header.cell(column)}}, []string{"rank", "id", "no", "index"}) == 0 ||
		len(rows) >= 5 && isRowNumber(rows, column)
}

// isRowNumber reports whether a column counts the rows, from 0 or 1.
func isRowNumber(rows []row, column int) bool {
	first := 1
	for i, r := range rows {
		if i == 0 && r.cell(column) == "0" {
			first = 0
		}
		if r.cell(column) != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

func isWhole(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// isNumber reports whether a cell is a number of any kind, such as -1, 1,000, 2.5e-3 or 40%.
func isNumber(cell string) bool {
	digits := strings.TrimLeft(cell, "+-.")
	return digits != "" && isWhole(digits[:1]) && strings.Trim(digits, "0123456789.,'’+-eE% \u00a0\u202f") == ""
}
