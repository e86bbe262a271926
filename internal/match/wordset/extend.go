package wordset

import "github.com/approx/approx/internal/match/patterntree"

// extends reports whether the word of a hit matches the symbols of text around it.
func (f *Filter) extends(hit *patterntree.Hit, text []byte) bool {
	w := &f.words[hit.Owner]
	e := extension{word: w.symbols, text: text, swaps: f.swaps}
	if !f.swaps {
		left := e.extend(hit.End, hit.PositionEnd, forward, w.errors-hit.Errors)
		return left >= 0 && e.extend(hit.Start-1, hit.Position-1, backward, left) >= 0
	}
	// A swap may straddle an edge of the hit, so this starts afresh from the first common character.
	// If that is the second of a swap in the word, then the swap begins one character earlier there.
	for start := hit.Start; start >= max(hit.Start-1, 0); start-- {
		left := e.extend(start, hit.Position, forward, w.errors)
		if left >= 0 && e.extend(start-1, hit.Position-1, backward, left) >= 0 {
			return true
		}
	}
	return false
}

// An extension compares a word with a text that is padded at both ends.
type extension struct {
	word, text []byte
	swaps      bool
}

// The directions of an extension.
const (
	forward  = 1
	backward = -1
)

// extend matches the word from index w to its end, in one direction, with the text from index t on.
// It returns how many of the errors are left by the best way to do that, or -1 if they are too few.
//
// Taking an equal character is never worse than making an error, so it branches only at a mismatch.
func (e *extension) extend(w, t, direction, errors int) (left int) {
	for e.inWord(w) && e.word[w] == e.text[t] {
		w += direction
		t += direction
	}
	if !e.inWord(w) {
		return errors
	}
	if errors <= 0 {
		return -1
	}
	nextW := w + direction
	nextT := t + direction
	substituted := e.extend(nextW, nextT, direction, errors-1)
	deleted := e.extend(nextW, t, direction, errors-1)
	inserted := e.extend(w, nextT, direction, errors-1)
	left = max(substituted, deleted, inserted)
	if e.swaps && e.inWord(nextW) && e.word[w] == e.text[nextT] && e.word[nextW] == e.text[t] {
		left = max(left, e.extend(nextW+direction, nextT+direction, direction, errors-1))
	}
	return left
}

func (e *extension) inWord(w int) bool { return uint(w) < uint(len(e.word)) }
