package corpus

import (
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/search"
	"github.com/approx/approx/editdist"
)

// A Kind says what an Event is.
type Kind int

// The kinds of event.
const (
	Selected    Kind = iota // a selected line
	Context                 // a line near one
	Summary                 // the end of a file
	Waiting                 // a pipe may keep the search waiting: time to flush output
	Explanation             // Text says which engine runs, and why
	Warning                 // Text says why the index is not used, or that a file may be misread
)

// An Event is a step of a search. It is valid until the next.
type Event struct {
	Kind Kind
	Path string

	// For a line, or with other Records for several:
	Text     []byte        // in UTF-8, with its line end
	Number   int64         // from 1
	Offset   int64         // in the file, or in its text if that had to be unpacked or decoded
	Patterns *editdist.Set // what was searched for, if it was literal; see Matches

	// For a Summary:
	Count  int64 // selected lines
	Bytes  int64 // text searched
	Binary bool  // the file was named but is binary, so its lines were not reported

	sink *eventSink
}

// An eventSink turns the results of a search into events.
type eventSink struct {
	yield   func(*Event, error) bool
	matcher Matcher
	format  *records.Format

	noEmptyMatch bool // there is one literal pattern, and the empty string is not within its bound

	event    Event
	excerpt  *records.Excerpt // the event's matches; nil until they are asked for
	examined records.Excerpt

	alignments map[string]keptAlignment // by the matched text
}

func newEventSink(m Matcher, format *records.Format, yield func(*Event, error) bool) *eventSink {
	s := &eventSink{yield: yield, matcher: m, format: format, alignments: map[string]keptAlignment{}}
	if m.set.Len() == 1 { // with many, asking takes time
		_, emptyMatches := m.set.Cost(nil)
		s.noEmptyMatch = !emptyMatches
	}
	return s
}

func (s *eventSink) emit(e Event) bool {
	s.event = e
	s.event.Patterns = s.matcher.set
	s.event.sink = s
	return s.yield(&s.event, nil)
}

func (s *eventSink) Unit(path string, u *search.Unit) bool {
	kind := Context
	if u.Selected {
		kind = Selected
	}
	s.excerpt = u.Excerpt
	return s.emit(Event{Kind: kind, Path: path, Text: u.Text, Number: u.Number, Offset: u.Offset})
}

func (s *eventSink) EndOfFile(path string, summary search.Summary) bool {
	return s.emit(Event{Kind: Summary, Path: path, Count: summary.Count, Bytes: summary.Bytes, Binary: summary.Binary})
}

func (s *eventSink) Waiting(path string) bool { return s.emit(Event{Kind: Waiting, Path: path}) }

func (s *eventSink) Warning(path, message string) bool {
	return s.emit(Event{Kind: Warning, Path: path, Text: []byte(message)})
}

func (s *eventSink) Failure(err error) bool { return s.yield(nil, err) }
