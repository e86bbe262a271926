package index

import (
	"cmp"
	"path/filepath"
	"sync"
	"time"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
)

// A Watch is a folder or a file of rules that the walk depended on. While none has changed, the
// records are what a new walk would find.
type Watch struct {
	stamp     rawfile.Stamp // zero if it was not there, and with only the inode if that was all that mattered
	key, size uint32        // in WatchKeys
}

// Settle waits until the clock has moved past a stamp. Otherwise a file could change again, after it
// has been read, within the same tick. A time in whole seconds may have been rounded to two.
func Settle(stamp rawfile.Stamp) {
	tick := 20 * time.Millisecond
	if stamp.Changed%1e9 == 0 {
		tick = 2 * time.Second
	}
	// A time in the future is from another clock, and waiting would not help.
	if wait := time.Until(time.Unix(0, stamp.Changed).Add(tick)); wait < 2*tick {
		time.Sleep(wait)
	}
}

// A Watcher collects the watches of a walk.
type Watcher struct {
	Index *Index // it gives paths their keys

	mutex   sync.Mutex
	keys    []byte
	watches []Watch
}

// Watch is for walk.Options.
func (w *Watcher) Watch(path string, presenceOnly bool) {
	stamp, _ := new(rawfile.Opener).Stamp(path)
	if presenceOnly {
		stamp = rawfile.Stamp{Inode: stamp.Inode}
	}
	Settle(stamp)
	key := w.keyOf(path)

	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.watches = append(w.watches, Watch{stamp: stamp, key: uint32(len(w.keys)), size: uint32(len(key))})
	w.keys = append(w.keys, key...)
}

// keyOf returns the key that a path has, or would have if it were there.
func (w *Watcher) keyOf(path string) string {
	key, err := w.Index.KeyOf(path)
	if parent := filepath.Dir(path); err != nil && parent != path {
		return w.keyOf(parent) + "/" + filepath.Base(path)
	}
	return key
}

// Store puts the watches into a manifest.
func (w *Watcher) Store(m *Manifest) {
	m.Watches = container.Of(w.watches)
	m.WatchKeys = container.Of(w.keys)
}

// WalkIsUnchanged reports whether a new walk would find the files of the index. Checking all watches
// takes half the time of listing the folders.
func (x *Index) WalkIsUnchanged(threads int) bool {
	if x.hasMoved() || x.File.Version == 1 {
		return false
	}
	watches := x.Watches.All()
	keys := x.WatchKeys.All()
	for _, w := range watches {
		if int(w.key)+int(w.size) > len(keys) {
			x.Watches.Fault("key")
		}
	}
	check := func(span [2]int) bool { return allHold(watches[span[0]:span[1]], keys) }
	for hold := range parallel.Map(threads, parallel.Spans(0, len(watches), 256), check) {
		if !hold {
			return false
		}
	}
	return true
}

func allHold(watches []Watch, keys []byte) bool {
	var opener rawfile.Opener
	defer opener.Close()
	for _, w := range watches {
		stamp, _ := opener.Stamp(cmp.Or(string(keys[w.key:][:w.size]), "/"))
		presence := rawfile.Stamp{Inode: stamp.Inode}
		if w.stamp != stamp && w.stamp != presence {
			return false
		}
	}
	return true
}
