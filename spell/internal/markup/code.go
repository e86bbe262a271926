package markup

import (
	"bytes"
	"strings"
)

// Code returns the comments and strings of a program. Of those it leaves out escapes,
// placeholders, names in mixed case, directives to tools, and code that is quoted or commented out.
func Code(source []byte, language Language) *Prose {
	c := codeReader{Prose: nothing(source), Language: language}
	for i := 0; i < len(source); {
		if isSpace(source[i]) || isName(source[i]) {
			i++
		} else {
			i = c.read(i)
		}
	}
	c.hideMixedCase()
	return c.Prose
}

type codeReader struct {
	*Prose
	Language

	// Offsets come in order, so these answers are kept. A minified program is one line with
	// thousands of strings, and a macro may be continued over as many.
	currentLineEnd, continuedEnd int
}

// endOfLine returns where the line of offset i ends.
func (c *codeReader) endOfLine(i int) int {
	if i >= c.currentLineEnd {
		c.currentLineEnd = lineEnd(c.source, i)
	}
	return c.currentLineEnd
}

// at returns which of some marks stands at offset i, or "".
func (c *codeReader) at(i int, marks list) string {
	for mark := range strings.SplitSeq(string(marks), " ") {
		if hasAt(c.source, i, mark) {
			return mark
		}
	}
	return ""
}

// read keeps the comment or string that starts at i, if one does, and returns where to read on.
func (c *codeReader) read(i int) int {
	source := c.source
	if c.block[0] != "" && hasAt(source, i, c.block[0]) {
		end := find(source, i+len(c.block[0]), c.block[1])
		c.keepComment(i+len(c.block[0]), end)
		return end + len(c.block[1])
	}
	// A # in the middle of a word is an operator, as in $#array.
	if mark := c.at(i, c.line); mark != "" && (mark != "#" || isSpace(byteAt(source, i-1))) {
		end := c.endOfLine(i)
		if !c.isDirective(mark, source[i+len(mark):end]) {
			c.keepComment(i+len(mark), end)
		}
		return end
	}
	if quote := c.at(i, c.raw); quote != "" {
		return past(source, i+len(quote), quote)
	}
	if quote := c.at(i, c.long); quote != "" {
		return c.readString(i, quote, len(source))
	}
	if quote := c.at(i, c.quotes); quote != "" {
		return c.readString(i, quote, c.continuedLineEnd(i))
	}
	switch {
	case source[i] == '\\': // it escapes a quote, in a shell or a character
		return i + 2
	case source[i] == '\'' && byteAt(source, i+2) == '\'' && source[i+1] != '\\': // a character, such as '"'
		return i + 3
	case source[i] == '/' && c.patterns && c.expectsOperand(i):
		end := c.endOfLine(i)
		if closing := c.closing(i+1, "/", end); closing < end {
			return closing + 1
		}
	}
	return i + 1
}

// continuedLineEnd returns the first end of a line that no backslash precedes.
func (c *codeReader) continuedLineEnd(i int) int {
	end := max(c.endOfLine(i), c.continuedEnd)
	for end < len(c.source) && c.source[end-1] == '\\' {
		end = lineEnd(c.source, past(c.source, end, "\n"))
	}
	c.continuedEnd = end
	return end
}

// isDirective reports whether what follows a comment's mark is meant for a tool, or is an example.
func (c *codeReader) isDirective(mark string, comment []byte) bool {
	const preprocessor list = "define elif else endif error if ifdef ifndef include pragma undef"
	name := skip(comment, 0, isLetter)
	switch {
	case mark == "#" && byteAt(comment, 0) == '!':
		return true
	case mark == "#" && c.names == "":
		return preprocessor.has(string(comment[:name]))
	case c.names == ".go" && byteAt(comment, 0) == '\t':
		return true
	}
	return name > 0 && byteAt(comment, name) == ':' && !isSpace(byteAt(comment, name+1))
}

// expectsOperand reports whether a slash at i cannot be a division.
func (c *codeReader) expectsOperand(i int) bool {
	before := bytes.TrimRight(c.source[:i], " \t")
	return isOneOf(byteAt(before, len(before)-1), "(,=:[!&|?{;~\n") || bytes.HasSuffix(before, []byte("return"))
}

