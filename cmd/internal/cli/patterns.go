package cli

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/decode"
)

// A PatternWarner warns of the first line of a pattern file that may not be what its author meant.
type PatternWarner struct {
	Streams
	Command string
	warned  bool
}

// Check looks at one line.
func (w *PatternWarner) Check(path string, line decode.Line) {
	if w.warned {
		return
	}
	if oddity := oddityOf(line.Text); oddity != nil {
		w.warned = true
		w.Warn(w.Command, decode.Blame(path, decode.InLine(line.Number, oddity)).Error())
	}
}

func oddityOf(pattern []byte) error {
	if len(pattern) == 0 {
		return errors.New("this pattern is empty, so it is found in every line")
	}
	if last := pattern[len(pattern)-1]; last == ' ' || last == '\t' {
		return errors.New("this pattern ends in a blank, which counts as part of it")
	}
	return decode.Options{Strict: true}.Check(pattern)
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
