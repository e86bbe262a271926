package markup

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// Markdown returns the text of a CommonMark document. It leaves out front matter, code,
// mathematics, templates, and the targets and labels of links.
func Markdown(source []byte) *Prose {
	body := everything(source)
	body.blank(0, frontMatterEnd(source))
	document := parser.NewParser(
		parser.WithBlockParsers(parser.DefaultBlockParsers()...),
		parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
	).Parse(text.NewReader(body.Text))

	m := markdownReader{Prose: nothing(source)}
	_ = ast.Walk(document, m.visit) // visit returns no error
	m.hideTemplates()
	m.hideMathematics()
	m.removeHTML()
	return m.Prose
}

// frontMatterEnd returns the end of the YAML or TOML at the top of a document, or 0.
func frontMatterEnd(source []byte) int {
	fence := string(bytes.TrimRight(source[:lineEnd(source, 0)], " \t"))
	if fence != "---" && fence != "+++" {
		return 0
	}
	closing := find(source, len(fence), "\n"+fence)
	if closing == len(source) {
		return 0
	}
	return closing + 1 + len(fence)
}

type markdownReader struct {
	*Prose
	textEnd int // of the last text that was kept
}

// visit puts back the text of a node. It puts back HTML too, for a later pass to read.
func (m *markdownReader) visit(node ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	switch node := node.(type) {
	case *ast.Text:
		m.keepText(node.Segment.Start, node.Segment.Stop)
	case *ast.CodeSpan:
		m.hideCode(node)
		return ast.WalkSkipChildren, nil
	case *ast.Link, *ast.Image:
		if m.isOwnLabel(node) {
			return ast.WalkSkipChildren, nil
		}
	case *ast.RawHTML:
		m.keepAll(node.Segments)
	case *ast.HTMLBlock:
		m.keepAll(node.Lines())
		if node.HasClosure() {
			m.keep(node.ClosureLine.Start, node.ClosureLine.Stop)
		}
	}
	return ast.WalkContinue, nil
}

func (m *markdownReader) keepAll(segments *text.Segments) {
	for i := range segments.Len() {
		m.keep(segments.At(i).Start, segments.At(i).Stop)
	}
}

func (m *markdownReader) keepText(from, to int) {
	m.keep(from, to)
	for i := from; i < to; i++ {
		switch {
		case m.source[i] == '<': // it starts no tag, and must not seem to
			m.hide(i, i+1)
		case m.source[i] == '\\' && !isLetter(byteAt(m.source, i+1)) && byteAt(m.source, i+1) != '_':
			m.blank(i, i+1)
		case m.source[i] == '^' && byteAt(m.source, i-1) == '[': // the label of a footnote
			m.hide(i, i+1)
		}
	}
	if m.textEnd < from && !bytes.ContainsAny(m.source[m.textEnd:from], " \t\r\n<") {
		m.joinAcross(m.textEnd, from)
	}
	m.textEnd = to
}

func (m *markdownReader) hideCode(code *ast.CodeSpan) {
	first, hasFirst := code.FirstChild().(*ast.Text)
	last, hasLast := code.LastChild().(*ast.Text)
	if hasFirst && hasLast {
		end := skip(m.source, last.Segment.Stop, func(b byte) bool { return b == '`' })
		m.hide(first.Segment.Start, end)
	}
}

// isOwnLabel reports whether a link is found by its text, as [name] and [name][] are.
func (m *markdownReader) isOwnLabel(link ast.Node) bool {
	for link.HasChildren() {
		link = link.LastChild()
	}
	last, isText := link.(*ast.Text)
	if !isText {
		return false
	}
	after := past(m.source, last.Segment.Stop, "]")
	return hasAt(m.source, after, "[]") || !isOneOf(byteAt(m.source, after), "([")
}

// hideMathematics follows Pandoc: a formula touches both its dollar signs, and no digit follows it.
func (m *markdownReader) hideMathematics() {
	m.hideBetween(0, len(m.Text), "$$", "$$")
	for _, line := range lines(m.Text, 0, len(m.Text)) {
		text := m.Text[:line.to]
		for start := find(text, line.from, "$"); start < line.to; {
			end := find(text, start+1, "$")
			touches := end < line.to && !isSpace(text[start+1]) && !isSpace(text[end-1])
			if touches && !isDigit(byteAt(text, end+1)) {
				m.hide(start, end+1)
			}
			start = find(text, end, "$")
		}
	}
}
