// Package sidebyside writes the page that sets each passage beside its closest copy.
//
// The page is one file, with no script. All of users' text goes through the function escape.
package sidebyside

import (
	"bufio"
	_ "embed"
	"fmt"
	"html"
	"io"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/flow"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/passages"
)

//go:embed head.html
var head string

// escape makes text safe between tags, and shows control characters and invalid bytes as \xNN.
func escape(text string) string { return html.EscapeString(string(show.Terminal(nil, []byte(text)))) }

type page struct {
	*bufio.Writer // it keeps its first error for Flush
	result        *passages.Result
}

func (p page) print(html ...string) {
	for _, s := range html {
		_, _ = p.WriteString(s)
	}
}

// Write needs a result that has kept its text.
func Write(w io.Writer, result *passages.Result) error {
	var missing []int
	for s, err := range result.Summaries() {
		if err != nil {
			return err
		}
		if s.Documents == 0 {
			missing = append(missing, s.Query)
		}
	}
	p := page{bufio.NewWriter(w), result}
	p.heading(len(result.Queries) - len(missing))
	for s, err := range result.Summaries() {
		if err == nil && s.Documents > 0 {
			err = p.pair(&s)
		}
		if err != nil {
			return err
		}
	}
	p.notFound(missing)
	p.print("</main>\n")
	return p.Flush()
}

func (p page) heading(found int) {
	r := p.result
	p.print(head, fmt.Sprintf("<h1>%d of %s found</h1>\n", found, show.Count(len(r.Queries), "passage")))
	p.print("<p class=note>Searched ", show.Count(int(r.Documents), "document"), ", ", memory.Format(r.Bytes), ". ")
	p.print("Text is shown as it was compared, with the differences <del>in the passage</del> and ",
		"<ins>in its closest copy</ins> marked.</p>\n")
	if len(r.Problems) > 0 {
		p.print("<div class=problems><b>Not all text could be read, so there may be more copies.</b><ul>\n")
		for _, problem := range r.Problems {
			p.print("<li>", escape(problem.Error()), "\n")
		}
		p.print("</ul></div>\n")
	}
	for _, note := range r.Notes {
		p.print("<p class=note>", escape(note), "</p>\n")
	}
}

func (p page) pair(s *passages.Summary) error {
	m := &s.Best
	alignment, err := p.result.Align(*m)
	if err != nil {
		return err
	}
	percent := 100 * float64(m.Errors) / float64(m.QueryEnd-m.QueryStart)
	facts := fmt.Sprintf("%s (%.1f%%) · in %s",
		show.Count(m.Errors, "error"), percent, show.Count(int(s.Documents), "document"))
	if m.QueryEnd-m.QueryStart < s.Length {
		facts = fmt.Sprintf("only in part: %d%% of it is covered · ", 100*s.Covered/s.Length) + facts
	}
	p.print("<section>\n<h2><bdi>", escape(p.result.Queries[s.Query].Name), "</bdi> <small>", facts, "</small></h2>\n")

	p.print("<p class=source><bdi>", escape(decode.Name(m.Path)), "</bdi> · document <bdi>", escape(m.Document), "</bdi>")
	p.print(fmt.Sprintf(" · characters %d to %d</p>\n", m.Start, m.End))

	p.print("<p class=text dir=auto>")
	p.within("span", alignment.Before)
	p.marked(alignment.Query, alignment.CIGAR, 'D', "del")
	p.within("span", alignment.After)
	p.print("</p>\n<p class=text dir=auto>")
	p.marked(m.Compared, alignment.CIGAR, 'I', "ins")
	p.print("</p>\n</section>\n")
	return nil
}

// marked prints one side of an alignment, which has no characters for the operation absent.
func (p page) marked(text string, cigar editdist.CIGAR, absent byte, tag string) {
	differing := 0 // bytes at the start of text
	for _, run := range cigar {
		if run.Op == absent {
			continue
		}
		end := differing
		for range run.Length {
			_, size := utf8.DecodeRuneInString(text[end:])
			end += size
		}
		if run.Op != '=' {
			differing = end
			continue
		}
		p.within(tag, text[:differing])
		p.print(escape(text[differing:end]))
		text = text[end:]
		differing = 0
	}
	p.within(tag, text)
}

func (p page) within(tag, text string) {
	if text != "" {
		p.print("<", tag, ">", escape(text), "</", tag, ">")
	}
}

func (p page) notFound(queries []int) {
	if len(queries) == 0 {
		return
	}
	p.print(fmt.Sprintf("<details><summary>%d not found</summary><dl>\n", len(queries)))
	for _, query := range queries {
		q := p.result.Queries[query]
		p.print("<dt>", escape(q.Name), "<dd dir=auto>", escape(oneLine(q.Text)), "\n")
	}
	p.print("</dl></details>\n")
}

func oneLine(text string) string {
	return string(flow.Form{Flowed: true}.Append(nil, []byte(text), nil))
}
