package documents

import (
	"context"
	"sync"
)

// A Visitor is given a batch, and the place of its stretch in the list. It must decode all of the batch.
type Visitor func(stretch int, b *Batch) error

// ReadAll visits all batches, in no order, and returns the tally of each stretch. Each thread has a visitor
// of its own. Progress, which is never called concurrently, is told the bytes of the files that are done.
//
// A thread reads one batch, lets go of the file, and then visits the batch. So all threads share one large
// file. Another is opened only if all open ones are being read, as they are if unpacking is the slow part.
func (o *Options) ReadAll(
	ctx context.Context, stretches []Stretch, threads int, newVisitor func() Visitor, progress func(done int64),
) ([]Tally, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	p := &pool{opt: o, stretches: stretches, tallies: make([]Tally, len(stretches)), progress: progress}
	p.freed.L = &p.mutex
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			err := p.work(ctx, newVisitor())
			if err != nil {
				stop(err)
			}
		})
	}
	workers.Wait()
	for _, r := range p.idle {
		r.Close()
	}
	return p.tallies, context.Cause(ctx)
}

// The memory of a decompressor can be 64 MB or more, so not every thread may have one.
const mostOpen = 8

// Memory returns about the most bytes that so many threads take to read the files of common writers.
// The worst are DuckDB's, whose pages of Parquet have 100 MB.
func Memory(threads int) int64 {
	const forEachFile, forEachThread = 450 << 20, 64 << 20
	return int64(min(threads, mostOpen))*forEachFile + int64(threads)*forEachThread
}

type pool struct {
	opt       *Options
	stretches []Stretch
	progress  func(done int64)

	mutex   sync.Mutex // guards the rest
	freed   sync.Cond
	tallies []Tally
	opened  int // stretches so far
	idle    []numberedReader
	busy    int // readers
	done    int64
}

type numberedReader struct {
	*Reader
	stretch int
}

func (p *pool) work(ctx context.Context, visit Visitor) error {
	var b Batch
	for ctx.Err() == nil {
		r, ok := p.take()
		if !ok {
			break
		}
		more := r.Next(&b)
		p.release(r, more)
		if more {
			err := visit(r.stretch, &b)
			if err != nil {
				return err
			}
		}
		p.count(r.stretch, &b)
	}
	return nil
}

// take returns a reader that nobody else has, unless all have ended.
func (p *pool) take() (r numberedReader, ok bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for {
		switch {
		case len(p.idle) > 0:
			r = p.idle[0]
			p.idle = p.idle[1:]
		case p.opened < len(p.stretches) && p.busy < mostOpen:
			r = numberedReader{p.opt.NewReader(p.stretches[p.opened]), p.opened}
			p.opened++
		case p.busy == 0:
			return r, false
		default:
			p.freed.Wait()
			continue
		}
		p.busy++
		return r, true
	}
}

func (p *pool) release(r numberedReader, more bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.busy--
	p.freed.Broadcast()
	if more {
		p.idle = append(p.idle, r)
		return
	}
	r.Tally.Add(&p.tallies[r.stretch])
	p.tallies[r.stretch] = r.Tally
}

func (p *pool) count(stretch int, b *Batch) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.tallies[stretch].Add(&b.Tally)
	p.done += b.Stored
	p.progress(p.done)
}
