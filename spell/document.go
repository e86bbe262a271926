package spell

import (
	"path/filepath"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell/internal/markup"
)

// A Mode says which parts of a document are prose.
type Mode int

// The modes.
const (
	ByName   Mode = iota // as the document's name says, or else Text
	Text                 // all of it
	Markdown             // CommonMark
	RST                  // reStructuredText
	HTML
	TeX
	Code // the comments and strings, in the language that the name says
)

// A Document is a text in UTF-8, with or without markup.
type Document struct {
	Name string // of its file; it may be empty
	Mode Mode
	Text []byte
}

// Detect returns the mode that a document's name, or its #! line, calls for. For an extension that
// it does not know, it returns Text and false.
func (doc Document) Detect() (_ Mode, known bool) {
	if _, isCode := markup.LanguageOf(doc.Name, doc.Text); isCode {
		return Code, true
	}
	name := strings.ToLower(doc.Name)
	name = strings.TrimSuffix(name, ".in")
	if strings.HasSuffix(name, ".rst.txt") { // as Sphinx publishes its sources
		return RST, true
	}
	switch filepath.Ext(name) {
	case ".md", ".markdown", ".mdown", ".mkd", ".rmd", ".qmd":
		return Markdown, true
	case ".rst", ".rest":
		return RST, true
	case ".html", ".htm", ".xhtml", ".sgml":
		return HTML, true
	case ".xml", ".svg": // more often data than prose
		return HTML, false
	case ".tex", ".ltx", ".latex":
		return TeX, true
	case "", ".txt", ".text":
		return Text, true
	}
	return Text, false
}

// Prose returns the text with all but its prose overwritten, byte for byte, by spaces and
// underscores. [Dictionary.Check] finds the words of prose in it, at their offsets in the document.
// It may share its bytes with the text.
func (doc Document) Prose() []byte { return doc.prose().Text }

func (doc Document) prose() *markup.Prose {
	mode := doc.Mode
	if mode == ByName {
		mode, _ = doc.Detect()
	}
	doc.Text = decode.MendLineEnds(doc.Text) // the readers do not take a lone CR for a line end
	switch mode {
	case Markdown:
		return markup.Markdown(doc.Text)
	case RST:
		return markup.RST(doc.Text)
	case HTML:
		return markup.HTML(doc.Text)
	case TeX:
		return markup.TeX(doc.Text)
	case Code:
		language, _ := markup.LanguageOf(doc.Name, doc.Text)
		return markup.Code(doc.Text, language)
	}
	return markup.Plain(doc.Text)
}

// Corrected returns the text with the replacements of its findings. Every other byte stays as it is.
func (doc Document) Corrected(findings []Finding) []byte {
	corrected := make([]byte, 0, len(doc.Text))
	done := 0
	for _, f := range findings {
		if f.Replacement != "" {
			corrected = append(corrected, doc.Text[done:f.Offset]...)
			corrected = append(corrected, f.Replacement...)
			done = f.Offset + len(f.Text)
		}
	}
	return append(corrected, doc.Text[done:]...)
}
