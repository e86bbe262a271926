package snapshot

import (
	"cmp"
	"context"
	"path/filepath"
	"sync"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
)

// inputs are what a walk depends on apart from its folders: the given paths, and the files of rules. Many
// lie outside the folders, in the home folder or in .git, so they are not watched. They are few, and
// each update checks their stamps.
type inputs map[input]state

type input struct {
	path         string
	presenceOnly bool // what it holds does not matter, only which file it is
}

type state struct {
	exists bool
	stamp  rawfile.Stamp
}

func (in input) state() state {
	stamp, err := new(rawfile.Opener).Stamp(in.path)
	if in.presenceOnly {
		stamp = rawfile.Stamp{Inode: stamp.Inode}
	}
	return state{exists: err == nil, stamp: stamp}
}

func (all inputs) haveChanged() bool {
	for in, remembered := range all {
		if in.state() != remembered {
			return true
		}
	}
	return false
}

// A lister is the state of one update.
type lister struct {
	*Options
	ctx      context.Context
	indexKey string // of IndexDir

	mutex  sync.Mutex // the walk lists several folders at once
	inputs inputs
}

func (s *Snapshot) newLister(ctx context.Context, known inputs) *lister {
	l := &lister{Options: &s.Options, ctx: ctx, indexKey: index.NoKey, inputs: known}
	key, err := index.RealPath(s.IndexDir)
	if s.IndexDir != "" && err == nil {
		l.indexKey = key
	}
	return l
}

// remember takes note of an input before it is read. One that is known keeps its older state, since
// files that are not listed again were chosen by that.
func (l *lister) remember(path string, presenceOnly bool) {
	in := input{path, presenceOnly}
	now := in.state()
	index.Settle(now.stamp)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	_, known := l.inputs[in]
	if !known {
		l.inputs[in] = now
	}
}

func (l *lister) watch(key string) {
	if l.Watch != nil {
		l.Watch(filepath.FromSlash(cmp.Or(key, "/")))
	}
}
