package markup

import (
	"bytes"
	"strings"
)

const (
	// The content of these directives is not prose. That of all others is.
	codeDirectives list = "autosummary code code-block csv-table digraph doctest graphviz highlight index " +
		"ipython kernel-doc kernel-render literalinclude math mermaid parsed-literal productionlist raw " +
		"sourcecode testcleanup testcode testoutput testsetup toctree uml"
	// The argument of these is prose too.
	proseDirectives list = "admonition attention caution danger error hint important note rubric seealso " +
		"sidebar tip todo topic warning"
)

// RST returns the text of a reStructuredText document. It leaves out literal blocks, comments,
// targets, the names and options of directives and fields, and all that is in backquotes.
func RST(source []byte) *Prose {
	r := rstReader{everything(source), lines(source, 0, len(source))}
	for i := 0; i < len(r.lines); {
		i = r.readBlock(i)
	}
	for from := 0; from < len(source); {
		to := paragraphEnd(r.Text, from)
		r.hideInline(from, to)
		from = to
	}
	r.findRigidLines()
	return r.Prose
}

type rstReader struct {
	*Prose
	lines []span
}

// line returns line i without the blanks around it. It is empty outside the document.
func (r *rstReader) line(i int) string {
	if i < 0 || i >= len(r.lines) {
		return ""
	}
	return string(bytes.TrimSpace(r.source[r.lines[i].from:r.lines[i].to]))
}

// start returns the offset at which the text of line i starts.
func (r *rstReader) start(i int) int { return skip(r.source, r.lines[i].from, isIndent) }

func (r *rstReader) indent(i int) (columns int) {
	for _, b := range r.source[r.lines[i].from:r.start(i)] {
		if b == '\t' {
			columns += 7 - columns%8
		}
		columns++
	}
	return columns
}

// blankWhile blanks the lines from i on that belong, and returns the first that does not.
func (r *rstReader) blankWhile(i int, belongs func(i int) bool) int {
	for ; i < len(r.lines) && belongs(i); i++ {
		r.blank(r.lines[i].from, r.lines[i].to)
	}
	return i
}

// blankIndented blanks the lines from i on that are indented by more than indent.
func (r *rstReader) blankIndented(i, indent int) int {
	return r.blankWhile(i, func(i int) bool { return r.line(i) == "" || r.indent(i) > indent })
}

// readBlock removes the markup that starts in line i, and returns the next line to read.
func (r *rstReader) readBlock(i int) int {
	line := r.line(i)
	switch {
	case strings.HasPrefix(line, ">>>"):
		return r.blankWhile(i, func(i int) bool { return r.line(i) != "" })
	case strings.HasPrefix(line, ".. ["): // a footnote
		r.blank(r.start(i), past(r.source[:r.lines[i].to], r.start(i), "]"))
	case line == ".." || strings.HasPrefix(line, ".. "):
		return r.readDirective(i)
	case strings.HasPrefix(line, ":"):
		r.blank(r.start(i), r.start(i)+strings.Index(line+" ", ": ")+1) // the name of a field, if it is one
	}
	if strings.HasSuffix(line, "::") && (r.line(i+1) == "" || r.indent(i+1) > r.indent(i)) {
		return r.blankLiteral(i)
	}
	return i + 1
}

// blankLiteral blanks the block that line i announces. It ends where its own indentation does, or,
// if that is uneven, at the indentation of the paragraph.
func (r *rstReader) blankLiteral(i int) int {
	line := r.line(i)
	bullet := len(line) - len(strings.TrimLeft(line, "*+-#.)0123456789 "))
	if bullet == 0 || line[bullet-1] != ' ' {
		bullet = 0
	}
	return r.blankIndented(i+1, r.indent(i)+bullet)
}

// readDirective reads a directive, a target or a comment.
func (r *rstReader) readDirective(i int) int {
	name, _, isDirective := strings.Cut(r.line(i)[2:], "::")
	name = strings.ToLower(strings.TrimSpace(name))
	if proseDirectives.has(name) {
		r.blank(r.start(i), past(r.source[:r.lines[i].to], r.start(i), "::"))
		return i + 1
	}
	r.blank(r.lines[i].from, r.lines[i].to)
	if !isDirective || codeDirectives.has(name) || strings.Contains(name, " ") {
		return r.blankIndented(i+1, r.indent(i))
	}
	// Arguments and options run up to a blank line. Some directives have their content at once.
	if strings.HasPrefix(name, "version") || name == "deprecated" {
		return i + 1
	}
	return r.blankWhile(i+1, func(j int) bool { return r.line(j) != "" && r.indent(j) > r.indent(i) })
}

// hideInline hides the literals, roles, references and substitutions of a paragraph. The text of a
// reference is the name of its target too.
func (r *rstReader) hideInline(from, to int) {
	r.hideBetween(from, to, "``", "``")
	text := r.Text[:to]
	done := from // the end of what was hidden last
	for i := from; i < to; i++ {
		opens := !isName(byteAt(text, i-1)) && !isSpace(byteAt(text, i+1))
		if !opens || !isOneOf(text[i], "`|") {
			continue
		}
		end := find(text, i+1, string(text[i]))
		if end == to || isSpace(text[end-1]) {
			continue
		}
		role := i
		for byteAt(text, i-1) == ':' && role > done && (isName(text[role-1]) || isOneOf(text[role-1], ":-")) {
			role--
		}
		r.hide(role, end+1)
		i = end
		done = end + 1
	}
}

// findRigidLines finds the titles, whose underlines must stay as long as they, and the tables.
func (r *rstReader) findRigidLines() {
	inTable := false // in a simple one, which has a rule at its top and a rule and a blank line at its foot
	for i, place := range r.lines {
		line := r.line(i)
		if strings.Contains(line, "= ") && strings.Trim(line, "= \t") == "" {
			inTable = !inTable || r.line(i+1) != ""
		}
		if line != "" && (inTable || line[0] == '|' && line[len(line)-1] == '|' || isUnderline(r.line(i+1))) {
			r.rigid = append(r.rigid, place)
		}
	}
}

func isUnderline(line string) bool {
	return len(line) > 2 && !isName(line[0]) && strings.Trim(line, line[:1]) == ""
}
