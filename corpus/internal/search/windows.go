package search

import "github.com/approx/approx/corpus/internal/records"

// Where a match can be of any length, windows and their margins are this many times larger.
const longWindows = 64

// chooseWindows decides how a very long record is read. One that may have to be printed whole is held.
// A line comes in windows only where that is exact.
func (s *search) chooseWindows() {
	printsWhole := !s.CountOnly && (s.Invert || !s.Format.IsParagraphs())
	if printsWhole {
		return
	}
	longest := s.matcher.Longest()
	s.matchIsLocal = s.matcher.IsLocal()
	s.matchMayBeLong = longest > longWindows*s.sizes.Margin
	switch {
	case !s.Format.IsParagraphs() && (!s.matchIsLocal || s.matchMayBeLong):
	case s.matchMayBeLong:
		s.reading.Margin = longWindows * s.sizes.Margin
		s.reading.Window = longWindows * s.sizes.Window
	default:
		// No match in a window's own part overlaps one that touches its edge. To print the same picks
		// as the whole paragraph would, there is room for long chains of overlapping matches too.
		s.reading.Margin = 2*longest + 2
		if !s.CountOnly {
			s.reading.Margin = max(s.reading.Margin, s.sizes.Margin)
		}
		s.reading.Window = max(s.sizes.Window, 4*s.reading.Margin)
	}
}

// noteMatchIn adds 1 to the count of a stretch if a window shows that its record matches.
func (s *search) noteMatchIn(window records.Block, st *stretch) {
	if s.matchIsLocal {
		st.count += int64(min(s.Format.CountMatching(s.matcher, window.Text), 1))
		return
	}
	excerpts, err := s.Format.TouchedInWindow(s.matcher, window)
	st.fail(err)
	st.count += int64(min(len(excerpts), 1))
}

// A longRecord follows the windows of a record, so that it counts once, however many of them match.
type longRecord struct {
	matched bool // in one of its windows so far
	goesOn  bool // more windows will come
}

// add takes the next window, and returns what that adds to the count of selected records.
func (l *longRecord) add(w *records.Window, hasMatch, invert bool) int64 {
	matchedBefore := l.matched && !w.First
	l.matched = matchedBefore || hasMatch
	l.goesOn = !w.Last
	isFirstMatch := hasMatch && !matchedBefore
	endsWithoutMatch := w.Last && !l.matched
	if invert && endsWithoutMatch || !invert && isFirstMatch {
		return 1
	}
	return 0
}

// countWindow adds a window to a stretch that has all the earlier ones of its record.
func (s *search) countWindow(block records.Block, st *stretch, long *longRecord) {
	before := st.count
	if long.matched && !block.Window.First && s.best == nil { // the rest of the record cannot matter
		st.bytes += int64(block.Window.To - block.Window.From)
	} else {
		s.searchBlock(block, st, nil)
	}
	st.count = before + long.add(block.Window, st.count > before, s.Invert)
	st.window = nil
}
