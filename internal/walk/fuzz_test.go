package walk

import (
	"testing"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/stretchr/testify/require"
)

// FuzzRule checks that the suffix, a shortcut, never rejects a name that the rule's glob takes.
func FuzzRule(f *testing.F) {
	f.Add("!*.[ch]pp/", "a.cpp")
	f.Add(`a\ `, "a ")
	f.Fuzz(func(t *testing.T, line, name string) {
		if r, ok := parseRule(line); ok && doublestar.MatchUnvalidated(r.glob, name) {
			require.Equal(t, r.suffix, name[max(len(name)-len(r.suffix), 0):])
		}
	})
}
