package live

import (
	"context"
	"time"

	"github.com/approx/approx/corpus"
)

// run makes the rounds until ctx ends.
func (t *Tree) run(ctx context.Context) {
	defer close(t.stopped)
	ticker := time.NewTicker(t.Timing.Tick)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-t.wake:
			t.round(ctx, true)
		case <-ticker.C:
			t.round(ctx, false)
			t.followIndex(ctx)
			t.indexer.buildIfDue(ctx, t.snapshot)
		}
	}
}

// A round is the work that one has to do.
type round struct {
	changed  []string
	checkAll bool
	done     chan struct{}
}

// beginRound takes over the known changes, and the queries that wait for them. Both happen under the
// mutex, so that a query sees each change either in the watcher or in the round.
func (t *Tree) beginRound(isAskedFor bool) round {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	select {
	case <-t.wake:
		isAskedFor = true
	default:
	}
	r := round{done: t.next}
	t.next = make(chan struct{})

	restarted := t.watcher.restartIfDue()
	changed, isComplete := t.watcher.take()
	r.changed = changed
	r.checkAll = restarted || !isComplete && isAskedFor
	if r.checkAll || len(changed) > 0 {
		t.running = r.done
	}
	// An audit is for changes that nobody knows of, so no query waits for it.
	r.checkAll = r.checkAll || time.Since(t.checked) > t.Timing.Audit
	return r
}

func (t *Tree) round(ctx context.Context, isAskedFor bool) {
	r := t.beginRound(isAskedFor)
	start := time.Now()
	var next *corpus.Snapshot
	var err error
	if r.checkAll {
		next, err = t.snapshot.Refresh(ctx)
	} else {
		next, err = t.snapshot.Update(ctx, r.changed)
	}
	if err != nil { // the tree is being closed, and the queries that wait will see that
		return
	}

	t.mutex.Lock()
	defer t.mutex.Unlock()
	if next != t.snapshot {
		t.snapshot = next
		t.changes++
		t.indexer.noteChange()
	}
	if r.checkAll {
		t.checked = start
	}
	t.running = nil
	close(r.done)
}

// followIndex pairs the snapshot with the index that is in the folder now, whoever has written it.
func (t *Tree) followIndex(ctx context.Context) {
	x := t.indexer.openIfReplaced(t.index.Index)
	if x == nil {
		return
	}
	paired := t.snapshot.WithIndex(x)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	go t.index.closeWhenUnused()
	t.snapshot = paired
	t.index = &sharedIndex{Index: x}
	t.index.users.Go(func() { t.indexer.load(ctx, x) })
}
