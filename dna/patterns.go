package dna

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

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

// ReadPatterns reads FASTA, FASTQ, or a list whose lines have a sequence or a name and a sequence.
// In a list, a line that starts with # is a comment.
func ReadPatterns(path string) (patterns []Pattern, err error) {
	err = decode.Options{}.Read(path, func(text io.Reader) error {
		buffered := bufio.NewReader(text)
		head, _ := buffered.Peek(512) // an error comes again on reading
		if head = bytes.TrimSpace(head); len(head) > 0 && (head[0] == '>' || head[0] == '@') {
			patterns, err = readRecords(buffered)
		} else {
			patterns, err = readList(buffered)
		}
		if err == nil && len(patterns) == 0 {
			err = errors.New("it holds no patterns")
		}
		return err
	})
	return patterns, err
}

func readRecords(text io.Reader) (patterns []Pattern, err error) {
	var bases []byte
	parseErr := seqio.Parse(text, checkCode, func(c *seqio.Chunk) bool {
		if bases = append(bases[:c.Offset], c.Bases...); c.Last && len(bases) == 0 {
			err = fmt.Errorf("line %d: pattern %s is empty", c.Line, c.Name)
		} else if c.Last {
			patterns = append(patterns, Pattern{c.Name, string(bases)})
		}
		return err == nil
	})
	return patterns, errors.Join(err, parseErr)
}

func readList(text io.Reader) (patterns []Pattern, err error) {
	readErr := decode.EachLine(text, func(line decode.Line) bool {
		const separators = "\t ,;\""
		cells := strings.Trim(string(line.Text), separators)
		if cells == "" || cells[0] == '#' {
			return true
		}
		cut := strings.LastIndexAny(cells, separators)
		p := Pattern{strings.Trim(cells[:cut+1], separators), cells[cut+1:]}
		if err = checkCodes(p.Bases); err != nil {
			err = fmt.Errorf("line %d: %w; want a sequence, or a name and a sequence", line.Number, err)
		} else if !utf8.ValidString(p.Name) {
			err = fmt.Errorf("line %d: the name is not UTF-8; save the file as UTF-8", line.Number)
		}
		patterns = append(patterns, p)
		return err == nil
	})
	return patterns, errors.Join(err, readErr)
}
