package live

import (
	"slices"
	"time"
)

// A Status says what is served, and how fresh it is.
type Status struct {
	Paths     []string `json:"paths"`
	Files     int      `json:"files"`
	Unindexed int      `json:"unindexed"` // files that each query scans

	Freshness     string    `json:"freshness"`        // Watching or Stamps
	Reason        string    `json:"reason,omitempty"` // for Stamps
	WatchFailures int       `json:"watch_failures"`
	Pending       int       `json:"pending"` // changed paths that the next query will wait for
	Changes       int64     `json:"changes"` // it rises whenever the files have changed
	Checked       time.Time `json:"checked"` // when all stamps were last checked

	Index IndexStatus `json:"index"`
}

// The ways in which results are kept fresh.
const (
	Watching = "watching" // the system tells of changes
	Stamps   = "stamps"   // each query checks the size, times and inode of every file
)

// An IndexStatus says what the index is doing.
type IndexStatus struct {
	Dir      string  `json:"dir"`
	State    string  `json:"state"`
	Progress float64 `json:"progress"` // of the build under way, from 0 to 1
	Builds   int     `json:"builds"`   // that this server has completed
	Error    string  `json:"error,omitempty"`
}

// The states of the index.
const (
	Building = "building" // there is none yet
	Updating = "updating" // changes are being folded in, or will be soon
	Ready    = "ready"
	Failed   = "failed"
)

// Status returns at once, and checks nothing.
func (t *Tree) Status() Status {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	s := Status{Paths: slices.Clone(t.Paths), Changes: t.changes, Checked: t.checked.UTC().Truncate(time.Millisecond)}
	s.Files, s.Unindexed = t.snapshot.Count()
	t.watcher.describe(&s)
	s.Index = t.indexer.status(t.index.Index != nil, s.Unindexed)
	return s
}

func (w *watcher) describe(s *Status) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	s.Freshness = Watching
	if w.problem != "" {
		s.Freshness = Stamps
	}
	s.Reason = w.problem
	s.WatchFailures = w.failures
	s.Pending = len(w.changed)
}

func (x *indexer) status(isOpen bool, unindexed int) IndexStatus {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	s := IndexStatus{Dir: x.IndexDir, State: Ready, Builds: x.completed, Error: x.problem}
	if x.isBuilding {
		s.Progress = x.progress
	}
	switch {
	case x.problem != "" && !x.isBuilding:
		s.State = Failed
	case !isOpen && unindexed > 0:
		s.State = Building
	case x.isBuilding, !x.isSettled && unindexed > 0:
		s.State = Updating
	}
	return s
}
