package corpus

import (
	"cmp"
	"path/filepath"
	"sync"
	"time"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
)

// settle waits until the clock has moved past a stamp. Otherwise a file could change again, after it
// has been read, within the same tick. A time in whole seconds may have been rounded to two.
func settle(stamp rawfile.Stamp) {
	tick := 20 * time.Millisecond
	if stamp.Changed%1e9 == 0 {
		tick = 2 * time.Second
	}
	// A time in the future is from another clock, and waiting would not help.
	if wait := time.Until(time.Unix(0, stamp.Changed).Add(tick)); wait < 2*tick {
		time.Sleep(wait)
	}
}

// A watcher collects the watches of a walk.
type watcher struct {
	sync.Mutex
	index *index
	keys  []byte
	all   []watch
}

func (w *watcher) watch(path string, presenceOnly bool) {
	stamp, _ := new(rawfile.Opener).Stamp(path)
	if presenceOnly {
		stamp = rawfile.Stamp{Inode: stamp.Inode}
	}
	settle(stamp)
	key, err := w.index.keyOf(path)
	if err != nil {
		key, _ = w.index.keyOf(filepath.Dir(path))
		key += "/" + filepath.Base(path)
	}
	w.Lock()
	defer w.Unlock()
	w.all, w.keys = append(w.all, watch{stamp, uint32(len(w.keys)), uint32(len(key))}), append(w.keys, key...)
}

func (w *watcher) save(m *manifest) {
	m.watched, m.watchKeys = container.Of(w.all), container.Of(w.keys)
}

// walkUnchanged reports whether all watches hold. That takes half the time of listing the folders.
func (x *index) walkUnchanged(threads int) bool {
	all, keys := x.watched.All(), x.watchKeys.All()
	for _, w := range all { // here a fault of the file is still caught
		_ = keys[w.key:][:w.size]
	}
	for same := range parallel.Map(threads, parallel.Spans(0, len(all), 256), func(span [2]int) bool {
		var opener rawfile.Opener
		defer opener.Close()
		for _, w := range all[span[0]:span[1]] {
			stamp, _ := opener.Stamp(cmp.Or(string(keys[w.key:][:w.size]), "/"))
			if stamp != w.stamp && (w.stamp != rawfile.Stamp{Inode: stamp.Inode}) {
				return false
			}
		}
		return true
	}) {
		if !same {
			return false
		}
	}
	return x.home == x.base
}
