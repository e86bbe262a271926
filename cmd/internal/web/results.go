package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"time"

	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/machine/memory"
)

// Why a reply lacks some lines.
const (
	cutByLimit = "limit"
	cutBySize  = "size"
	cutByTime  = "time"
)

const mostWarnings = 10

// results gather the lines of a reply, within the limits.
type results struct {
	*query
	limits  Limits
	printer *printer.Printer
	printed bytes.Buffer

	lines    []line // in the order of the reply
	selected int    // how many of them are not context
	size     int
	cut      string
	ceiling  int // the cost of the last line that sorting has dropped; one that costs as much would follow it

	warnings    []string
	explanation string
}

// A line is an object of approxgrep --json.
type line struct {
	object []byte
	marks  []byte // if they are wanted
	cost   int    // if lines are sorted by it

	// To tell whose context it is:
	isContext  bool
	path       string
	start, end int64
}

func newResults(q *query, limits Limits) *results {
	r := &results{query: q, limits: limits, ceiling: math.MaxInt, warnings: q.matching.Warnings(q.patterns)}
	for _, name := range q.ignored {
		r.warn(fmt.Sprintf("there is no parameter %q; /api/openapi.json lists them", name))
	}
	unbounded := func() corpus.Matcher {
		matcher, _ := q.compile(compile.NoBound) // the same options have passed with a bound
		return matcher
	}
	r.printer = printer.New(&r.printed, printer.Options{JSON: true, Eager: true, Unbounded: unbounded})
	return r
}

func (r *results) warn(message string) {
	if len(r.warnings) < mostWarnings {
		r.warnings = append(r.warnings, message)
	}
}

// add takes a line, and returns whether a later one could still be wanted.
func (r *results) add(e *corpus.Event) bool {
	if len(e.Text) > r.limits.LineBytes {
		r.warn(fmt.Sprintf("%s:%d: left out, as it has %s", e.Path, e.Number, memory.Format(int64(len(e.Text)))))
		r.cut = cutBySize
		return true
	}
	if r.byCost {
		return r.addByCost(e)
	}
	return r.addInOrder(e)
}

func (r *results) addInOrder(e *corpus.Event) bool {
	if e.Kind == corpus.Selected && r.selected == r.limit {
		r.cut = cutByLimit
		r.dropLeadingContext()
		return false
	}
	l, ok := r.format(e)
	if ok {
		r.insert(len(r.lines), l)
	}
	if r.size > r.limits.ReplyBytes {
		r.cut = cutBySize
		r.dropLast()
		r.dropLeadingContext()
		return false
	}
	return true
}

// dropLeadingContext drops the lines that were only there for a selected one that does not fit.
func (r *results) dropLeadingContext() {
	last := len(r.lines) - 1
	for last >= 0 && r.lines[last].isContext {
		last--
	}
	keep := last + 1
	for last >= 0 && keep < len(r.lines) && keep-last <= r.options.After && r.lines[keep].adjoins(&r.lines[keep-1]) {
		keep++
	}
	for len(r.lines) > keep {
		r.dropLast()
	}
}

func (l *line) adjoins(before *line) bool { return l.path == before.path && l.start == before.end }

// addByCost keeps the closest lines of all that are found, and not just of the first.
func (r *results) addByCost(e *corpus.Event) bool {
	cost, _ := e.Cost()
	if cost >= r.ceiling {
		return true
	}
	l, ok := r.format(e)
	if ok {
		l.cost = cost
		r.insert(sort.Search(len(r.lines), func(i int) bool { return r.lines[i].cost > cost }), l)
	}
	for r.selected > r.limit || r.size > r.limits.ReplyBytes {
		r.cut = cutByLimit
		if r.selected <= r.limit {
			r.cut = cutBySize
		}
		r.ceiling = r.dropLast().cost
	}
	return r.ceiling > 0
}

func (r *results) insert(at int, l line) {
	r.lines = slices.Insert(r.lines, at, l)
	r.size += len(l.object) + len(l.marks)
	if !l.isContext {
		r.selected++
	}
}

func (r *results) dropLast() line {
	l := r.lines[len(r.lines)-1]
	r.lines = r.lines[:len(r.lines)-1]
	r.size -= len(l.object) + len(l.marks)
	if !l.isContext {
		r.selected--
	}
	return l
}

// format returns false for a line with more matches than memory allows.
func (r *results) format(e *corpus.Event) (line, bool) {
	r.printed.Reset()
	err := r.printer.Print(e)
	if err != nil {
		r.warn(err.Error())
		r.cut = cutBySize
		return line{}, false
	}
	l := line{
		object:    bytes.Clone(bytes.TrimSuffix(r.printed.Bytes(), []byte("\n"))),
		isContext: e.Kind == corpus.Context,
		path:      e.Path,
		start:     e.Offset,
		end:       e.Offset + int64(len(e.Text)),
	}
	if r.wantMarks {
		l.marks = marksOf(e)
	}
	return l, true
}

// marksOf returns, as JSON, the parts of a line's matches that a display marks differently.
func marksOf(e *corpus.Event) []byte {
	marks := []byte("[")
	for match := range e.Matches() {
		for _, span := range e.Spans(match) {
			if len(marks) > 1 {
				marks = append(marks, ',')
			}
			marks = strconv.AppendInt(append(marks, '['), int64(span.Start), 10)
			marks = strconv.AppendInt(append(marks, ','), int64(span.End), 10)
			marks = append(marks, ',', '"', span.Op, '"', ']')
		}
	}
	return append(marks, ']')
}

// A summary is what a reply has beside its lines.
type summary struct {
	Truncated    bool     `json:"truncated"`
	Cut          string   `json:"cut,omitempty"`
	Warnings     []string `json:"warnings"`
	Explanation  string   `json:"explanation,omitempty"`
	Milliseconds float64  `json:"milliseconds"`
}

// encode returns the reply. The lines are JSON already, and are copied as they stand.
func (r *results) encode(took time.Duration) ([]byte, error) {
	tail, err := json.Marshal(summary{
		Truncated:    r.cut != "",
		Cut:          r.cut,
		Warnings:     append([]string{}, r.warnings...),
		Explanation:  r.explanation,
		Milliseconds: float64(took.Microseconds()) / 1000,
	})
	if err != nil {
		return nil, err
	}
	body := append(make([]byte, 0, r.size+2*len(r.lines)+len(tail)+32), '{')
	body = r.appendList(body, "lines", func(l *line) []byte { return l.object })
	if r.wantMarks {
		body = r.appendList(body, "marks", func(l *line) []byte { return l.marks })
	}
	body = append(body, tail[len("{"):]...)
	return append(body, '\n'), nil
}

func (r *results) appendList(body []byte, name string, element func(*line) []byte) []byte {
	body = append(body, `"`+name+`":[`...)
	for i := range r.lines {
		if i > 0 {
			body = append(body, ',')
		}
		body = append(body, element(&r.lines[i])...)
	}
	return append(body, "],"...)
}
