package regex

import "slices"

// An Alignment says how a match turns into a string of the expression.
type Alignment struct {
	// Ops has one operation for each step: '=' for a match, 'X' for a mismatch, 'I' for a character
	// that only the expression has and 'D' for one that only the text has. A swap is two mismatches.
	Ops []byte
	// Groups has the start and the end of each group's last turn, or -1 twice if it had none.
	Groups []int
}

// Align returns a cheapest alignment of all of line[start:end], if one is within the bound.
// Among the cheapest it prefers what a backtracking matcher would: the first alternative, and
// the most turns of a greedy loop.
//
// A backward pass finds the cost of finishing from each state at each place. A forward walk then
// takes only moves that keep to that cost.
func (m *Matcher) Align(line []byte, start, end int) (a Alignment, ok bool) {
	worker := m.takeWorker()
	defer m.putWorker(worker)
	w := walk{
		matcher: m,
		line:    line,
		end:     end,
		history: newHistory(m, worker.backwardTable(), line, start, end),
		seen:    make([]visit, len(m.expr.forward)),
		pos:     start,
	}
	w.Groups = slices.Repeat([]int{-1}, 2*len(m.expr.groupNames))
	if w.history.toFinish(0, 0) == Infinite {
		return Alignment{}, false
	}
	for !w.done {
		w.round++
		w.leave(w.state)
	}
	return w.Alignment, true
}

// A walk follows a cheapest path through the automaton and the text.
type walk struct {
	Alignment
	matcher *Matcher
	line    []byte
	end     int
	history *history

	state int
	pos   int // in bytes
	place int // in characters from the start of the match
	done  bool

	// Each round searches, depth first, for one move that reads text. It must not pass a state
	// twice, since a loop may read nothing.
	round int
	seen  []visit // by state
}

// A visit tells when a search last passed a state.
type visit struct {
	round     int
	swapRound int // in the middle of a swap
	swapLeft  int // the cost that was left for after that swap
}

// leave searches from a state for a move that reads text, or for the end, and takes it.
// It records the way there, and reports whether there was one.
func (w *walk) leave(i int) bool {
	if w.seen[i].round == w.round {
		return false
	}
	w.seen[i].round = w.round
	states := w.matcher.expr.forward
	if i == len(states)-1 && w.pos == w.end {
		w.done = true
		return true
	}

	s := &states[i]
	left := w.history.toFinish(i, w.place)
	follow := func(to, cost int) bool { return cost+w.history.toFinish(to, w.place) == left && w.leave(to) }
	opensGroup := s.mark%2 == 1
	if opensGroup && w.insert(i, left) { // an extra character before a group is no part of it
		return true
	}
	if s.set != nil && (w.readOne(i, left) || w.swap(i, left)) {
		return true
	}
	if s.editable() {
		w.Ops = append(w.Ops, 'I')
		if follow(i+1, w.matcher.rules.Delete) {
			return true
		}
		w.Ops = w.Ops[:len(w.Ops)-1]
	}
	return w.passFreely(i, w.pos, func(to int) bool { return follow(to, 0) }) || w.insert(i, left)
}

// passFreely tries each move from a state that reads nothing and costs nothing, at an offset of the text.
func (w *walk) passFreely(i, pos int, try func(to int) bool) bool {
	s := &w.matcher.expr.forward[i]
	if s.needs != 0 && s.needs&w.matcher.at(w.line, pos) != 0 {
		if s.mark == 0 {
			return try(i + 1)
		}
		before := w.Groups[s.mark-1]
		w.Groups[s.mark-1] = pos
		if try(i + 1) {
			return true
		}
		w.Groups[s.mark-1] = before
	}
	return slices.ContainsFunc(s.jumps, func(to int32) bool { return try(int(to)) })
}

// take reads a character for each operation and moves to a state, if that leaves the given cost.
func (w *walk) take(ops string, to, left int) bool {
	if left < 0 || w.history.toFinish(to, w.place+len(ops)) != left {
		return false
	}
	for range ops {
		_, size := charAt(w.line, w.pos)
		w.pos += size
	}
	w.Ops = append(w.Ops, ops...)
	w.place += len(ops)
	w.state = to
	return true
}

func (w *walk) insert(i, left int) bool {
	return !w.matcher.expr.forward[i].exact && w.take("D", i, left-w.matcher.rules.Insert)
}

func (w *walk) readOne(i, left int) bool {
	s := &w.matcher.expr.forward[i]
	if r, _ := charAt(w.line, w.pos); s.set.has(r) {
		return w.take("=", i+1, left)
	}
	return !s.exact && w.take("X", i+1, left-w.matcher.rules.Substitute)
}

func (w *walk) swap(i, left int) bool {
	states := w.matcher.expr.forward
	first, size := charAt(w.line, w.pos)
	middle := w.pos + size
	second, _ := charAt(w.line, middle)
	left -= w.matcher.rules.Swap
	if left < 0 || !states[i].editable() || !states[i].set.has(second) {
		return false
	}
	var finish func(j int) bool
	finish = func(j int) bool {
		seen := &w.seen[j]
		if seen.swapRound == w.round && seen.swapLeft >= left {
			return false
		}
		seen.swapRound = w.round
		seen.swapLeft = left
		if states[j].editable() && states[j].set.has(first) && w.take("XX", j+1, left) {
			return true
		}
		return w.passFreely(j, middle, finish)
	}
	return finish(i + 1)
}
