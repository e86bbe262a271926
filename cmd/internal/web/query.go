package web

import (
	"fmt"
	"net/http"
	"regexp/syntax"
	"strings"

	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/corpus"
)

// A query is a request to search, checked against the limits. Each parameter stands for a flag of approxgrep.
type query struct {
	patterns []string
	matching compile.Options
	bound    compile.Bound
	options  corpus.Options

	limit     int
	byCost    bool
	wantMarks bool

	ignored []string // the names of other parameters
}

const defaultLimit = 200

func parseQuery(r *http.Request, limits Limits) (*query, error) {
	p := paramsOf(r)
	q := &query{matching: compile.Defaults(), bound: compile.DefaultBound}
	q.matching.Regexps = p.flag("regex")
	q.matching.Distance.IgnoreCase = p.flag("ignore_case")
	q.matching.WholeWord = p.flag("word")
	k := p.number("k", 0, limits.Errors, -1)
	if k >= 0 {
		q.bound = func(int) int { return k }
	}

	around := p.number("context", 0, limits.Context, 0)
	q.options = corpus.Options{LineNumbers: true, OnlySelected: true, Before: around, After: around}
	q.options.Records.Paragraphs = p.flag("multiline")
	q.options.Walk.Globs = p.globs("glob", limits.Globs)
	q.options.Explain = p.flag("explain")
	q.patterns = compile.Split(p.text("q", limits.Pattern), q.options.Records)
	if q.matching.Regexps && writtenOut(q.patterns) > limits.Pattern {
		p.fail("q", fmt.Sprintf("with its counts written out, it is over the limit of %d characters", limits.Pattern))
	}

	q.limit = p.number("limit", 1, limits.Lines, min(defaultLimit, limits.Lines))
	q.wantMarks = p.flag("marks")
	order := p.get("sort")
	q.byCost = order == "cost"
	switch {
	case !q.byCost && order != "path" && order != "":
		p.fail("sort", "want cost or path")
	case q.byCost && around > 0:
		p.fail("sort", "sorting by cost cannot keep lines of context with their match")
	}
	q.ignored = p.unknown()
	return q, p.err
}

// globs returns each value of a parameter that is not empty.
func (p *params) globs(name string, most int) (globs []string) {
	// Each pair of braces multiplies the time that matching a path takes.
	const longest, mostBraces = 256, 3
	for _, glob := range p.all(name) {
		if len(glob) > longest || strings.Count(glob, "{") > mostBraces {
			p.fail(name, fmt.Sprintf("the limit is %d bytes, with %d pairs of braces", longest, mostBraces))
		}
		if glob != "" {
			globs = append(globs, glob)
		}
	}
	if len(globs) > most {
		p.fail(name, fmt.Sprintf("there are %d, and the limit is %d", len(globs), most))
	}
	return globs
}

// writtenOut returns about how many characters some expressions would have if x{3} were written xxx. The
// time that a search takes between two looks at the clock grows with that.
func writtenOut(expressions []string) (size int) {
	for _, expression := range expressions {
		// The matcher takes a byte that is not UTF-8 for a character, and this parser would refuse it.
		parsed, err := syntax.Parse(string([]rune(expression)), syntax.Perl)
		if err == nil { // otherwise compiling will say what is wrong
			size += sizeOf(parsed)
		}
	}
	return size
}

func sizeOf(re *syntax.Regexp) (size int) {
	if re.Op == syntax.OpLiteral {
		return len(re.Rune)
	}
	for _, part := range re.Sub {
		size += sizeOf(part)
	}
	if re.Op == syntax.OpRepeat {
		size *= max(re.Min, re.Max)
	}
	return max(size, 1)
}

func (q *query) compile(bound compile.Bound) (corpus.Matcher, error) {
	matcher, err := q.matching.Matcher(q.patterns, q.options.Records, bound)
	if err != nil {
		return matcher, refuse(http.StatusBadRequest, err.Error())
	}
	return matcher, nil
}
