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
		for from, to := 0, 0; from < len(text); from = to + 1 {
			if to = from + bytes.IndexAny(text[from:], " \t\r\n"); to < from {
				to = len(text)
			}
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

func isLetter(r rune) bool {
	return unicode.IsLetter(r) && (r < 0xE00 || !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar))
}

// token returns the end of the run of word characters at start, or of the one other character there.
func token(text []byte, start int) (end int, isProse bool) {
	letters, clean := 0, true
	for end = start; end < len(text); {
		r, size := chars.First(text[end:])
		next, _ := utf8.DecodeRune(text[end+size:])
		switch {
		case isLetter(r):
			letters++
		case letters > 0 && (unicode.IsMark(r) || (r == '\'' || r == '’') && isLetter(next)):
		case unicode.IsDigit(r) || r == '_' || chars.IsInvalid(r) || r == '\u00AD':
			clean = false
		default:
			return max(end, start+size), clean && letters > 1
		}
		end += size
	}
	return end, clean && letters > 1
}

// isAddress reports whether a run without blanks is a URL, a mail address, a host, a file or a path.
func isAddress(run []byte) bool {
	run = bytes.Trim(run, `()[]{}<>"'.,;:!?`)
	if bytes.ContainsAny(run, `@\`) || bytes.HasPrefix(run, []byte("/")) || bytes.HasPrefix(run, []byte("~/")) || bytes.Contains(run, []byte("://")) {
		return true
	}
	for i := 1; i+1 < len(run); i++ {
		if run[i] == '.' && run[i-1] != '.' && 'a' <= run[i+1] && run[i+1] <= 'z' {
			return true
		}
	}
	return false
}
