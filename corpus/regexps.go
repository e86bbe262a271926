package corpus

import (
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/flow"
)

// Regexp is Pattern for a regular expression: it gives the literal text in it the form in which the
// records are compared.
func (r Records) Regexp(re *editdist.Regexp) (*editdist.Regexp, error) {
	format, _ := r.format()
	form := format.Form()
	if form == (flow.Form{}) {
		return re, nil
	}
	return re.MapLiterals(func(literal string) string {
		// A literal is only a part of what is matched, so white space at its ends must stay.
		guarded := form.Pattern("0" + literal + "0")
		return guarded[1 : len(guarded)-1]
	})
}
