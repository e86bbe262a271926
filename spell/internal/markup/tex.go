package markup

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// The arguments of these commands are prose.
	proseCommands list = "author caption chapter emph footnote footnotetext frametitle item marginpar mbox " +
		"paragraph part section subparagraph subsection subsubsection textbf textit textrm textsc textsf " +
		"textsl textup thanks title underline"
	// No argument of these is. Of any other command, an argument is prose if it is several words.
	codeCommands list = "DeclareMathOperator addbibresource autoref bibitem bibliography bibliographystyle " +
		"code cref Cref definecolor documentclass ensuremath eqref hypersetup include includegraphics index " +
		"input label lstinputlisting lstset mintinline newcommand newenvironment newtheorem pageref path " +
		"providecommand ref renewcommand renewenvironment RequirePackage setlength texttt tikzset url " +
		"usepackage usetikzlibrary"
	// These stand for a letter, or put an accent on the next one.
	letterCommands list = "AA AE H L O OE aa ae b c d i j k l o oe r ss t u v"
	// These define a command, whose name and parameters come before the braces.
	definitions list = "def edef gdef xdef"

	codeEnvironments list = "Verbatim algorithmic align alignat alltt array comment displaymath eqnarray " +
		"equation filecontents flalign gather lstlisting macrocode math minted multline picture " +
		"tikzcd tikzpicture verbatim"
)

// TeX returns the text of a TeX or LaTeX document. It leaves out commands, comments, mathematics,
// verbatim text, and the arguments that are names or settings.
func TeX(source []byte) *Prose {
	t := texReader{everything(source), findGroups(source)}
	for i := 0; i < len(source); {
		switch t.Text[i] {
		case '%':
			end := lineEnd(source, i)
			t.blank(i, end)
			i = end
		case '$':
			i = t.readFormula(i)
		case '\\':
			i = t.readCommand(i)
		case '~':
			t.blank(i, i+1)
		default:
			i++
		}
	}
	return t.Prose
}

// The methods of a texReader remove what starts at an offset, and return where to read on.
type texReader struct {
	*Prose
	groups []span
}

func (t texReader) hideUpTo(from, to int) int {
	t.hide(from, to)
	return to
}

func (t texReader) readFormula(start int) int {
	if hasAt(t.source, start, "$$") {
		return t.hideUpTo(start, past(t.source, start+2, "$$"))
	}
	end := start + 1
	for end < len(t.source) && t.source[end] != '$' {
		if t.source[end] == '\\' {
			end++
		}
		if byteAt(t.source, end) == '\n' && isBlankLine(t.source, end+1) { // no formula holds a blank line
			break
		}
		end++
	}
	return t.hideUpTo(start, min(end+1, len(t.source)))
}

func (t texReader) readCommand(start int) int {
	end := skip(t.source, start+1, func(b byte) bool { return isLetter(b) || b == '@' })
	name := string(t.source[start+1 : end])
	if name == "" {
		return t.readSymbol(start)
	}
	if byteAt(t.source, end) == '*' {
		end++
	}
	switch {
	case letterCommands.has(name):
		return t.hideUpTo(start, t.groupEnd(skip(t.source, end, isIndent)))
	case name == "verb" || name == "lstinline" && !isOneOf(byteAt(t.source, end), "[{"):
		return t.hideUpTo(start, t.verbatimEnd(end))
	case definitions.has(name):
		return t.hideUpTo(start, t.groupEnd(find(t.source, end, "{")))
	case name == "begin" && byteAt(t.source, end) == '{':
		nameEnd := skip(t.source, end+1, func(b byte) bool { return isName(b) || b == '*' })
		environment := string(t.source[end+1 : nameEnd])
		if codeEnvironments.has(strings.TrimSuffix(environment, "*")) {
			return t.hideUpTo(start, past(t.source, end, `\end{`+environment+"}"))
		}
	}
	t.blank(start, end)
	if !proseCommands.has(name) {
		t.readArguments(name, end)
	}
	return end
}

// verbatimEnd returns the end of the text between the character at start and the next such, or the
// end of its line.
func (t texReader) verbatimEnd(start int) int {
	_, size := utf8.DecodeRune(t.source[start:])
	delimiter := string(t.source[start : start+size])
	end := start + size
	for !isLineEnd(byteAt(t.source, end)) {
		if hasAt(t.source, end, delimiter) {
			return end + size
		}
		end++
	}
	return end
}

// readSymbol reads a backslash and the one sign after it.
func (t texReader) readSymbol(start int) int {
	end := min(start+2, len(t.source))
	sign := byteAt(t.source, start+1)
	switch {
	case sign == '(':
		return t.hideUpTo(start, past(t.source, end, `\)`))
	case sign == '[':
		return t.hideUpTo(start, past(t.source, end, `\]`))
	case isOneOf(sign, "\"'`^~=.-_"): // an accent, a hyphenation point or an underscore
		end = t.groupEnd(end)
		if braces := t.groupEnd(start - 1); braces > start { // as in na{\"i}ve
			return t.hideUpTo(start-1, braces)
		}
		return t.hideUpTo(start, end)
	}
	t.blank(start, end)
	return end
}

// readArguments blanks those of a command's arguments that are not prose.
func (t texReader) readArguments(name string, start int) {
	const mostArguments = 9 // as in TeX itself
	isCode := codeCommands.has(name) || strings.Contains(name, "cite") || name == "lstinline"
	for range mostArguments {
		end := t.argumentEnd(start)
		if end == start {
			return
		}
		if isCode || !looksLikeProse(t.source[start:end]) {
			t.blank(start, end)
		}
		start = end
	}
}

// looksLikeProse reports whether an argument is several words, and no list of settings. It reads only
// the start, since arguments nest.
func looksLikeProse(argument []byte) bool {
	const enough = 200
	head := argument[:min(len(argument), enough)]
	firstLine := head[:lineEnd(head, 0)]
	return bytes.ContainsAny(head, " \n") && !bytes.Contains(firstLine, []byte("="))
}

// groupEnd is argumentEnd for braces alone.
func (t texReader) groupEnd(start int) int {
	if byteAt(t.source, start) != '{' {
		return start
	}
	return t.argumentEnd(start)
}

// argumentEnd returns the end of the braces or brackets that open at start. If none do, or they never
// close, it is start.
func (t texReader) argumentEnd(start int) int {
	i, found := slices.BinarySearchFunc(t.groups, start, func(group span, start int) int { return group.from - start })
	if !found {
		return start
	}
	return t.groups[i].to
}

// findGroups returns the braces and brackets of source, in the order in which they open. Those that
// never close are empty. Braces nest. Brackets do not, and hold no blank line.
func findGroups(source []byte) (groups []span) {
	var braces, brackets []int // the groups that are open
	for i := 0; i < len(source); i++ {
		switch source[i] {
		case '\\':
			i++
		case '{':
			braces = append(braces, len(groups))
			groups = append(groups, span{i, i})
		case '[':
			brackets = append(brackets, len(groups))
			groups = append(groups, span{i, i})
		case '}':
			if last := len(braces) - 1; last >= 0 {
				groups[braces[last]].to = i + 1
				braces = braces[:last]
			}
		case ']':
			for _, open := range brackets {
				groups[open].to = i + 1
			}
			brackets = brackets[:0]
		case '\n':
			if isBlankLine(source, i+1) {
				brackets = brackets[:0]
			}
		}
	}
	return groups
}
