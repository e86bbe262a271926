package cli

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/decode"
)

// A PatternDoubter warns of the first line of a pattern file that may not be what its author meant.
type PatternDoubter struct {
	Streams
	Command string
	warned  bool
}

// Judge looks at one line.
func (d *PatternDoubter) Judge(path string, line decode.Line) {
	if d.warned {
		return
	}
	doubt := decode.Options{Strict: true}.Check(line.Text)
	if n := len(line.Text); n == 0 {
		doubt = errors.New("this pattern is empty, so it is found in every line")
	} else if line.Text[n-1] == ' ' || line.Text[n-1] == '\t' {
		doubt = errors.New("this pattern ends in a blank, which counts as part of it")
	}
	if d.warned = doubt != nil; d.warned {
		d.Warn(d.Command, decode.Blame(path, decode.InLine(line.Number, doubt)).Error())
	}
}

// LongestPattern is in characters. A longer one is more likely a text or a genome that was given by mistake.
const LongestPattern = 100_000

// CheckPattern refuses one that is too long. The message calls it by name.
func CheckPattern(name, pattern string) error {
	if n := utf8.RuneCountInString(pattern); n > LongestPattern {
		return fmt.Errorf("pattern %s has %d characters, and the limit is %d", name, n, LongestPattern)
	}
	return nil
}
