package spell

import (
	"bytes"
	"iter"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// words yields the spans of the words of prose in text. A word is letters and their marks, with
// apostrophes inside. Left out are single letters, addresses, whatever touches a digit, an
// underscore or an invalid byte, and the scripts that do not part their words with spaces.
func words(text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for from, to := range runs(text) {
			if isAddress(text[from:to]) {
				continue
			}
			for start := from; start < to; {
				end, isProse := token(text[:to], start)
				if isProse && !yield(start, end) {
					return
				}
				start = end
			}
		}
	}
}

// runs yields the spans between the blanks of text.
func runs(text []byte) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		from := 0
		for to := range len(text) + 1 {
			if to < len(text) && !isBlank(text[to]) {
				continue
			}
			if to > from && !yield(from, to) {
				return
			}
			from = to + 1
		}
	}
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' || b == '\r' || b == '\n' }

// unspaced are the scripts that do not part their words with spaces.
var unspaced = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar,
}

func isLetter(r rune) bool {
	const firstUnspaced = 0xE00
	return unicode.IsLetter(r) && (r < firstUnspaced || !unicode.In(r, unspaced...))
}

func isApostrophe(r rune) bool { return r == '\'' || r == '’' }

// token returns the end of the run of word characters at start, or of the one other character there.
func token(text []byte, start int) (end int, isProse bool) {
	const softHyphen = '\u00AD'
	letters := 0
	clean := true
	for end = start; end < len(text); {
		r, size := chars.First(text[end:])
		next, _ := utf8.DecodeRune(text[end+size:])
		switch {
		case isLetter(r):
			letters++
		case letters > 0 && unicode.IsMark(r):
		case letters > 0 && isApostrophe(r) && isLetter(next):
		case unicode.IsDigit(r) || r == '_' || chars.IsInvalid(r) || r == softHyphen:
			clean = false
		case end == start:
			return start + size, false
		default:
			return end, clean && letters > 1
		}
		end += size
	}
	return end, clean && letters > 1
}

// isAddress reports whether a run without blanks is a URL, a mail address, a host, a file or a path.
func isAddress(run []byte) bool {
	run = bytes.Trim(run, `()[]{}<>"'.,;:!?`)
	isPath := bytes.HasPrefix(run, []byte("/")) || bytes.HasPrefix(run, []byte("~/"))
	if isPath || bytes.ContainsAny(run, `@\`) || bytes.Contains(run, []byte("://")) {
		return true
	}
	for i := 1; i+1 < len(run); i++ {
		if run[i] == '.' && run[i-1] != '.' && 'a' <= run[i+1] && run[i+1] <= 'z' {
			return true
		}
	}
	return false
}
