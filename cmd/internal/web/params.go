package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/cli"
)

// params reads the parameters of a request, and keeps the first fault.
type params struct {
	url.Values
	err error
}

func paramsOf(r *http.Request) *params {
	values, err := url.ParseQuery(r.URL.RawQuery)
	p := &params{Values: values}
	if err != nil {
		p.fail("the query string", err.Error())
	}
	return p
}

func (p *params) fail(name, why string) {
	p.err = cmp.Or(p.err, refuse(http.StatusBadRequest, name+": "+why))
}

// text returns one that must be given, and have at most so many characters.
func (p *params) text(name string, most int) string {
	value := p.Get(name)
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
	if p.Get(name) == "" {
		return byDefault
	}
	n, err := cli.ParseNumber(p.Get(name), least, most)
	if err != nil {
		p.fail(name, err.Error())
	}
	return n
}

// flag returns false for one that is missing. One without a value is true.
func (p *params) flag(name string) bool {
	switch p.Get(name) {
	case "":
		return p.Has(name)
	case "1", "true", "on":
		return true
	case "0", "false", "off":
	default:
		p.fail(name, "want true or false, or 1 or 0")
	}
	return false
}
