package live

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/store/storetest"
)

func TestSharesItsIndexWithAnotherWriter(t *testing.T) {
	opt := enterFolder(t)
	other, err := indexdir.NewWriter(opt.IndexDir)
	require.NoError(t, err)
	tree := open(t, opt)
	eventually(t, "it is refused", func() bool { return tree.Status().Index.State == Failed })
	require.Contains(t, tree.Status().Index.Error, "another process")
	tree.catchesUp(1)
	other.Close()
	tree.waitForIndex()

	// A query that is under way keeps the index that it began with.
	before, release, err := tree.Acquire(t.Context())
	require.NoError(t, err)
	defer release()
	eventually(t, "the other has rebuilt it", func() bool {
		_, err := corpus.BuildIndex(t.Context(), opt.IndexDir, opt.Paths, corpus.IndexOptions{Rebuild: true})
		return err == nil
	})
	write(t, "notes/second", "harbor\n")
	tree.catchesUp(2)
	tree.waitForIndex()
	require.Len(t, tree.search(before, corpus.Affix), 1)

	require.NoError(t, os.Rename(opt.IndexDir, "removed"))
	eventually(t, "it is built again", func() bool {
		_, _, err := corpus.Coverage(opt.IndexDir)
		return err == nil
	})
	tree.catchesUp(2)
}

func TestTakesOverWhatAnotherHasIndexed(t *testing.T) {
	opt := enterFolder(t)
	opt.Timing.Quiet = never
	opt.Timing.Overdue = never
	tree := open(t, opt)
	tree.waitForIndex()
	write(t, "notes/second", "harbor\n")
	tree.catchesUp(2)
	require.Equal(t, 1, tree.Status().Unindexed)
	_, err := corpus.BuildIndex(t.Context(), opt.IndexDir, nil, corpus.IndexOptions{})
	require.NoError(t, err)
	tree.waitForIndex()
	require.Equal(t, 1, tree.Status().Index.Builds)
	require.Equal(t, tree.onDisk(), tree.served())
}

// buildOneShard builds the index of the notes, and returns the path of its shard.
func buildOneShard(t *testing.T, opt corpus.IndexOptions) string {
	_, err := corpus.BuildIndex(t.Context(), "index", []string{"notes"}, opt)
	require.NoError(t, err)
	shards, err := filepath.Glob("index/shard-*")
	require.NoError(t, err)
	require.Len(t, shards, 1)
	return shards[0]
}

// damage changes a byte of a file, so many quarters into it.
func damage(t *testing.T, path string, quarters int) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	data[(len(data)-1)*quarters/4]++
	write(t, path, string(data))
}

func TestDamageChangesNoAnswerAndIsRepaired(t *testing.T) {
	for quarters := range 5 {
		t.Run(fmt.Sprint(quarters), func(t *testing.T) { requireRepair(t, quarters) })
	}
}

func requireRepair(t *testing.T, quarters int) {
	opt := enterFolder(t)
	write(t, "notes/second", strings.Repeat("a harbor\nand nothing else\n", 1000))
	shard := buildOneShard(t, corpus.IndexOptions{Counts: corpus.ByLines})
	damage(t, shard, quarters)
	var isTold atomic.Bool
	opt.Note = func(message string) { isTold.CompareAndSwap(false, strings.Contains(message, "damaged")) }

	// The first repairs fail, since another writer has the index.
	other, err := indexdir.NewWriter(opt.IndexDir)
	require.NoError(t, err)
	tree := open(t, opt)
	eventually(t, "it is refused", func() bool { return strings.Contains(tree.Status().Index.Error, "another") })
	require.True(t, isTold.Load())
	snapshot, release, err := tree.Acquire(t.Context())
	require.NoError(t, err)
	require.Len(t, tree.search(snapshot, corpus.Auto), 1001)
	release()

	other.Close()
	eventually(t, "it is repaired", func() bool { return tree.Status().Index.Builds > 0 })
	tree.waitForIndex()
	tree.catchesUp(1001)
	require.NoFileExists(t, shard)
	counter, err := corpus.OpenCounter(opt.IndexDir)
	require.NoError(t, err, "the index keeps its options")
	require.NoError(t, counter.Close())
}

func TestIndexTooLargeForMemoryStillServes(t *testing.T) {
	opt := enterFolder(t)
	write(t, "notes/second", strings.Repeat("a harbor\nand nothing else\n", 1000))
	shard := buildOneShard(t, corpus.IndexOptions{})
	const size = 24 << 20
	storetest.Pad(t, shard, size)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(size * 5 / 4)) // it would leave too little
	notes := make(chan string, 10)
	opt.Note = func(message string) { notes <- message }

	tree := open(t, opt)
	require.Regexp(t, `^keeping the index needs about .* each query reads what it needs`, <-notes)
	tree.waitForIndex()
	require.Len(t, tree.served(), 1001)
}

func TestIndexOfAnotherEncodingIsBuiltAgain(t *testing.T) {
	opt := enterFolder(t)
	buildOneShard(t, corpus.IndexOptions{})
	opt.Files.Encoding = "latin1"
	open(t, opt).waitForIndex()
	_, files, err := corpus.Coverage(opt.IndexDir)
	require.NoError(t, err)
	require.Equal(t, "latin1", files.Encoding)
}

func TestIndexAmongTheFilesIsNotServed(t *testing.T) {
	opt := enterFolder(t)
	opt.Files = corpus.Files{Hidden: true}
	opt.IndexDir = "notes/.approx"
	tree := open(t, opt)
	tree.waitForIndex()
	write(t, "notes/.second", "harbor\n")
	tree.catchesUp(2)
	tree.waitForIndex()
	require.Equal(t, 2, tree.Status().Files)
}
