package walk

import (
	"testing"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/stretchr/testify/require"
)

// FuzzRule checks that the suffix, a shortcut, never rejects a name that the rule's glob takes.
// Invalid bytes are left out: the glob takes them all for one character, and the suffix rightly does not.
func FuzzRule(f *testing.F) {
	f.Add("!*.[ch]pp/", "a.cpp")
	f.Add(`a\ `, "a ")
	f.Fuzz(func(t *testing.T, line, name string) {
		if r, ok := parseRule(line); ok && utf8.ValidString(line+"/"+name) && doublestar.MatchUnvalidated(r.glob, name) {
			require.Equal(t, r.suffix, name[max(len(name)-len(r.suffix), 0):])
		}
	})
}
