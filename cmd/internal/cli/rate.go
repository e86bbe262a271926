package cli

import (
	"errors"
	"strconv"

	"github.com/approx/approx/internal/text/chars"
)

// A Rate is the errors allowed for each character of a pattern.
type Rate struct {
	Value float64
	Given bool
}

// ErrorRate adds --error-rate. The default is what p holds.
func (f Flags) ErrorRate(p *Rate) {
	usage := "allow each pattern `R` times its length in errors, rounded down"
	if p.Value > 0 {
		usage += " (default " + strconv.FormatFloat(p.Value, 'g', -1, 64) + ")"
	}
	f.Func("error-rate", "", usage, func(s string) error {
		value, err := strconv.ParseFloat(s, 64)
		if isShare := 0 <= value && value <= 1; err != nil || !isShare {
			return errors.New("want a number from 0 to 1, such as 0.1")
		}
		*p = Rate{Value: value, Given: true}
		return nil
	})
}

// ErrBoundTwice is for a command line with both -k and --error-rate.
var ErrBoundTwice = errors.New("give either -k or --error-rate, not both")

// Errors returns the bound for a pattern of so many characters.
func (r Rate) Errors(length int) int { return chars.ErrorsAtRate(r.Value, length) }
