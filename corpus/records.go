package corpus

import (
	"errors"
	"regexp"

	"github.com/approx/approx/corpus/internal/records"
)

// Records says what a search matches, selects and counts. The zero value is lines, as they stand.
// At most one of the first three may be set.
//
// Paragraphs and headed records are flowed: a run of white space, line ends included, is one space,
// and at either end it is nothing. A hyphen that ends a line between two letters vanishes, with the
// white space after it. Offsets always refer to the original.
type Records struct {
	// Paragraphs are the lines between blank ones. An Event has the lines that some matches touch.
	Paragraphs bool
	// Each line that Heading matches starts a record. An Event has all of one.
	Heading *regexp.Regexp
	// Null makes NUL end a record, which is compared as it stands. Event.Number then counts records.
	Null bool

	// IgnoreTypography compares ligatures, full-width forms, curly quotes, dashes and special spaces
	// as their plain forms, and leaves out soft hyphens and zero-width characters.
	IgnoreTypography bool
}

// Pattern returns a pattern in the form in which the records are compared. Compile that one.
func (r Records) Pattern(pattern string) string {
	format, _ := r.format()
	return format.Form().Pattern(pattern)
}

func (r Records) format() (records.Format, error) {
	var chosen []records.Format
	if r.Paragraphs {
		chosen = append(chosen, records.Paragraphs())
	}
	if r.Heading != nil {
		chosen = append(chosen, records.Headed(r.Heading))
	}
	if r.Null {
		chosen = append(chosen, records.NULTerminated())
	}
	if len(chosen) > 1 {
		return records.Lines(), errors.New("records are paragraphs, headed or ended by NUL, but only one of these")
	}
	format := append(chosen, records.Lines())[0]
	if r.IgnoreTypography {
		format = format.WithoutTypography()
	}
	return format, nil
}
