package finder

import (
	"cmp"
	"slices"

	"github.com/approx/approx/internal/match/passage"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/spool"
)

// A Worker adds what it finds to a spool. Flush it at the end.
type Worker struct {
	*Finder
	spool   *spool.Spool
	found   []spool.Finding
	matches []passage.Match
	flowed  []byte
	edits   flow.Map

	// Pieces wait until there are enough to search together.
	waiting   []waitingPiece
	originals []byte // their names and texts
	compared  []byte // their texts in the form, each with a line feed after it
	ends      []int  // of each in that
}

type waitingPiece struct {
	documents.Piece
	stretch int
}

// NewWorker returns a worker for one goroutine.
func (f *Finder) NewWorker(s *spool.Spool) *Worker { return &Worker{Finder: f, spool: s} }

// Search looks for all patterns in a piece of a stretch, now or later. It does not keep the piece.
func (w *Worker) Search(stretch int, piece *documents.Piece) error {
	const enoughBytes, enoughPieces = 48 << 10, 256
	own := waitingPiece{*piece, stretch}
	own.Name = w.keep(piece.Name)
	own.Text = w.keep(piece.Text)
	w.waiting = append(w.waiting, own)
	w.compared = append(w.compared, w.opt.Apply(&w.flowed, piece.Text)...)
	w.ends = append(w.ends, len(w.compared))
	w.compared = append(w.compared, '\n')
	if len(w.originals) < enoughBytes && len(w.waiting) < enoughPieces {
		return nil
	}
	return w.searchWaiting()
}

// keep copies some bytes. If the buffer moves, the earlier copies keep the old one.
func (w *Worker) keep(data []byte) []byte {
	w.originals = append(w.originals, data...)
	return w.originals[len(w.originals)-len(data):]
}

func (w *Worker) searchWaiting() error {
	if len(w.waiting) == 0 {
		return nil
	}
	w.matches = w.set.Best(w.matches[:0], w.compared, w.ends...)
	for rest := w.matches; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Document == rest[0].Document {
			count++
		}
		piece := &w.waiting[rest[0].Document]
		err := w.report(rest[:count], piece.stretch, &piece.Piece, piece.Offset)
		if err != nil {
			return err
		}
		rest = rest[count:]
	}
	w.waiting = w.waiting[:0]
	w.originals = w.originals[:0]
	w.compared = w.compared[:0]
	w.ends = w.ends[:0]
	return nil
}

// SearchFor looks for some patterns in a piece that is wider than one that an index has proposed.
// Its findings are in the order of the offset of that.
func (w *Worker) SearchFor(patterns []int, stretch int, piece *documents.Piece, proposed int64) error {
	text := w.opt.Apply(&w.flowed, piece.Text)
	w.matches = w.matches[:0]
	for _, pattern := range patterns {
		match, found := w.set.BestOf(pattern, text)
		if found {
			w.matches = append(w.matches, match)
		}
	}
	return w.report(w.matches, stretch, piece, proposed)
}

// report turns matches into findings. Few pieces have any, so only now does it note the way back to the original.
func (w *Worker) report(matches []passage.Match, stretch int, piece *documents.Piece, order int64) error {
	if len(matches) == 0 {
		return nil
	}
	w.flowed = w.opt.flow().Append(w.flowed[:0], piece.Text, &w.edits)
	compared, shifts := w.opt.accents().Apply(w.flowed)
	slices.SortFunc(matches, func(a, b passage.Match) int { return cmp.Compare(a.Start, b.Start) })

	name := spool.Text(piece.Name)
	counted := 0 // so many bytes of the piece
	offset := piece.Offset
	for _, m := range matches {
		start := max(w.edits.Start(shifts.Source(m.Start)), counted)
		end := max(w.edits.End(shifts.Source(m.End)), start)
		offset += int64(chars.Count(piece.Text[counted:start]))
		counted = start

		pattern := &w.Patterns[m.Query]
		f := spool.Finding{
			Query:      int64(pattern.query),
			Stretch:    int64(stretch),
			Number:     piece.Number,
			Piece:      order,
			QueryStart: int64(pattern.start),
			QueryEnd:   int64(pattern.end),
			Start:      offset,
			End:        offset + int64(chars.Count(piece.Text[start:end])),
			Errors:     int64(m.Errors),
			Name:       name,
		}
		if w.opt.KeepText {
			f.Text = spool.Text(piece.Text[start:end])
			if string(compared[m.Start:m.End]) != string(f.Text) {
				f.Compared = spool.Text(compared[m.Start:m.End])
			}
		}
		w.found = append(w.found, f)
	}
	const few = 256 // not worth taking the spool's lock for
	if len(w.found) < few {
		return nil
	}
	return w.handOver()
}

// Flush searches the last pieces, and hands the last findings to the spool.
func (w *Worker) Flush() error {
	err := w.searchWaiting()
	if err != nil {
		return err
	}
	return w.handOver()
}

func (w *Worker) handOver() error {
	found := w.found
	w.found = w.found[:0]
	return w.spool.Add(found...)
}
