// Package live keeps a snapshot of some folders, and their index, up to date while a server runs.
//
// One goroutine makes each snapshot from the last, in rounds. A round starts on a tick, or as soon as a
// query finds that the watcher has told of changes, and that query waits for it. So no query is answered
// from a snapshot that is known to be stale. Without a watcher nothing is known, and every query waits for
// a round that checks the stamps of all files. Queries that arrive together share one.
//
// Changed files are scanned until the indexer has folded them into the index, so the index affects only speed.
package live

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/approx/approx/corpus"
)

// Options say what is served.
type Options struct {
	Paths    []string // none, or "", is the current folder
	Files    corpus.Files
	IndexDir string
	Memory   int64 // for building; 0 is the default of corpus.IndexOptions
	Threads  int
	NoWatch  bool                 // always check stamps
	Note     func(message string) // it may be nil, and is called concurrently
	Timing   Timing               // the zero value stands for DefaultTiming

	newNotifier func() (notifier, error) // nil for the system's
}

// Timing says when things happen in the background.
type Timing struct {
	Tick    time.Duration // between rounds that no query has asked for
	Audit   time.Duration // between checks of all stamps, for the changes that the system does not tell of
	Rewatch time.Duration // before watching again after events were lost; far longer if it failed otherwise
	Quiet   time.Duration // without changes, before they are folded into the index
	Overdue time.Duration // after which they are folded in even if they go on
}

// DefaultTiming returns the timing of a real server.
func DefaultTiming() Timing {
	return Timing{
		Tick:    250 * time.Millisecond,
		Audit:   time.Minute,
		Rewatch: 5 * time.Second,
		Quiet:   2 * time.Second,
		Overdue: time.Minute,
	}
}

// A Tree is the files that are served. It is safe for concurrent use. Close it afterwards.
type Tree struct {
	Options
	watcher *watcher
	indexer *indexer
	wake    chan struct{} // holds a token while a query waits for the next round
	stop    context.CancelFunc
	stopped chan struct{}

	// Only the rounds change these, so they read them without the mutex.
	mutex    sync.Mutex
	snapshot *corpus.Snapshot
	index    *sharedIndex
	changes  int64         // how many rounds have found any
	checked  time.Time     // when all stamps were last checked
	running  chan struct{} // closed when the round under way ends; nil unless it deals with known changes
	next     chan struct{} // closed when the one after it ends
	isClosed bool
}

// Open lists the files, and opens their index if there is one. Whatever the index lacks is added in the
// background. The context is for this call alone.
func Open(ctx context.Context, opt Options) (*Tree, error) {
	if len(opt.Paths) == 0 {
		opt.Paths = []string{""}
	}
	opt.Timing = cmp.Or(opt.Timing, DefaultTiming())
	if opt.Note == nil {
		opt.Note = func(string) {}
	}
	if opt.newNotifier == nil {
		opt.newNotifier = func() (notifier, error) { return systemNotifier(isRemote) }
	}
	t := &Tree{
		Options: opt,
		wake:    make(chan struct{}, 1),
		stopped: make(chan struct{}),
		index:   new(sharedIndex),
		checked: time.Now(),
		next:    make(chan struct{}),
	}
	t.watcher = newWatcher(&t.Options)
	t.indexer = &indexer{Options: &t.Options}
	t.watcher.restartIfDue()
	var err error
	t.snapshot, err = corpus.TakeSnapshot(ctx, opt.Paths, corpus.SnapshotOptions{
		Files:    opt.Files,
		IndexDir: opt.IndexDir,
		Threads:  opt.Threads,
		Watch:    t.watcher.add,
	})
	if err != nil {
		t.watcher.close()
		return nil, err
	}

	ctx, t.stop = context.WithCancel(context.WithoutCancel(ctx))
	t.followIndex(ctx)
	t.indexer.buildIfDue(ctx, t.snapshot)
	go t.run(ctx)
	return t, nil
}

// Close ends the work in the background, and waits for the snapshots that are in use. A build that it cuts
// short leaves the earlier index whole.
func (t *Tree) Close() {
	t.stop()
	<-t.stopped
	t.watcher.close()
	t.indexer.builds.Wait()
	t.mutex.Lock()
	t.isClosed = true
	t.mutex.Unlock()
	t.index.closeWhenUnused()
}

var errClosed = errors.New("the server is shutting down")

// Acquire returns a snapshot with every change that was known when it was called. Call release when no
// search uses it any more.
func (t *Tree) Acquire(ctx context.Context) (s *corpus.Snapshot, release func(), err error) {
	round := t.roundToWaitFor()
	if round != nil {
		select {
		case <-round:
		case <-t.stopped:
			return nil, nil, errClosed
		case <-ctx.Done():
			return nil, nil, ctx.Err()
		}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.isClosed {
		return nil, nil, errClosed
	}
	t.index.users.Add(1)
	return t.snapshot, t.index.users.Done, nil
}

// roundToWaitFor returns nil if the snapshot is up to date.
func (t *Tree) roundToWaitFor() chan struct{} {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.watcher.isCalm() {
		return t.running
	}
	select {
	case t.wake <- struct{}{}:
	default:
	}
	return t.next
}
