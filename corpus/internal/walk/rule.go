package walk

import "strings"

// A rule is a line of a .gitignore file, as gitignore(5) defines it. Like git, it works on bytes.
// Matching takes time proportional to its length times the path's at worst.
type rule struct {
	parts    []part // one for each name of a path
	suffix   string // what a name must end with; it spares most of the matching
	anchored bool   // it is for the path below the file's folder, not for the name
	dirOnly  bool
	verdict  verdict
}

// A part is what lies between two slashes. A nil one is **, which matches any number of names.
type part []token

// A token matches one byte of a set, or is a star, which matches any number of bytes.
type token struct {
	bytes  byteSet
	isStar bool
}

func parseRules(text string, foldCase bool) (all []rule) {
	for line := range strings.SplitSeq(text, "\n") {
		if r, ok := parseRule(strings.TrimSuffix(line, "\r"), foldCase); ok {
			all = append(all, r)
		}
	}
	return all
}

// parseRule returns false for a comment, and for a malformed line, which matches nothing.
func parseRule(line string, foldCase bool) (r rule, ok bool) {
	line = trimSpaces(line)
	if line == "" || line[0] == '#' {
		return r, false
	}
	r.verdict = ignored
	if line[0] == '!' {
		r.verdict = wanted
		line = line[1:]
	}
	line, r.dirOnly = strings.CutSuffix(line, "/")
	r.anchored = strings.Contains(line, "/")
	line = strings.TrimPrefix(line, "/")
	if !foldCase {
		r.suffix = line[strings.LastIndexAny(line, `*?]\/`)+1:]
	}
	r.parts, ok = parseParts(line, foldCase)
	return r, ok
}

// trimSpaces drops the spaces at the end of a line, but for one after a backslash.
func trimSpaces(line string) string {
	end := 0
	for i := 0; i < len(line); i++ {
		if line[i] == '\\' {
			i++
		} else if line[i] == ' ' {
			continue
		}
		end = min(i+1, len(line))
	}
	return line[:end]
}

func parseParts(glob string, foldCase bool) (parts []part, ok bool) {
	current := part{}
	for glob != "" {
		var t token
		switch {
		case glob[0] == '/', strings.HasPrefix(glob, `\/`):
			parts = append(parts, current.orAnyNames())
			current = part{}
			glob = glob[strings.IndexByte(glob, '/')+1:]
			continue
		case glob[0] == '*':
			t.isStar = true
			glob = glob[1:]
		case glob[0] == '?':
			t.bytes.addRange(0, 255)
			glob = glob[1:]
		case glob[0] == '[':
			t.bytes, glob, ok = parseClass(glob[1:], foldCase)
			if !ok {
				return nil, false
			}
		default:
			var b byte
			b, glob, ok = cutByte(glob)
			if !ok {
				return nil, false
			}
			t.bytes.addRange(b, b)
			if foldCase {
				t.bytes.addLowerCase()
			}
		}
		current = append(current, t)
	}
	if current.orAnyNames() == nil { // at the end, ** is what is inside a folder, not the folder itself
		return append(parts, nil, part{{isStar: true}}), true
	}
	return append(parts, current), true
}

// orAnyNames returns nil for a part that is two or more stars and nothing else.
func (p part) orAnyNames() part {
	for _, t := range p {
		if !t.isStar {
			return p
		}
	}
	if len(p) < 2 {
		return p
	}
	return nil
}

// cutByte takes one byte off a glob, after its backslash if it has one.
func cutByte(glob string) (b byte, rest string, ok bool) {
	glob = strings.TrimPrefix(glob, `\`)
	if glob == "" {
		return 0, "", false
	}
	return glob[0], glob[1:], true
}

// matches reports whether the rule takes a name that lies in some folders, each followed by a slash.
func (r *rule) matches(folders, name string, isDir bool) bool {
	if r.dirOnly && !isDir || !strings.HasSuffix(name, r.suffix) || !r.parts[len(r.parts)-1].matches(name) {
		return false
	}
	if !r.anchored {
		return true
	}
	names := strings.Split(folders, "/")
	isStar := func(i int) bool { return r.parts[i] == nil }
	fits := func(i, j int) bool { return r.parts[i].matches(names[j]) }
	return matchesWithStars(len(r.parts)-1, len(names)-1, isStar, fits)
}

func (p part) matches(name string) bool {
	isStar := func(i int) bool { return p[i].isStar }
	fits := func(i, j int) bool { return p[i].bytes.has(name[j]) }
	return matchesWithStars(len(p), len(name), isStar, fits)
}

// matchesWithStars matches m items of a pattern against n of a subject. On a mismatch only the latest
// star takes one more item: whatever an earlier star could take, that one can too.
func matchesWithStars(m, n int, isStar func(i int) bool, fits func(i, j int) bool) bool {
	i, j := 0, 0
	afterStar, starEnd := -1, 0
	for j < n {
		switch {
		case i < m && isStar(i):
			i++
			afterStar = i
			starEnd = j
		case i < m && fits(i, j):
			i++
			j++
		case afterStar >= 0:
			starEnd++
			i = afterStar
			j = starEnd
		default:
			return false
		}
	}
	for i < m && isStar(i) {
		i++
	}
	return i == m
}
