package dna

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/seqio"
)

// A Pattern is a named primer, guide or read. Its bases may be IUPAC codes.
type Pattern struct{ Name, Bases string }

func checkCode(letter byte) error {
	if setOf(letter) == 0 || letter < 'A' {
		return fmt.Errorf("%q is no IUPAC code", []byte{letter})
	}
	return nil
}

func checkCodes(bases string) error {
	for _, letter := range []byte(bases) {
		if err := checkCode(letter); err != nil {
			return err
		}
	}
	return nil
}

// ReadOptions say how to read a file.
type ReadOptions struct {
	Encoding string // of text without a byte-order mark; "" is UTF-8
}

// ReadPatterns reads FASTA, FASTQ, or a list whose lines have a sequence or a name and a sequence.
// A list may have a header that says "sequence", a title above that, and comments that start with #.
func ReadPatterns(path string, opt ReadOptions) (patterns []Pattern, err error) {
	input := decode.Options{Encoding: opt.Encoding, Strict: true, Held: true}
	err = input.Read(path, func(text io.Reader) error {
		buffered := bufio.NewReader(text)
		head, _ := buffered.Peek(512) // an error comes again on reading
		if head = bytes.TrimSpace(head); len(head) > 0 && (head[0] == '>' || head[0] == '@') {
			patterns, err = readRecords(buffered, input)
		} else {
			patterns, err = readList(buffered, input)
		}
		if err == nil && len(patterns) == 0 {
			err = errors.New("it holds no patterns")
		}
		return err
	})
	return patterns, err
}

func readRecords(text io.Reader, input decode.Options) (patterns []Pattern, err error) {
	var bases []byte
	parseErr := seqio.Parse(text, checkCode, func(c *seqio.Chunk) bool {
		if bases = append(bases[:c.Offset], c.Bases...); !c.Last {
			return true
		}
		if err = input.Check([]byte(c.Name)); len(bases) == 0 {
			err = fmt.Errorf("pattern %s is empty", c.Name)
		}
		if patterns = append(patterns, Pattern{c.Name, string(bases)}); err != nil {
			err = decode.InLine(c.Line, err)
		}
		return err == nil
	})
	return patterns, cmp.Or(err, parseErr)
}

const separators = "\t ,;\""

func readList(text io.Reader, input decode.Options) (patterns []Pattern, err error) {
	var title error // the fault of a line that is one unless a header follows
	headed := false
	err = input.ParseLines(text, func(line decode.Line) error {
		cells := strings.Trim(string(line.Text), separators)
		if cells == "" || cells[0] == '#' {
			return nil
		}
		p, err := parsePattern(cells)
		switch {
		case err == nil:
			patterns = append(patterns, p)
		case headed || len(patterns) > 0 || line.Number > 10:
		case isHeader(cells):
			headed, title, err = true, nil, nil
		default:
			title, err = cmp.Or(title, decode.InLine(line.Number, err)), nil
		}
		return err
	})
	return patterns, cmp.Or(title, err)
}

// isHeader reports whether the last column of a line is called "seq", "Sequence (5'-3')" or the like.
func isHeader(cells string) bool {
	words := strings.Fields(strings.ToLower(cells[strings.LastIndexAny(cells, "\t,;\"")+1:]))
	return slices.Contains(words, "sequence") || slices.Contains(words, "seq")
}

// parsePattern takes the last word of a line as the sequence, or its last words if they are triplets,
// as suppliers print them.
func parsePattern(cells string) (Pattern, error) {
	cut := strings.LastIndexAny(cells, separators) + 1
	isTriplet := func(end int) bool {
		return end >= 4 && cells[end-1] == ' ' && (end == 4 || strings.IndexByte(separators, cells[end-5]) >= 0) &&
			strings.Trim(cells[end-4:end-1], codeLetters[1:]+"U") == ""
	}
	for short := len(cells)-cut <= 3; short && isTriplet(cut); {
		cut -= 4
	}
	p := Pattern{strings.Trim(cells[:cut], separators), strings.ReplaceAll(cells[cut:], " ", "")}
	if err := checkCodes(p.Bases); err != nil {
		return p, fmt.Errorf("%w; want a sequence, a name and a sequence, or a comment after #", err)
	}
	return p, nil
}
