package live

import (
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

// Tests wait this long for what should take a moment, since the machine may be busy.
const patience = 3 * time.Minute

// never is longer than any test, so that no audit can make up for an event that was missed.
const never = 24 * time.Hour

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(2 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "still waiting until %s", what)
	}
}

func write(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

// enterFolder makes the current folder a new one, and returns the options that serve "notes" in it.
func enterFolder(t *testing.T) Options {
	t.Chdir(t.TempDir())
	write(t, "notes/first", "harbour\n")
	const soon = 5 * time.Millisecond
	return Options{
		Paths:    []string{"notes"},
		IndexDir: "index",
		Timing:   Timing{Tick: soon, Audit: never, Rewatch: never, Quiet: soon, Overdue: 4 * soon},
	}
}

type testTree struct {
	*Tree
	t *testing.T
}

func open(t *testing.T, opt Options) testTree {
	tree, err := Open(t.Context(), opt)
	require.NoError(t, err)
	t.Cleanup(tree.Close)
	return testTree{tree, t}
}

func (tree testTree) harbour() corpus.Matcher {
	pattern, err := editdist.Compile("harbour", 1, editdist.Options{})
	assert.NoError(tree.t, err)
	return corpus.Literals(editdist.NewSet(pattern))
}

// search returns the lines with a harbour. It may run in a goroutine of its own.
func (tree testTree) search(s *corpus.Snapshot, engine corpus.Engine) []string {
	return linesOf(s.Search(tree.t.Context(), tree.harbour(), corpus.Options{Engine: engine, OnlySelected: true}))
}

// linesOf returns each selected line after its path.
func linesOf(events iter.Seq2[*corpus.Event, error]) (lines []string) {
	for e, err := range events {
		if err == nil && e.Kind == corpus.Selected {
			lines = append(lines, filepath.ToSlash(e.Path)+":"+strings.TrimSpace(string(e.Text)))
		}
	}
	return lines
}

// served returns what a query finds now. It uses the index if there is one, however few the files are.
func (tree testTree) served() []string {
	snapshot, release, err := tree.Acquire(tree.t.Context())
	if !assert.NoError(tree.t, err) {
		return nil
	}
	defer release()
	return tree.search(snapshot, corpus.Affix)
}

// onDisk returns what a walk finds.
func (tree testTree) onDisk() []string {
	return linesOf(tree.harbour().Search(tree.t.Context(), tree.Paths, corpus.Options{Files: tree.Files}))
}

// catchesUp waits until a query finds what a walk does, which must be so many lines.
func (tree testTree) catchesUp(lines int) {
	tree.t.Helper()
	want := tree.onDisk()
	require.Len(tree.t, want, lines)
	eventually(tree.t, "the changes show", func() bool { return slices.Equal(want, tree.served()) })
}

func (tree testTree) waitForIndex() {
	tree.t.Helper()
	eventually(tree.t, "all files are indexed", func() bool {
		s := tree.Status()
		return s.Unindexed == 0 && s.Pending == 0 && s.Index.State == Ready
	})
}

func TestEachKindOfChangeShows(t *testing.T) {
	tree := open(t, enterFolder(t))
	rename := func(from, to string) { require.NoError(t, os.Rename(from, to)) }
	remove := func(path string) { require.NoError(t, os.RemoveAll(path)) }
	steps := []struct {
		lines  int
		change func()
	}{
		{0, func() { write(t, "notes/first", "nothing\n") }},
		{1, func() { write(t, "notes/first", "harbors\n") }}, // of the same size
		{2, func() { write(t, "notes/new/deep/down/file", "harbor\n") }},
		{3, func() { write(t, "notes/new/deep/down/file", "harbor\nharbor\n") }},
		{3, func() { rename("notes/new", "notes/moved") }},
		{4, func() { write(t, "notes/moved/deep/down/other", "harbor\n") }},
		{4, func() { write(t, "draft", "harbor, saved\n"); rename("draft", "notes/first") }},
		{1, func() { write(t, "notes/.ignore", "deep\n") }},
		{4, func() { remove("notes/.ignore") }},
		{3, func() { write(t, ".ignore", "first\n") }}, // above what is watched
		{4, func() { remove(".ignore") }},
		{1, func() { rename("notes/moved", "outside") }},
		{4, func() { rename("outside", "notes/back") }},
		{1, func() { remove("notes/back/deep") }},
		{2, func() { write(t, "notes/back/deep/down", "harbor, where a folder was\n") }},
		{0, func() { remove("notes") }},
		{1, func() { write(t, "notes/again/file", "harbor\n") }},
		{2, func() { write(t, "notes/again/other", "harbor\n") }},
	}
	for _, step := range steps {
		tree.waitForIndex()
		step.change()
		tree.catchesUp(step.lines)
	}
	status := tree.Status()
	require.Equal(t, Watching, status.Freshness)
	require.Greater(t, status.Index.Builds, 5)
}

func TestNamedFilesAndOverlappingPathsAreWatched(t *testing.T) {
	opt := enterFolder(t)
	write(t, "named", "harbor\n")
	opt.Paths = []string{"notes", "named", "./notes/"}
	tree := open(t, opt)
	write(t, "draft", "harbor\nharbor\n")
	require.NoError(t, os.Rename("draft", "named"))
	tree.catchesUp(4)
	write(t, "named", "nothing\n")
	tree.catchesUp(2)
	write(t, "notes/second", "harbor\n")
	tree.catchesUp(4)
}

// A fakeSystem tells only of what a test makes it tell of.
type fakeSystem struct {
	watches atomic.Int64 // that are left
	events  chan fsnotify.Event
	errors  chan error
}

func (f *fakeSystem) newNotifier() (notifier, error) {
	closed := make(chan struct{})
	events := make(chan fsnotify.Event)
	go func() {
		defer close(events)
		for {
			select {
			case event := <-f.events:
				events <- event
			case <-closed:
				return
			}
		}
	}()
	add := func(string) error {
		if f.watches.Add(-1) < 0 {
			return syscall.ENOSPC
		}
		return nil
	}
	return notifier{add: add, close: func() error { close(closed); return nil }, events: events, errors: f.errors}, nil
}

func withFakeSystem(opt *Options, watches int64) *fakeSystem {
	f := &fakeSystem{events: make(chan fsnotify.Event), errors: make(chan error)}
	f.watches.Store(watches)
	opt.newNotifier = f.newNotifier
	return f
}

func TestQueryWaitsForKnownChangesAndChecksNoOthers(t *testing.T) {
	opt := enterFolder(t)
	write(t, "notes/second", "nothing\n")
	_, err := corpus.BuildIndex(t.Context(), opt.IndexDir, opt.Paths, corpus.IndexOptions{})
	require.NoError(t, err)
	opt.Timing.Tick = never
	system := withFakeSystem(&opt, 100)
	tree := open(t, opt)
	require.Zero(t, tree.Status().Unindexed)

	write(t, "notes/second", "harbor\n")
	require.Len(t, tree.served(), 1)
	path, err := filepath.Abs("notes/second")
	require.NoError(t, err)
	path, err = filepath.EvalSymlinks(path)
	require.NoError(t, err)
	system.events <- fsnotify.Event{Name: path, Op: fsnotify.Write}
	eventually(t, "the event has come", func() bool { return tree.Status().Pending == 1 })
	require.Len(t, tree.served(), 2)
}

func TestAuditFindsWhatWasNeverToldOf(t *testing.T) {
	opt := enterFolder(t)
	opt.Timing.Audit = opt.Timing.Tick
	withFakeSystem(&opt, 1<<60)
	tree := open(t, opt)
	write(t, "notes/second", "harbor\n")
	tree.catchesUp(2)
}

// checksStamps checks that the status gives a reason, and that each change shows in the very next query.
func (tree testTree) checksStamps(reason string) {
	eventually(tree.t, "it checks stamps", func() bool { return tree.Status().Freshness == Stamps })
	require.Contains(tree.t, tree.Status().Reason, reason)
	for i := range 3 {
		write(tree.t, fmt.Sprintf("notes/%d/file", i), "harbor\n")
		write(tree.t, "notes/first", fmt.Sprintln("harbor", i))
		require.Equal(tree.t, tree.onDisk(), tree.served())
	}
	tree.waitForIndex()
}

func TestFallsBackOnStamps(t *testing.T) {
	t.Run("out of watches at the start", func(t *testing.T) {
		opt := enterFolder(t)
		withFakeSystem(&opt, 0)
		var notes sync.Map
		opt.Note = func(message string) { notes.Store(strings.Contains(message, "max_user_watches"), message) }
		open(t, opt).checksStamps("out of watches")
		_, isNoted := notes.Load(true)
		require.True(t, isNoted)
	})
	t.Run("out of watches later", func(t *testing.T) {
		opt := enterFolder(t)
		withFakeSystem(&opt, 1)
		tree := open(t, opt)
		require.Equal(t, Watching, tree.Status().Freshness)
		write(t, ".ignore", "") // the folders are listed again
		tree.checksStamps("out of watches")
	})
	t.Run("overflow", func(t *testing.T) {
		opt := enterFolder(t)
		system := withFakeSystem(&opt, 100)
		tree := open(t, opt)
		system.errors <- fsnotify.ErrEventOverflow
		tree.checksStamps("overflowed")
	})
	t.Run("no watcher", func(t *testing.T) {
		opt := enterFolder(t)
		opt.newNotifier = func() (notifier, error) { return notifier{}, syscall.EMFILE }
		open(t, opt).checksStamps("cannot watch")
	})
	t.Run("a network file system in one folder", func(t *testing.T) {
		opt := enterFolder(t)
		write(t, "notes/mounted/file", "harbor\n")
		isRemote := func(path string) bool { return filepath.Base(path) == "mounted" }
		opt.newNotifier = func() (notifier, error) { return systemNotifier(isRemote) }
		open(t, opt).checksStamps("mounted is on a file system that does not tell of all changes")
	})
	t.Run("on request", func(t *testing.T) {
		opt := enterFolder(t)
		opt.NoWatch = true
		open(t, opt).checksStamps("turned off")
	})
}

func TestRecoversFromARealOverflow(t *testing.T) {
	var queue int
	setting, _ := os.ReadFile("/proc/sys/fs/inotify/max_queued_events")
	if _, err := fmt.Sscan(string(setting), &queue); err != nil || queue > 100_000 {
		t.Skip("it needs inotify, with a queue that can be filled")
	}
	opt := enterFolder(t)
	opt.Timing.Rewatch = opt.Timing.Tick
	write(t, "notes/second", "nothing\n")
	tree := open(t, opt)
	tree.waitForIndex()

	// While the watcher is held up, the kernel's queue fills, and it drops the event of the last change.
	tree.watcher.mutex.Lock()
	for i := range queue + 10_000 {
		assert.NoError(t, os.Chmod([]string{"notes/first", "notes/second"}[i%2], 0o600))
	}
	assert.NoError(t, os.WriteFile("notes/lost", []byte("harbor\n"), 0o600))
	tree.watcher.mutex.Unlock()

	tree.catchesUp(2)
	eventually(t, "it watches again", func() bool {
		s := tree.Status()
		return s.WatchFailures == 1 && s.Freshness == Watching
	})
	write(t, "notes/third", "harbor\n")
	tree.catchesUp(3)
}

func TestSurvivesACheckout(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("it needs git")
	}
	opt := enterFolder(t)
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	git := func(args string) {
		all := strings.Fields("-C notes -c user.name=test -c user.email=test@localhost -c gc.auto=0 " + args)
		output, err := exec.CommandContext(t.Context(), "git", all...).CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	// Each branch has as many files. Half of the folders are on both, with other text.
	files := oracle.Scale(1500, 20_000)
	git("init -q -b old")
	for shift, branch := range []string{"old", "new"} {
		git("checkout -q -B " + branch)
		git("rm -qr --ignore-unmatch .")
		for i := range files {
			write(t, fmt.Sprintf("notes/%d/%d/%d", i%20+10*shift, i%3, i), "harbor of the "+branch+"\n")
		}
		git("add -A")
		git("commit -qm " + branch)
	}

	tree := open(t, opt)
	var done atomic.Bool
	var queries sync.WaitGroup
	defer queries.Wait()
	defer done.Store(true)
	queries.Go(func() {
		for !done.Load() {
			assert.LessOrEqual(t, len(tree.served()), 2*files)
			time.Sleep(50 * time.Millisecond)
		}
	})
	git("checkout -q old")
	tree.catchesUp(files + 1)
	git("checkout -q new")
	tree.catchesUp(files)
	tree.waitForIndex()
	require.Equal(t, tree.onDisk(), tree.served())
}
