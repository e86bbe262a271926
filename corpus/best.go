package corpus

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
)

// A bestCost is the least cost of the lines seen so far.
type bestCost struct {
	sync.Mutex
	cost   int
	better *editdist.Set // matches only what costs less
}

func (b *bestCost) offer(cost int) (better *editdist.Set) {
	b.Lock()
	defer b.Unlock()
	if cost < b.cost {
		if b.cost, b.better = cost, b.better.Limit(cost-1); cost == 0 {
			b.better = editdist.NewSet()
		}
	}
	return b.better
}

func (b *bestCost) exact() bool {
	b.Lock()
	defer b.Unlock()
	return b.cost == 0
}

func (b *bestCost) searchBlock(block []byte) {
	for len(block) > 0 {
		set, rest := b.offer(editdist.Unbounded), block
		block = nil
		for start, end := range set.Lines(rest) {
			cost, _ := set.Cost(rest[start:end])
			b.offer(cost)
			block = rest[end:]
			break
		}
	}
}

// lowerToBest is the first pass of BestMatch. The second reports any errors.
func (s *search) lowerToBest() {
	first := *s
	first.best = &bestCost{cost: editdist.Unbounded, better: s.patterns}
	first.CountOnly, first.MaxCount = true, 0
	_ = first.run(func(*Event, error) bool { return !first.best.exact() })
	s.patterns, s.spools = s.patterns.Limit(first.best.cost), first.spools
}

// A spool is a copy of a stream.
type spool struct {
	file *os.File
	err  error // what ended the copy early
}

func (s *search) openStream(entry walk.Entry) (io.ReadCloser, error) {
	if entry.Stream && s.best == nil && s.replay < len(s.spools) {
		s.replay++
		return s.spools[s.replay-1].open()
	}
	stream, err := io.NopCloser(s.Stdin), error(nil)
	if entry.Path != decode.Stdin {
		stream, err = os.Open(entry.Path)
	}
	if !entry.Stream || s.best == nil {
		return stream, err
	}
	copied := spool{err: err}
	if err == nil {
		defer stream.Close()
		if copied.file, copied.err = os.CreateTemp("", "approx-"); copied.err == nil {
			_ = os.Remove(copied.file.Name()) // where an open file can go, no kill can leave it behind
			_, copied.err = io.Copy(copied.file, stream)
		}
		if copied.err != nil {
			copied.err = fmt.Errorf("keeping a copy to find the best match in: %w", copied.err)
		}
	}
	s.spools = append(s.spools, copied)
	return copied.open()
}

func (c spool) open() (io.ReadCloser, error) {
	return io.NopCloser(io.NewSectionReader(c.file, 0, 1<<62)), c.err
}

func (s *search) removeSpools() {
	for _, c := range s.spools {
		if c.file != nil {
			_, _ = c.file.Close(), os.Remove(c.file.Name())
		}
	}
}
