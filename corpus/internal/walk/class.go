package walk

import "strings"

// A byteSet has a bit for each byte.
type byteSet [4]uint64

func (s *byteSet) has(b byte) bool { return s[b/64]>>(b%64)&1 != 0 }

func (s *byteSet) addRange(first, last byte) {
	for b := int(first); b <= int(last); b++ {
		s[b/64] |= 1 << (b % 64)
	}
}

// addLowerCase adds the small letter for each capital.
func (s *byteSet) addLowerCase() {
	for b := byte('a'); b <= 'z'; b++ {
		if s.has(b - 'a' + 'A') {
			s.addRange(b, b)
		}
	}
}

// namedClass returns the first and the last byte of each range of a class such as [:alpha:].
func namedClass(name string) (ranges string) {
	return map[string]string{
		"alnum": "09AZaz", "alpha": "AZaz", "blank": "\t\t  ", "cntrl": "\x00\x1f\x7f\x7f",
		"digit": "09", "graph": "!~", "lower": "az", "print": " ~",
		"punct": "!/:@[`{~", "space": "\t\n\r\r  ", "upper": "AZ", "xdigit": "09AFaf",
	}[name]
}

// parseClass reads what follows a bracket, up to the one that closes it.
func parseClass(glob string, foldCase bool) (set byteSet, rest string, ok bool) {
	negated := strings.HasPrefix(glob, "!") || strings.HasPrefix(glob, "^")
	if negated {
		glob = glob[1:]
	}
	for first := true; first || !strings.HasPrefix(glob, "]"); first = false { // at first, ] is itself
		glob, ok = set.addItem(glob)
		if !ok {
			return set, "", false
		}
	}
	if foldCase {
		set.addLowerCase()
	}
	if negated {
		for i := range set {
			set[i] = ^set[i]
		}
	}
	return set, glob[1:], true
}

// addItem adds the named class, the range or the byte that a class goes on with.
func (s *byteSet) addItem(glob string) (rest string, ok bool) {
	if inner, opens := strings.CutPrefix(glob, "[:"); opens {
		inner, rest, closes := strings.Cut(inner, "]")
		if name, isNamed := strings.CutSuffix(inner, ":"); closes && isNamed {
			ranges := namedClass(name)
			for i := 0; i < len(ranges); i += 2 {
				s.addRange(ranges[i], ranges[i+1])
			}
			return rest, ranges != ""
		}
	}
	first, rest, ok := cutByte(glob)
	s.addRange(first, first)
	if len(rest) < 2 || rest[0] != '-' || rest[1] == ']' {
		return rest, ok
	}
	last, rest, ok := cutByte(rest[1:])
	s.addRange(first, last)
	return rest, ok
}
