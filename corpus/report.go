package corpus

import (
	"bytes"

	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// A reporter turns the stretches of each file, in order, into events. It decides what
// needs the whole file: line numbers, which lines are context, and when MaxCount is reached.
type reporter struct {
	*search
	yield   func(*Event, error) bool
	stopped bool // the caller wants no more
	event   Event
	warned  decode.Doubts // each is told once in a search

	entry   walk.Entry
	total   stretch
	owed    int     // lines of context still due after the last selected one
	waiting []Event // the latest lines, in case a selected one follows
}

func (r *reporter) begin(entry walk.Entry) {
	r.entry, r.total, r.owed, r.waiting = entry, stretch{named: entry.Named}, 0, r.waiting[:0]
}

func (r *reporter) emit(e Event) {
	if !r.stopped {
		r.event = e
		r.event.Path, r.event.Patterns = decode.Name(r.entry.Path), r.patterns
		r.stopped = !r.yield(&r.event, nil)
	}
}

func (r *reporter) flush() { r.emit(Event{Kind: Waiting}) }

func (r *reporter) full() bool { return r.MaxCount > 0 && r.total.count >= r.MaxCount }

func (r *reporter) wantsMore() bool {
	return !r.stopped && r.total.err == nil && !r.satisfied(&r.total) && (!r.full() || r.owed > 0)
}

func (r *reporter) add(st *stretch, f *finds) {
	if fresh := st.doubts &^ r.warned; fresh != 0 {
		r.warned |= fresh
		r.emit(Event{Kind: Warning, Text: []byte(fresh.About(r.entry.Path))})
	}
	r.total.binary = r.total.binary || st.binary
	if r.CountOnly || r.total.binary {
		r.total.count += st.count
	} else {
		for _, run := range f.runs[st.firstRun:st.endRun] {
			r.addRun(run, f.text[run.from:run.to])
		}
	}
	r.total.lines, r.total.bytes, r.total.err = r.total.lines+st.lines, r.total.bytes+st.bytes, st.err
}

func (r *reporter) addRun(run run, text []byte) {
	line := Event{Offset: run.offset}
	if r.LineNumbers {
		line.Number = r.total.lines + run.line + 1
	}
	for len(text) > 0 && !r.stopped {
		line.Kind, line.Text = Context, text[:chars.LineEnd(text, 0)]
		switch {
		case run.selected && !r.full():
			for _, before := range r.waiting {
				r.emit(before)
			}
			line.Kind, r.waiting, r.owed = Selected, r.waiting[:0], r.After
			r.total.count++
			r.emit(line)
		case r.owed > 0:
			r.owed--
			r.emit(line)
		case r.Before > 0:
			r.waiting = append(r.waiting[max(len(r.waiting)+1-r.Before, 0):], line)
			r.waiting[len(r.waiting)-1].Text = bytes.Clone(line.Text)
		}
		text, line.Offset = text[len(line.Text):], line.Offset+int64(len(line.Text))
		if r.LineNumbers {
			line.Number++
		}
	}
}

func (r *reporter) end() {
	switch {
	case r.stopped, r.ctx.Err() != nil:
	case r.total.err != nil && (!r.full() || r.owed > 0):
		r.stopped = !r.yield(nil, decode.Blame(r.entry.Path, r.total.err))
	case r.total.named || !r.total.binary:
		if r.full() {
			r.total.count = r.MaxCount
		}
		r.emit(Event{Kind: Summary, Count: r.total.count, Bytes: r.total.bytes, Binary: r.total.binary})
	}
}
