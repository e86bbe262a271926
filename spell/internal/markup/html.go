package markup

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
)

const (
	// What these elements hold is not prose.
	codeElements list = "code kbd math pre samp script style svg textarea tt var xmp " +
		"command filename literal programlisting screen synopsis" // DocBook's
	// These of them part words.
	blockElements list = "pre programlisting screen script style svg textarea"
	// These may stand inside a word.
	inlineElements list = "a abbr b big em font i mark small span strong sub sup u wbr"
	// The values of these are shown to the reader.
	proseAttributes list = "alt aria-label placeholder title"
)

// HTML returns the text of a page, and its attributes that are shown. It leaves out comments and code.
func HTML(source []byte) *Prose {
	p := everything(source)
	p.removeHTML()
	p.hideTemplates()
	return p
}

// removeHTML takes the HTML out of what is prose so far.
func (p *Prose) removeHTML() {
	tokens := html.NewTokenizer(bytes.NewReader(bytes.Clone(p.Text)))
	var open []string // the elements of code around the token
	var joints []span // runs of inline tags
	for from := 0; from < len(p.Text); {
		kind := tokens.Next()
		if kind == html.ErrorToken { // a tag that never ends
			p.blank(from, len(p.Text))
			break
		}
		to := from + len(tokens.Raw())
		nameBytes, _ := tokens.TagName()
		name := string(nameBytes)
		switch {
		case len(open) > 0 || codeElements.has(name):
			p.hide(from, to)
			if blockElements.has(name) {
				p.blank(from, to)
			}
			open = afterTag(open, kind, name)
		case kind == html.TextToken:
			p.removeEntities(from, to)
		case kind == html.StartTagToken || kind == html.SelfClosingTagToken:
			tokens.NextIsNotRawText() // noscript and iframe hold tags
			p.removeTag(from, to)
		default:
			p.blank(from, to)
		}
		if inlineElements.has(name) {
			joints = extend(joints, span{from, to})
		}
		from = to
	}
	for _, joint := range joints {
		p.joinAcross(joint.from, joint.to)
	}
}

// afterTag returns the open elements of code after a token.
func afterTag(open []string, kind html.TokenType, name string) []string {
	const deepest = 512 // as in browsers; each end tag may search them all
	if kind == html.StartTagToken && codeElements.has(name) && len(open) < deepest {
		return append(open, name)
	}
	for i, element := range slices.Backward(open) {
		if kind == html.EndTagToken && element == name {
			return open[:i]
		}
	}
	return open
}

// extend appends next to spans, or lengthens the last one if the two touch.
func extend(spans []span, next span) []span {
	if last := len(spans) - 1; last >= 0 && spans[last].to == next.from {
		spans[last].to = next.to
		return spans
	}
	return append(spans, next)
}

// removeTag blanks a start tag, but for the quoted values that are prose. The tokenizer does not
// say where those are.
func (p *Prose) removeTag(from, to int) {
	tag := bytes.Clone(p.Text[from:to])
	p.blank(from, to)
	done := 0 // the end of the last value
	for i := 0; i < len(tag); i++ {
		if tag[i] != '"' && tag[i] != '\'' {
			continue
		}
		before := bytes.TrimRight(tag[done:i], "= \t\r\n")
		attribute := before[bytes.LastIndexAny(before, " \t\r\n")+1:]
		end := find(tag, i+1, string(tag[i]))
		if proseAttributes.has(string(bytes.ToLower(attribute))) {
			copy(p.Text[from+i+1:], tag[i+1:end])
			p.removeEntities(from+i+1, from+end)
		}
		i = end
		done = end + 1
	}
}

func (p *Prose) removeEntities(from, to int) {
	text := p.Text[:to]
	for start := find(text, from, "&"); start < to; start = find(text, start+1, "&") {
		end := skip(text, start+1, func(b byte) bool { return isName(b) || b == '#' })
		if byteAt(text, end) == ';' {
			end++
		}
		entity := string(text[start:end])
		meaning := html.UnescapeString(entity)
		first, _ := utf8.DecodeRuneInString(meaning)
		switch {
		case meaning == entity && text[end-1] != ';': // an ampersand
		case meaning == entity || first == '<' || first == '>': // escaped tags are code
			p.hide(start, end)
		case unicode.In(first, unicode.L, unicode.M, unicode.Cf) || first == '\'' || first == '’':
			p.hide(start, end)
		default:
			p.blank(start, end)
		}
	}
}
