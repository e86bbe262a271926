package spell

import (
	"strings"

	"github.com/approx/approx/internal/text/chars"
)

// plain returns a word with composed accents and straight apostrophes.
func plain(word string) string { return strings.ReplaceAll(chars.Compose(word), "’", "'") }

// key returns the form in which words are compared when case does not count.
func key(word string) string {
	if chars.IsASCII(word) {
		return strings.ToLower(word)
	}
	var folded []byte
	for _, r := range chars.Decode(nil, []byte(plain(word))) {
		folded = chars.Append(folded, chars.Fold(r))
	}
	return string(folded)
}
