package live

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

// A notifier is the system's service that tells of changes in single folders.
type notifier struct {
	add    func(path string) error
	close  func() error // it closes both channels
	events <-chan fsnotify.Event
	errors <-chan error
}

// systemNotifier returns one that refuses the paths for which isRemote holds.
func systemNotifier(isRemote func(path string) bool) (notifier, error) {
	w, err := fsnotify.NewWatcher()
	if err != nil {
		return notifier{}, err
	}
	add := func(path string) error {
		if isRemote(path) {
			return fmt.Errorf("%s is on a file system that does not tell of all changes", path)
		}
		return w.Add(path)
	}
	return notifier{add: add, close: w.Close, events: w.Events, errors: w.Errors}, nil
}

// A watcher collects the paths that have changed. Once it may have missed any, it stops altogether, and a
// later round starts it afresh. It is safe for concurrent use.
type watcher struct {
	*Options
	closing sync.WaitGroup // the last notifier

	mutex     sync.Mutex
	notifier  *notifier       // nil while it has stopped
	watched   map[string]bool // what the notifier has been given
	changed   map[string]bool
	problem   string    // why it has stopped, if the user should know
	restartAt time.Time // if it has stopped
	failures  int
	lastNote  string
}

func newWatcher(opt *Options) *watcher {
	w := &watcher{Options: opt}
	if opt.NoWatch {
		w.problem = "watching is turned off"
	}
	return w
}

// restartIfDue starts a watcher that has stopped for long enough. It then watches nothing yet, and all
// folders have to be listed again.
func (w *watcher) restartIfDue() (restarted bool) {
	w.mutex.Lock()
	isDue := w.notifier == nil && !w.NoWatch && !time.Now().Before(w.restartAt)
	w.mutex.Unlock()
	if !isDue {
		return false
	}
	w.closing.Wait() // there may not be enough watches for two

	w.mutex.Lock()
	defer w.mutex.Unlock()
	n, err := w.newNotifier()
	if err != nil {
		w.fail(err)
		return false
	}
	w.notifier = &n
	w.watched = map[string]bool{}
	w.changed = map[string]bool{}
	w.problem = ""
	go w.listen(&n)
	return true
}

// add watches a folder or a file. It is called before that is read, so no change falls in between.
func (w *watcher) add(path string) {
	w.mutex.Lock()
	n := w.notifier
	if n != nil {
		w.watched[path] = true
	}
	w.mutex.Unlock()
	if n == nil {
		return
	}
	// Not under the mutex: on some systems adding waits for the goroutine that sends the events.
	err := n.add(path)
	// What is gone or closed to us cannot be listed either, and its parent will tell if that changes.
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		w.ifCurrent(n, func() { w.fail(err) })
	}
}

// ifCurrent calls f under the mutex, unless the notifier has been given up.
func (w *watcher) ifCurrent(n *notifier, f func()) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.notifier == n {
		f()
	}
}

func (w *watcher) listen(n *notifier) {
	for {
		select {
		case event, open := <-n.events:
			if !open {
				return
			}
			w.ifCurrent(n, func() { w.record(event) })
		case err, open := <-n.errors:
			if !open {
				return
			}
			w.ifCurrent(n, func() { w.fail(err) })
		}
	}
}

func (w *watcher) record(event fsnotify.Event) {
	w.changed[event.Name] = true
	switch {
	case event.Has(fsnotify.Rename) && w.watched[event.Name]:
		// The watches in a folder that has moved would go on under their old names.
		w.stopFor(0)
	case event.Has(fsnotify.Remove):
		delete(w.watched, event.Name)
	}
}

// stopFor gives the watches back to the system, for some time.
func (w *watcher) stopFor(pause time.Duration) {
	n := w.notifier
	if n != nil {
		w.closing.Go(func() { _ = n.close() }) // that waits for listen, which may want the mutex
	}
	w.notifier = nil
	w.changed = nil
	w.restartAt = time.Now().Add(pause)
}

func (w *watcher) fail(err error) {
	// An overflow passes with the burst that caused it. Other causes last, and each try takes all the
	// watches that other programs have left.
	pause := 60 * w.Timing.Rewatch
	switch {
	case errors.Is(err, fsnotify.ErrEventOverflow):
		pause = w.Timing.Rewatch
		w.problem = "events overflowed: more changed at once than the system could tell of"
	case errors.Is(err, syscall.ENOSPC):
		w.problem = "the system is out of watches (raise fs.inotify.max_user_watches)"
	default:
		w.problem = "cannot watch: " + err.Error()
	}
	w.failures++
	w.stopFor(pause)
	if w.problem != w.lastNote {
		w.lastNote = w.problem
		w.Note(w.problem + "; each query now checks the stamps of all files")
	}
}

// isCalm reports whether it is watching, and nothing has changed since the last take.
func (w *watcher) isCalm() bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.notifier != nil && len(w.changed) == 0
}

// take returns the paths that have changed since the last call, and whether those are all.
func (w *watcher) take() (changed []string, isComplete bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	changed = slices.Collect(maps.Keys(w.changed))
	clear(w.changed)
	return changed, w.notifier != nil
}

func (w *watcher) close() {
	w.mutex.Lock()
	w.stopFor(0)
	w.mutex.Unlock()
	w.closing.Wait()
}
