package records

import (
	"fmt"

	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/flow"
)

// noun returns what messages call a record.
func (f *Format) noun() string {
	if f.IsLines() {
		return "line"
	}
	return "record"
}

// CheckCopies refuses a long record, which lies at an offset, if so many copies of it would not fit in memory.
func (f *Format) CheckCopies(record []byte, offset, copies int64) error {
	err := memory.Check("working on it", copies*int64(len(record)))
	if err == nil {
		return nil
	}
	return fmt.Errorf("the %s at byte %d has %s: %w", f.noun(), offset, memory.Format(int64(len(record))), err)
}

// CheckBlock refuses a block that is too long to be put in the form in which it is compared.
func (f *Format) CheckBlock(block Block) error {
	if f.IsLines() && f.form == (flow.Form{}) {
		return nil
	}
	return f.CheckCopies(block.Text, block.Offset, 1)
}

// CheckMatches refuses a record, which lies at an offset, if memory would run out in picking its matches
// and showing them.
func (f *Format) CheckMatches(m matcher.Matcher, record []byte, offset int64) error {
	const job, bytesPerPlace, shortRecord = "picking its matches", 200, 64 << 10
	if len(record) < shortRecord || memory.Check(job, int64(len(record))*int64(m.Len())*bytesPerPlace) == nil {
		return nil
	}
	copies := int64(2) // to show it
	if !f.isAsCompared(record) {
		copies = 6 // and its form, with a map back that may have an entry for each word
	}
	err := f.CheckCopies(record, offset, copies)
	if err != nil {
		return err
	}
	places := m.Places(f.asCompared(record))
	err = memory.Check(job, int64(places)*bytesPerPlace)
	if err != nil {
		return fmt.Errorf("the %s at byte %d matches in %d places: %w", f.noun(), offset, places, err)
	}
	return nil
}
