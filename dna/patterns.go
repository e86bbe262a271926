package dna

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/internal/text/decode"
)

// A Pattern is a named primer, guide or read. Its bases may be IUPAC codes.
type Pattern struct{ Name, Bases string }

func checkCode(letter byte) error {
	if codeOf[letter] == 0 {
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
// In a list, a line that starts with # is a comment. Under a header with a column called "sequence",
// the columns may be any and in any order, and a title may stand above.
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
