// Package wildcard reads patterns in which a star matches anything.
package wildcard

import "strings"

// Split returns the literal parts between the stars, of which only the first and the last may be empty.
// After a backslash, a star or a backslash stands for itself.
func Split(pattern string) (parts []string) {
	var part []byte
	for i := 0; i < len(pattern); i++ {
		b := pattern[i]
		switch {
		case b == '\\' && i+1 < len(pattern) && (pattern[i+1] == '*' || pattern[i+1] == '\\'):
			i++
			part = append(part, pattern[i])
		case b != '*':
			part = append(part, b)
		case len(part) > 0 || parts == nil:
			parts = append(parts, string(part))
			part = part[:0]
		}
	}
	return append(parts, string(part))
}

// Quote returns the pattern that matches just s.
var Quote = strings.NewReplacer(`\`, `\\`, `*`, `\*`).Replace

// Matches reports whether all of s matches the pattern that was split into parts.
func Matches(parts []string, s string) bool {
	last := len(parts) - 1
	s, ok := strings.CutPrefix(s, parts[0])
	if last == 0 {
		return ok && s == ""
	}
	for i := 1; ok && i < last; i++ {
		_, s, ok = strings.Cut(s, parts[i])
	}
	return ok && strings.HasSuffix(s, parts[last])
}
