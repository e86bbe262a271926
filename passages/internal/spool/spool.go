// Package spool takes findings in any order and number, and gives them back by query and then in the
// order of the corpus. It is an external merge sort: what does not fit in its memory goes to a temporary
// file in sorted runs.
package spool

import (
	"bufio"
	"container/heap"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"sync"
)

// A Spool is safe for concurrent calls of Add. Close it afterwards.
type Spool struct {
	Memory int // the bytes of findings that it may hold

	mutex sync.Mutex
	held  []*Finding
	size  int // of those
	file  *os.File
	runs  []run
	end   int64 // of the file
}

type run struct {
	offset, size int64
	findings     int
}

// Add copies some findings.
func (s *Spool) Add(findings ...Finding) error {
	if len(findings) == 0 {
		return nil
	}
	findings = slices.Clone(findings)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := range findings {
		s.held = append(s.held, &findings[i])
		s.size += findings[i].size()
	}
	if s.size <= s.Memory {
		return nil
	}
	return explain(s.spill())
}

func explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("so many matches need a temporary file (TMPDIR says where): %w", err)
}

func (s *Spool) spill() (err error) {
	if s.file == nil {
		s.file, err = os.CreateTemp("", "approx-")
		if err != nil {
			return err
		}
		_ = os.Remove(s.file.Name()) // where an open file can go, no kill can leave it behind
	}
	slices.SortFunc(s.held, compare)
	written := run{offset: s.end, findings: len(s.held)}
	w := bufio.NewWriterSize(s.file, 64<<10) // it keeps its first error for Flush
	for _, f := range s.held {
		n, _ := w.Write(f.append(w.AvailableBuffer()))
		written.size += int64(n)
	}
	s.runs = append(s.runs, written)
	s.end += written.size
	clear(s.held)
	s.held = s.held[:0]
	s.size = 0
	return w.Flush()
}

// All yields the findings in order, and then the error, if one ends them early. Each is valid until the next.
// It can be called again.
func (s *Spool) All() iter.Seq2[*Finding, error] {
	return func(yield func(*Finding, error) bool) {
		if len(s.runs) > 0 {
			err := s.merge(func(f *Finding) bool { return yield(f, nil) })
			if err != nil {
				yield(nil, explain(err))
			}
			return
		}
		slices.SortFunc(s.held, compare)
		for _, f := range s.held {
			if !yield(f, nil) {
				return
			}
		}
	}
}

func (s *Spool) merge(yield func(*Finding) bool) error {
	err := s.spill()
	if err != nil {
		return err
	}
	bufferSize := min(max(s.Memory/len(s.runs), 512), 64<<10)
	var open cursors
	for _, r := range s.runs {
		if r.findings == 0 {
			continue
		}
		c := &cursor{text: bufio.NewReaderSize(io.NewSectionReader(s.file, r.offset, r.size), bufferSize), left: r.findings}
		err := c.advance()
		if err != nil {
			return err
		}
		heap.Push(&open, c)
	}
	for len(open) > 0 && yield(&open[0].current) {
		if open[0].left == 0 {
			heap.Pop(&open)
			continue
		}
		err := open[0].advance()
		if err != nil {
			return err
		}
		heap.Fix(&open, 0)
	}
	return nil
}

// Close removes the temporary file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}

// A cursor is at one finding of a run.
type cursor struct {
	current Finding
	text    *bufio.Reader
	left    int // findings after the current one
}

func (c *cursor) advance() error {
	c.left--
	return c.current.read(c.text)
}

// cursors are a heap, with the first finding on top.
type cursors []*cursor

func (h *cursors) Len() int           { return len(*h) }
func (h *cursors) Less(i, j int) bool { return compare(&(*h)[i].current, &(*h)[j].current) < 0 }
func (h *cursors) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *cursors) Push(c any)         { *h = append(*h, c.(*cursor)) }

func (h *cursors) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
