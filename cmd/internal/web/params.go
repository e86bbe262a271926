package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/cli"
)

// params reads the parameters of a request, and keeps the first fault.
type params struct {
	values url.Values
	known  []string // the names that have been asked for
	err    error
}

func paramsOf(r *http.Request) *params {
	values, err := url.ParseQuery(r.URL.RawQuery)
	p := &params{values: values}
	if err != nil {
		p.fail("the query string", err.Error())
	}
	return p
}

func (p *params) fail(name, why string) {
	p.err = cmp.Or(p.err, refuse(http.StatusBadRequest, name+": "+why))
}

// all returns the values of a parameter.
func (p *params) all(name string) []string {
	p.known = append(p.known, name)
	return p.values[name]
}

// get returns the first, or nothing.
func (p *params) get(name string) string {
	p.known = append(p.known, name)
	return p.values.Get(name)
}

// unknown returns, in order, the names that have been given and not asked for.
func (p *params) unknown() (names []string) {
	for name := range p.values {
		if !slices.Contains(p.known, name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// text returns one that must be given, and have at most so many characters.
func (p *params) text(name string, most int) string {
	value := p.get(name)
	length := utf8.RuneCountInString(value)
	switch {
	case length == 0:
		p.fail(name, "it is missing or empty")
	case length > most:
		p.fail(name, fmt.Sprintf("it has %d characters, and the limit is %d", length, most))
	}
	return value
}

// number returns a whole number from least to most, or the default if it is missing or empty.
func (p *params) number(name string, least, most, byDefault int) int {
	value := p.get(name)
	if value == "" {
		return byDefault
	}
	n, err := cli.ParseNumber(value, least, most)
	if err != nil {
		p.fail(name, err.Error())
	}
	return n
}

// flag returns false for one that is missing. One without a value is true.
func (p *params) flag(name string) bool {
	switch p.get(name) {
	case "":
		return p.values.Has(name)
	case "1", "true", "on":
		return true
	case "0", "false", "off":
	default:
		p.fail(name, "want true or false, or 1 or 0")
	}
	return false
}
