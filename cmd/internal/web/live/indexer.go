package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/internal/tuning"
)

// A sharedIndex is an open index, or none, and the queries that use it.
type sharedIndex struct {
	*corpus.Index
	users sync.WaitGroup
}

// closeWhenUnused is called once no query can acquire it any more.
func (x *sharedIndex) closeWhenUnused() {
	x.users.Wait()
	if x.Index != nil {
		_ = x.Close()
	}
}

// An indexer builds the index in the background, and notices when anyone has replaced it.
type indexer struct {
	*Options
	builds   sync.WaitGroup
	manifest fs.FileInfo // the last that was seen, or nil; only the rounds use it
	tooLarge sync.Once   // the note that the index does not fit in memory

	mutex       sync.Mutex
	isSettled   bool      // another build would find what the last one did
	firstChange time.Time // since it was last settled
	lastChange  time.Time
	notBefore   time.Time
	pause       time.Duration // after the last failure
	isBuilding  bool
	progress    float64
	completed   int
	problem     string // why the last build, or opening, failed
	damage      string // what was last found damaged; the same finding does not call for a second repair
	needsRepair bool
}

// noteChange is told that the files have changed.
func (x *indexer) noteChange() {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.lastChange = time.Now()
	if x.isSettled {
		x.firstChange = x.lastChange
	}
	x.isSettled = false
}

// openIfReplaced returns the index in the folder if that is no longer the current one, and otherwise nil.
func (x *indexer) openIfReplaced(current *corpus.Index) (next *corpus.Index) {
	last := x.manifest
	manifest, err := os.Stat(indexdir.Manifest(x.IndexDir))
	x.manifest = manifest
	switch {
	case err != nil && last != nil: // it has been removed, and the open one answers until there is another
		x.noteChange()
		return nil
	case err != nil, last != nil && os.SameFile(last, manifest) && last.ModTime().Equal(manifest.ModTime()):
		return nil
	case current != nil:
		next, err = current.Reopen()
	default:
		next, err = corpus.OpenIndex(x.IndexDir)
	}
	x.reportReading(err)
	return next
}

// load reads an index into memory ahead of the queries. One that is damaged or too large costs them only
// time: they read what they need, and scan if they meet the damage.
func (x *indexer) load(ctx context.Context, index *corpus.Index) {
	err := index.Load(ctx)
	_, isOfFile := errors.AsType[*decode.FileError](err)
	switch {
	case err == nil, ctx.Err() != nil:
	case isOfFile:
		x.reportReading(err)
	default:
		x.tooLarge.Do(func() { x.Note(err.Error() + "; each query reads what it needs, which is slower") })
	}
}

// reportReading is report for the outcome of reading the index. Damage makes the next build a repair.
func (x *indexer) reportReading(err error) {
	x.report(err)
	isDamage := errors.Is(err, container.ErrDamaged) || errors.Is(err, fs.ErrNotExist)
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if isDamage && err.Error() != x.damage {
		x.damage = err.Error()
		x.needsRepair = true
		x.isSettled = false
	}
}

// report sets what is wrong with the index, or with nil that nothing is. The user hears of each problem once.
func (x *indexer) report(err error) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	last := x.problem
	x.problem = ""
	if err != nil {
		x.problem = err.Error()
	}
	if err != nil && x.problem != last {
		x.Note(x.problem + "; files that are not indexed are scanned")
	}
}

// buildIfDue starts a build if the index is damaged or lacks some of the files, and they have had time to settle.
func (x *indexer) buildIfDue(ctx context.Context, s *corpus.Snapshot) {
	files, unindexed := s.Count()
	isFirst := x.manifest == nil && files > 0
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.isBuilding || x.isSettled {
		return
	}
	if unindexed == 0 && !isFirst && !x.needsRepair {
		x.isSettled = true
		return
	}
	isRipe := time.Since(x.lastChange) >= x.Timing.Quiet || time.Since(x.firstChange) >= x.Timing.Overdue
	if !isRipe || time.Now().Before(x.notBefore) {
		return
	}
	if isFirst && x.problem == "" {
		x.Note("building the index in " + x.IndexDir + "; until it is ready, queries scan")
	}
	x.isSettled = true // until the next change, which this build may be too early for
	x.isBuilding = true
	x.progress = 0
	settings := tuning.From(ctx)
	settings.FindDamage = x.needsRepair
	x.needsRepair = false
	x.builds.Go(func() { x.build(tuning.With(ctx, settings), isFirst) })
}

func (x *indexer) build(ctx context.Context, isFirst bool) {
	opt := corpus.IndexOptions{
		Files:    x.Files,
		Memory:   x.Memory,
		Threads:  max(parallel.Threads(x.Threads)/2, 1), // the others are for queries
		Note:     x.Note,
		Progress: x.setProgress,
	}
	if isFirst { // every query is a scan until it is done
		opt.Threads = x.Threads
	}
	start := time.Now()
	built, err := corpus.BuildIndex(ctx, x.IndexDir, x.pathsThatExist(), opt)
	if ctx.Err() != nil {
		return
	}
	if isFirst && err == nil {
		files := show.Count(built.Indexed, "file")
		x.Note(fmt.Sprintf("%s: %s indexed (%s)", x.IndexDir, files, memory.Format(built.Bytes)))
	}
	x.report(err)
	x.finish(err == nil, tuning.From(ctx).FindDamage, time.Since(start))
}

func (x *indexer) pathsThatExist() (paths []string) {
	for _, path := range x.Paths {
		_, err := os.Stat(cmp.Or(path, "."))
		if err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

func (x *indexer) setProgress(done, total int64) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.progress = float64(done) / float64(total)
}

// finish says when the next build may start. Files that keep changing get about a tenth of the time, and
// a build that fails, as one does beside approx index, is tried again ever more seldom.
func (x *indexer) finish(succeeded, wasRepair bool, took time.Duration) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.isBuilding = false
	if succeeded {
		x.completed++
		x.pause = 0
	} else {
		x.isSettled = false
		x.needsRepair = x.needsRepair || wasRepair
		x.pause = min(max(2*x.pause, x.Timing.Quiet), 5*x.Timing.Overdue)
	}
	x.notBefore = time.Now().Add(x.pause + min(10*took, x.Timing.Overdue))
}
