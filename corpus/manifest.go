package corpus

import (
	"math"
	"sort"
	"strings"
	"unsafe"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

// A manifest lists the files of an index, and says which pieces of them each shard holds.
//
// It knows a file by its key: its absolute path, with slashes and without symbolic links above the
// root that it was found under. If the folder that holds the index moves, keys stay as they were.
type manifest struct {
	base       string // the key of that folder
	roots      []string
	files      Files
	errorTrees int
	counts     Documents

	keys      container.Array[byte]
	records   container.Array[record] // in the order of a walk, with one more to end the last key
	unindexed []uint32                // the records that a search always has to read, or to warn of
	watched   container.Array[watch]
	watchKeys container.Array[byte]
	shards    []string
	sums      []shardSum // with one more to end the last one's pieces
	pieces    container.Array[filePiece]
}

type record struct {
	stamp rawfile.Stamp
	key   uint32 // where it starts in keys
	flags uint32
}

// A watch is a folder or an ignore file that the walk depended on. While none has changed, the
// records are what a new walk would find.
type watch struct {
	stamp     rawfile.Stamp // zero if it was not there, and with only the inode if that was all that mattered
	key, size uint32        // in watchKeys
}

const (
	isIndexed = 1 << iota
	isBinary
	isDecoded // its text is not its bytes, so offsets do not apply

	doubtsShift = iota // the bits above hold the decode.Doubts about the file
)

func (r *record) doubts() decode.Doubts { return decode.Doubts(r.flags >> doubtsShift) }

type shardSum struct {
	firstPiece      int64
	bytes           int64
	live, liveFiles int64 // of the files that have not changed or gone since it was built
}

type filePiece struct {
	file         int64 // the number of its record, or dead
	offset, size int64
	line         int64 // how many of the file's lines come before it
}

const dead = -1

var manifestFormat = container.Format{Kind: "text index", Version: 1}

func (m *manifest) parts(c container.Codec) {
	container.Text(c, "base", &m.base)
	container.Strings(c, "roots", &m.roots)
	m.files.parts(c)
	container.Number(c, "error-trees", &m.errorTrees, 3)
	container.Number(c, "counts", &m.counts, ByLines)
	files, text := m.len(), int64(0)
	for _, sum := range m.sums {
		text += sum.live
	}
	container.Number(c, "files", &files, math.MaxInt32) // these two are only for approx info
	container.Number(c, "text", &text, math.MaxInt64)
	container.Part(c, "keys", &m.keys)
	container.Part(c, "records", &m.records)
	container.Slice(c, "unindexed", &m.unindexed)
	container.Part(c, "watched", &m.watched)
	container.Part(c, "watch-keys", &m.watchKeys)
	indexdir.Shards(c, &m.shards)
	container.Slice(c, "shard-sums", &m.sums)
	container.Part(c, "pieces", &m.pieces)
	c.Require(len(m.sums) == len(m.shards)+1 && m.records.Len() > 0, "shard-sums")
}

func (f *Files) parts(c container.Codec) {
	container.Flag(c, "hidden", &f.Hidden)
	container.Flag(c, "no-ignore", &f.NoIgnore)
	container.Flag(c, "binary", &f.Binary)
	container.Text(c, "encoding", &f.Encoding)
	container.Strings(c, "exclude-dirs", &f.ExcludeDirs)
	var filters []string
	for _, filter := range f.Filters {
		filters = append(filters, map[bool]string{false: "+", true: "-"}[filter.Exclude]+filter.Glob)
	}
	if container.Strings(c, "filters", &filters); c.Opening() {
		for _, filter := range filters {
			f.Filters = append(f.Filters, Filter{filter[1:], filter[0] == '-'})
		}
	}
}

func (m *manifest) len() int { return max(m.records.Len()-1, 0) }

func (m *manifest) key(i int) string {
	pair := m.records.Slice(i, i+2)
	key := m.keys.Slice(int(pair[0].key), int(pair[1].key))
	return unsafe.String(unsafe.SliceData(key), len(key)) // the bytes never change
}

func (m *manifest) piecesOf(shard int) []filePiece {
	return m.pieces.Slice(int(m.sums[shard].firstPiece), int(m.sums[shard+1].firstPiece))
}

// compareKeys orders keys as a walk does: name by name.
func compareKeys(a, b string) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	switch {
	case i == len(a) || i == len(b):
		return len(a) - len(b)
	case a[i] == '/':
		return -1
	case b[i] == '/':
		return 1
	}
	return int(a[i]) - int(b[i])
}

// find returns the number of a key's record, or -1. It tries the guess first.
func (m *manifest) find(key string, guess int) int {
	if guess < 0 || guess >= m.len() || m.key(guess) != key {
		guess = sort.Search(m.len(), func(i int) bool { return compareKeys(m.key(i), key) >= 0 })
	}
	if guess == m.len() || m.key(guess) != key {
		return -1
	}
	return guess
}

// below returns what follows folder in key, from the slash on, if key is folder or lies in it.
func below(folder, key string) (rest string, ok bool) {
	rest, ok = strings.CutPrefix(key, folder)
	return rest, ok && (rest == "" || rest[0] == '/')
}

// span returns the records at or below a key.
func (m *manifest) span(key string) (from, to int) {
	from = sort.Search(m.len(), func(i int) bool { return compareKeys(m.key(i), key) >= 0 })
	return from, from + sort.Search(m.len()-from, func(i int) bool {
		_, ok := below(key, m.key(from+i))
		return !ok
	})
}

// holdsCutFile reports whether a shard shares a file with the next or the one before.
func (m *manifest) holdsCutFile(shard int) bool {
	continues := func(i int) bool { return i < len(m.shards) && m.pieces.At(int(m.sums[i].firstPiece)).line > 0 }
	return continues(shard) || continues(shard+1)
}
