package search

import (
	"bytes"
	"fmt"

	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/decode"
)

// A reporter hands the stretches of each file, in order, to the sink. It decides what needs the whole
// file: line numbers, which units are context, and when MaxCount is reached.
type reporter struct {
	*search
	sink    Sink
	stopped bool // the sink wants no more

	// Each warning is given once in a search.
	warned          decode.Warnings
	warnedOfWindows bool

	// For the current file:
	entry    walk.Entry
	total    stretch
	afterDue int    // units of context still to print after the last selected one
	before   []Unit // the latest units, in case a selected one follows
	unit     Unit   // what the sink is given

	// For the current record:
	paragraphIsSelected bool // it was not too late for MaxCount
	long                longRecord
}

func (r *reporter) begin(entry walk.Entry) {
	r.entry = entry
	r.total = r.newStretch(entry)
	r.afterDue = 0
	r.before = r.before[:0]
	r.long = longRecord{}
}

func (r *reporter) path() string { return decode.Name(r.entry.Path) }

// beforeWaiting tells the sink that a stream may keep the search waiting.
func (r *reporter) beforeWaiting() {
	if r.entry.Stream && !r.stopped {
		r.stopped = !r.sink.Waiting(r.path())
	}
}

func (r *reporter) warn(warnings decode.Warnings) {
	if fresh := warnings &^ r.warned; fresh != 0 {
		r.warned |= fresh
		r.say(fresh.About(r.entry.Path))
	}
}

func (r *reporter) say(warning string) {
	if !r.stopped {
		r.stopped = !r.sink.Warning(r.path(), warning)
	}
}

func (r *reporter) emit(u Unit) {
	if !r.stopped {
		r.unit = u
		r.stopped = !r.sink.Unit(r.path(), &r.unit)
	}
}

func (r *reporter) isFull() bool { return r.MaxCount > 0 && r.total.count >= r.MaxCount }

func (r *reporter) printsUnits() bool { return !r.CountOnly && !r.total.binary }

// wantsMore reports whether the rest of the file can still matter.
func (r *reporter) wantsMore() bool {
	if r.stopped || r.total.err != nil {
		return false
	}
	if r.long.goesOn && r.long.matched && r.paragraphIsSelected && r.printsUnits() {
		return true
	}
	return !r.isSettled(&r.total) && (!r.isFull() || r.afterDue > 0)
}

// add takes the next stretch of the file.
func (r *reporter) add(st *stretch, f *finds) {
	r.warn(st.warnings)
	r.total.binary = r.total.binary || st.binary
	runs := f.runs[st.firstRun:st.endRun]
	count := st.count
	if st.window != nil {
		count = r.addWindow(st, runs)
	}
	if r.printsUnits() {
		for i := range runs {
			r.addRun(&runs[i], f.text[runs[i].from:runs[i].to])
		}
	} else {
		r.total.count += count
	}
	r.total.lines += st.lines
	r.total.bytes += st.bytes
	r.total.err = st.err
}

// addWindow returns what a window adds to the count, and marks its runs as sequels if an earlier
// window has begun to print the paragraph.
func (r *reporter) addWindow(st *stretch, runs []run) (count int64) {
	if r.matchMayBeLong && !r.warnedOfWindows {
		r.warnedOfWindows = true
		r.say(fmt.Sprintf("%s: a paragraph is too long to hold, so a match of more than %d characters in it may be missed",
			r.path(), r.reading.Margin))
	}
	for i := range runs {
		if runs[i].kind == paragraphStart && r.long.matched && !st.window.First {
			runs[i].kind = paragraphSequel
		}
	}
	return r.long.add(st.window, st.count > 0, r.Invert)
}

func (r *reporter) addRun(run *run, text []byte) {
	u := Unit{Offset: run.offset}
	if r.LineNumbers {
		u.Number = r.total.lines + run.line + 1
	}
	if run.kind == paragraphStart {
		r.paragraphIsSelected = r.countOne()
	}
	if run.kind >= paragraphStart && r.paragraphIsSelected {
		u.Text = text
		u.Excerpt = run.excerpt
		r.addSelected(u)
		return
	}
	for len(text) > 0 && !r.stopped {
		u.Text = text[:r.Format.UnitEnd(text, 0)]
		if run.kind == selectedUnits && r.countOne() {
			r.addSelected(u)
		} else {
			r.addContext(u)
		}
		text = text[len(u.Text):]
		u.Offset += int64(len(u.Text))
		if r.LineNumbers && len(text) > 0 {
			u.Number += r.Format.LineEnds(u.Text)
		}
	}
}

// countOne counts a selected record, or returns false if there have been enough.
func (r *reporter) countOne() bool {
	if r.isFull() {
		return false
	}
	r.total.count++
	return true
}

func (r *reporter) addSelected(u Unit) {
	for _, context := range r.before {
		r.emit(context)
	}
	r.before = r.before[:0]
	r.afterDue = r.After
	u.Selected = true
	r.emit(u)
}

func (r *reporter) addContext(u Unit) {
	switch {
	case r.afterDue > 0:
		r.afterDue--
		r.emit(u)
	case r.Before > 0:
		if len(r.before) == r.Before {
			r.before = r.before[1:]
		}
		u.Text = bytes.Clone(u.Text)
		r.before = append(r.before, u)
	}
}

// end sums up the file. An error does not count if all that was wanted came before it.
func (r *reporter) end() {
	if r.stopped || r.ctx.Err() != nil {
		return
	}
	if r.total.err != nil && (!r.isFull() || r.afterDue > 0) {
		r.stopped = !r.sink.Failure(decode.Blame(r.entry.Path, r.total.err))
		return
	}
	if r.total.isSkipped() {
		return
	}
	summary := Summary{Count: r.total.count, Bytes: r.total.bytes, Binary: r.total.binary}
	if r.isFull() {
		summary.Count = r.MaxCount
	}
	r.stopped = !r.sink.EndOfFile(r.path(), summary)
}
