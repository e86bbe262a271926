package walk

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzRule checks that the suffix, a shortcut, never rejects a name that the rule's glob takes.
func FuzzRule(f *testing.F) {
	f.Add("!*.[ch]pp/", "a.cpp")
	f.Add(`a\ `, "a ")
	f.Add("\xff", "\xfe")
	f.Add("[[:alpha:]-]x", "-x")
	f.Fuzz(func(t *testing.T, line, name string) {
		r, ok := parseRule(line, false)
		if ok && r.parts[len(r.parts)-1].matches(name) {
			require.Equal(t, r.suffix, name[max(len(name)-len(r.suffix), 0):])
		}
	})
}
