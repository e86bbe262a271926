// Package parallel runs jobs on several cores and keeps their results in order.
package parallel

import (
	"iter"
	"runtime"
	"sync"
)

// Threads returns n, or the number of usable cores if n is not positive.
func Threads(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// Window returns the most results that Map holds at once.
func Window(threads int) int { return 3*threads + 2 }

// Map yields work(job) for each job, in order. With one thread it starts no goroutine.
//
// When the caller stops early, Map returns once no call of work is running. It does
// not wait for jobs, which may be blocked on a pipe.
func Map[J, R any](threads int, jobs iter.Seq[J], work func(J) R) iter.Seq[R] {
	return func(yield func(R) bool) {
		if threads <= 1 {
			for job := range jobs {
				if !yield(work(job)) {
					return
				}
			}
			return
		}
		p := &pool[J, R]{
			work:    work,
			idle:    threads - 1,
			results: make(chan chan R, Window(threads)-1),
			quit:    make(chan struct{}),
		}
		p.next, p.release = iter.Pull(jobs)
		defer p.stop()
		go p.run()
		for result := range p.results {
			if !yield(<-result) {
				return
			}
		}
	}
}

// In a pool the workers fetch their own jobs, which saves waking a producer for each.
type pool[J, R any] struct {
	work    func(J) R
	results chan chan R
	quit    chan struct{}
	working sync.RWMutex // shared by the calls of work

	fetching sync.Mutex // guards the rest
	next     func() (J, bool)
	release  func()
	idle     int // workers not started yet
	done     bool
}

func (p *pool[J, R]) run() {
	for {
		job, result := p.fetch()
		if result == nil {
			return
		}
		p.working.RLock()
		select {
		case <-p.quit:
		default:
			result <- p.work(job)
		}
		p.working.RUnlock()
	}
}

// fetch takes the next job and queues the place for its result, which is nil at the end.
func (p *pool[J, R]) fetch() (job J, result chan R) {
	p.fetching.Lock()
	defer p.fetching.Unlock()
	if p.done {
		return job, nil
	}
	job, ok := p.next()
	if ok {
		result = make(chan R, 1)
		select {
		case p.results <- result:
			if p.idle > 0 {
				p.idle--
				go p.run()
			}
			return job, result
		case <-p.quit:
		}
	}
	p.done = true
	p.release()
	close(p.results)
	return job, nil
}

func (p *pool[J, R]) stop() {
	p.working.Lock()
	defer p.working.Unlock()
	close(p.quit)
}

// Spans yields the half-open spans, of the given size, that cover start to end.
func Spans[N ~int | ~int64](start, end, size N) iter.Seq[[2]N] {
	return func(yield func([2]N) bool) {
		for from := start; from < end; from += size {
			if !yield([2]N{from, min(from+size, end)}) {
				return
			}
		}
	}
}

// A Pool is a sync.Pool of one type.
type Pool[T any] struct{ pool sync.Pool }

// Get returns a used value, or a new zero one.
func (p *Pool[T]) Get() *T {
	if v, ok := p.pool.Get().(*T); ok {
		return v
	}
	return new(T)
}

// Put offers v for reuse.
func (p *Pool[T]) Put(v *T) { p.pool.Put(v) }
