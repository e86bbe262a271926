package regex

// A worker has what a goroutine needs to search with a matcher, and what it has learnt in doing so.
type worker struct {
	matcher *Matcher
	dfa     *dfa
	// These are made when they are first needed.
	bits     *bitSimulation
	backward *table
}

// Working out a move of the dfa takes about as long as the bit simulation needs for so many bytes.
// The dfa may work out one for each such stretch that is searched, and a number to begin with.
// So it grows to whatever size the text needs, and if that is endless it wastes about half the time.
const (
	bytesPerMove = 32
	firstMoves   = 4000
)

func (m *Matcher) takeWorker() *worker {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.idle) == 0 {
		w := &worker{matcher: m, dfa: newDFA(m)}
		w.dfa.allowance = firstMoves * bytesPerMove
		return w
	}
	w := m.idle[len(m.idle)-1]
	m.idle = m.idle[:len(m.idle)-1]
	return w
}

func (m *Matcher) putWorker(w *worker) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.idle = append(m.idle, w)
}

// ends calls yield, left to right, with each offset at which a match within line[from:to] ends,
// and the least cost of one. It picks the engine.
func (w *worker) ends(line []byte, from, to int, yield func(end, cost int) bool) {
	if to-from < w.matcher.shortest {
		return
	}
	w.dfa.allowance += int64(to - from)
	stuck, finished := w.dfa.ends(line, from, to, yield)
	if finished {
		return
	}
	if w.bits == nil {
		w.bits = newBitSimulation(w.matcher, &w.dfa.symbols)
	}
	w.bits.ends(line, from, to, func(end, cost int) bool { return end < stuck || yield(end, cost) })
}

// lowest returns the least cost of a match within line[from:to], or Infinite.
// It stops at the first cost that is enough.
func (w *worker) lowest(line []byte, from, to, enough int) int {
	lowest := Infinite
	w.ends(line, from, to, func(_, cost int) bool {
		lowest = min(lowest, cost)
		return lowest > enough
	})
	return lowest
}

// backwardTable returns a table that reads from right to left.
func (w *worker) backwardTable() *table {
	if w.backward == nil {
		w.backward = newTable(w.matcher.expr.backward(), w.matcher.rules)
	}
	return w.backward
}
