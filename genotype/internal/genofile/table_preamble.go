package genofile

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// A preamble is what a file says before its table: comments, or the [Header] of an Illumina report.
type preamble struct {
	isIllumina    bool
	declaredSites int    // Illumina's Num SNPs
	separators    string // those that may part the cells
}

// skipPreamble returns the text with the lines of the preamble made empty, so that the others keep their
// numbers. Left in, its prose would mislead the guess at the separator.
func (p *preamble) skipPreamble(in *bufio.Reader) (io.Reader, error) {
	in, err := withLineFeeds(in)
	if err != nil {
		return nil, err
	}
	var comments []string // the last ones, in a row
	var first string      // the line after the preamble
	skipped := 0
	inHeader := false
	for first == "" && err == nil {
		var line string
		line, err = in.ReadString('\n')
		bare := strings.Trim(line, "\"\t;, \r\n")
		switch {
		case strings.EqualFold(bare, "[Header]"), strings.EqualFold(bare, "[Data]"):
			p.isIllumina = true
			inHeader = strings.EqualFold(bare, "[Header]")
			comments = nil
		case inHeader:
			p.readSetting(bare)
		case bare == "" || strings.HasPrefix(strings.TrimLeft(line, `" `), "#"):
			comments = append(comments, line)
		default:
			first = line
			continue
		}
		skipped++
	}
	if decode.UnlessEOF(err) != nil {
		return nil, err
	}

	head, _ := in.Peek(headSize) // an error comes again on reading
	p.separators = "\t;,"
	if !strings.ContainsAny(first, p.separators) && !bytes.ContainsAny(head, p.separators) {
		p.separators = " "
	}
	kept := p.commentedRows(comments, first)
	start := strings.Repeat("\n", skipped-len(kept)) + strings.TrimLeft(strings.Join(kept, ""), "# ") + first
	return io.MultiReader(strings.NewReader(start), in), nil
}

// withLineFeeds mends a file whose lines end in CR alone.
func withLineFeeds(in *bufio.Reader) (*bufio.Reader, error) {
	head, _ := in.Peek(headSize)
	if bytes.IndexByte(head, '\n') >= 0 {
		return in, nil
	}
	first, err := in.ReadBytes('\n')
	mended := io.MultiReader(bytes.NewReader(decode.MendLineEnds(first)), in)
	return bufio.NewReaderSize(mended, headSize), decode.UnlessEOF(err)
}

func (p *preamble) readSetting(line string) {
	if value, ok := strings.CutPrefix(line, "Num SNPs"); ok {
		p.declaredSites, _ = strconv.Atoi(strings.Trim(value, "\"\t;, ")) // it only serves a warning
	}
}

// commentedRows returns the last comments if they belong to the table, as the header of a 23andMe file does:
// they have as many cells as the line after them, and that has a call, so it is no header itself.
func (p *preamble) commentedRows(comments []string, first string) []string {
	cells := p.roughCells(first)
	isCall := func(text string) bool { return text != "" && parseCell(text).kind != notACall }
	if len(cells) < 2 || !slices.ContainsFunc(cells[1:], isCall) || slices.ContainsFunc(cells, isRoleTitle) {
		return nil
	}
	start := len(comments)
	for i, comment := range slices.Backward(comments) {
		own := p.roughCells(strings.TrimLeft(comment, "# "))
		used := usedCells(own)
		if used == 0 {
			continue
		}
		if used < max(usedCells(cells), 2) || used > len(cells) {
			break
		}
		start = i
	}
	return comments[start:]
}

// roughCells splits a line at every separator, in quotes or not.
func (p *preamble) roughCells(line string) []string {
	if p.separators == " " {
		return strings.Fields(line)
	}
	separator := slices.MaxFunc(strings.Split(p.separators, ""), func(a, b string) int {
		return strings.Count(line, a) - strings.Count(line, b)
	})
	cells := strings.Split(line, separator)
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, "\" \r\n")
	}
	return cells
}