// closing returns the place of the first quote from i on that is not escaped, or limit.
func (c *codeReader) closing(i int, quote string, limit int) int {
	for i < limit && !hasAt(c.source, i, quote) {
		if c.source[i] == '\\' {
			i++
		}
		i++
	}
	return min(i, limit)
}

// readString keeps a string that closes before limit. Any other quote is a stray one.
func (c *codeReader) readString(start int, quote string, limit int) int {
	from := start + len(quote)
	to := c.closing(from, quote, limit)
	if to == limit {
		return from
	}
	if !c.namesModule(start, to+len(quote)) {
		c.keep(from, to)
		c.hideBetween(from, to, "$(", ")")
		c.removeEscapes(from, to)
		c.hideBetween(from, to, "{", "}")
		c.hideTags(from, to)
		c.hideQuotedCode(from, to)
	}
	return to + len(quote)
}

// hideTags hides the HTML in a string.
func (c *codeReader) hideTags(from, to int) {
	text := c.Text[:to]
	for start := find(text, from, "<"); start < to; start = find(text, start+1, "<") {
		if next := byteAt(text, start+1); isLetter(next) || next == '/' {
			end := skip(text, start, func(b byte) bool { return b != '>' && !isLineEnd(b) })
			c.blank(start, min(end+1, to))
		}
	}
}

// namesModule reports whether the string from start to end is what its line imports.
func (c *codeReader) namesModule(start, end int) bool {
	if c.names == ".go" && byteAt(c.source, start-1) == '\t' && byteAt(c.source, start-2) == '\n' {
		return isLineEnd(byteAt(c.source, end))
	}
	before := bytes.TrimRight(c.source[:start], " \t(")
	for _, keyword := range []string{"import", "include", "require", "from"} {
		if bytes.HasSuffix(before, []byte(keyword)) {
			return true
		}
	}
	return false
}

// removeEscapes removes the escapes, formats and variables of a string.
func (c *codeReader) removeEscapes(from, to int) {
	text := c.source[:to]
	for i := from; i+1 < to; i++ {
		next := text[i+1]
		switch {
		case text[i] == '\\' && isOneOf(next, "abfnrtv\"\r\n"):
			c.blank(i, i+2)
			i++
		case text[i] == '\\': // it may stand for a letter or an apostrophe
			c.hide(i, i+2)
			i++
		case text[i] == '%' && next == '(':
			end := past(text, i, ")")
			c.hide(i, end)
			i = end - 1
		case text[i] == '%' && !isSpace(next):
			c.hide(i, skip(text, i+1, func(b byte) bool { return isDigit(b) || isOneOf(b, "-+#.*") }))
		case text[i] == '$':
			c.hide(i, i+1)
		}
	}
}

func (c *codeReader) keepComment(from, to int) {
	c.keep(from, to)
	c.hideQuotedCode(from, to)
}

// hideQuotedCode hides the examples and statements in a comment or a string.
func (c *codeReader) hideQuotedCode(from, to int) {
	inSession := false // of Python, up to a blank line
	for _, place := range lines(c.source, from, to) {
		line := bytes.TrimSpace(c.source[place.from:place.to])
		inSession = bytes.HasPrefix(line, []byte(">>>")) || inSession && len(line) > 0
		last := byteAt(line, len(line)-1)
		isStatement := last == '{' || last == ';' && bytes.ContainsAny(line, "=(")
		if inSession || isStatement {
			c.blank(place.from, place.to)
		}
		c.hideBetween(place.from, place.to, "``", "``")
		c.hideBetween(place.from, place.to, "`", "`")
	}
}

// hideMixedCase hides the names that have a capital after a small letter.
func (c *codeReader) hideMixedCase() {
	for i := 1; i < len(c.Text); i++ {
		if 'a' <= c.Text[i-1] && c.Text[i-1] <= 'z' && 'A' <= c.Text[i] && c.Text[i] <= 'Z' {
			c.hide(i, i+1)
		}
	}
}
