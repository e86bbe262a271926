package index

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/spool"
)

// Kind is that of a manifest.
const Kind = indexdir.DocumentIndex

var manifestFormat = container.Format{Kind: Kind, Version: 1}

// A Manifest says what an index holds, or a part of one.
type Manifest struct {
	Field, ID string
	Encoding  string
	Binary    bool

	Roots []Root
	// For each stretch, in the order of the corpus:
	Entries []Entry
	Tallies []documents.Tally
	// For each shard, in the order in which they were written:
	ShardNames []string
	Shards     []ShardInfo
}

// A Root is a path that was given, and how files were chosen below it.
type Root struct {
	Path        spool.Text      `json:"path"`  // as it was spelt
	Place       spool.Text      `json:"place"` // from the index's folder; empty for a pipe
	Hidden      bool            `json:"hidden,omitempty"`
	Filters     []corpus.Filter `json:"filters,omitempty"`
	ExcludeDirs []string        `json:"exclude_dirs,omitempty"`
}

// An Entry is a stretch that was read. The pages may have pieces whose key is that of no entry: their file
// has changed or gone.
type Entry struct {
	Key        int64
	Root       int64
	Size, Time int64 // of its file
}

// A ShardInfo describes a shard.
type ShardInfo struct {
	FirstKey, LastKey int64
	Pages, Rows       int64
	Bytes             int64 // of text
}

func (m *Manifest) parts(c container.Codec) {
	container.Text(c, "field", &m.Field)
	container.Text(c, "id", &m.ID)
	container.Text(c, "encoding", &m.Encoding)
	container.Flag(c, "binary", &m.Binary)
	asJSON(c, "roots", &m.Roots)
	container.Slice(c, "entries", &m.Entries)
	m.tallyParts(c)
	indexdir.Shards(c, &m.ShardNames)
	container.Slice(c, "shards", &m.Shards)

	hasNoRoot := func(e Entry) bool { return e.Root < 0 || e.Root >= int64(len(m.Roots)) }
	c.Require(len(m.Entries) == len(m.Tallies) && !slices.ContainsFunc(m.Entries, hasNoRoot), "entries")
	isImpossible := func(s ShardInfo) bool {
		return s.Pages < 1 || s.Pages > 1<<20 || s.Rows < 1 || s.Rows > math.MaxUint16 || s.Bytes < 0
	}
	c.Require(len(m.Shards) == len(m.ShardNames) && !slices.ContainsFunc(m.Shards, isImpossible), "shards")
}

// tallyParts keeps the tallies in columns, since there may be millions.
func (m *Manifest) tallyParts(c container.Codec) {
	var paths []string
	var counts []documents.Counts
	remarks := map[int]*documents.Remarks{}
	for i, t := range m.Tallies {
		paths = append(paths, t.Path)
		counts = append(counts, t.Counts)
		if t.Remarks != nil {
			remarks[i] = t.Remarks
		}
	}
	container.Strings(c, "paths", &paths)
	container.Slice(c, "counts", &counts)
	asJSON(c, "remarks", &remarks)
	c.Require(len(paths) == len(counts), "counts")
	if c.Opening() {
		m.Tallies = make([]documents.Tally, len(paths))
		for i, path := range paths {
			m.Tallies[i] = documents.Tally{Path: path, Counts: counts[i], Remarks: remarks[i]}
		}
	}
}

// asJSON declares a small value of any shape.
func asJSON[T any](c container.Codec, name string, value *T) {
	text, _ := json.Marshal(value) // ours have nothing that cannot be written
	container.Slice(c, name, &text)
	if c.Opening() {
		c.Require(json.Unmarshal(text, value) == nil, name)
	}
}

// ReadManifest reads the one at a path.
func ReadManifest(path string) (*Manifest, error) {
	m := new(Manifest)
	file, err := container.Open(path, manifestFormat, m.parts)
	if err != nil {
		return nil, err
	}
	return m, file.Close()
}

// Save writes the manifest to a path.
func (m *Manifest) Save(path string) error { return container.Save(path, manifestFormat, m.parts) }

// Fingerprint changes whenever the index does.
func (m *Manifest) Fingerprint() string {
	var f share.Fingerprint
	for _, name := range m.ShardNames {
		f.Add(name)
	}
	for i, entry := range m.Entries {
		f.Add(m.Tallies[i].Path, entry.Key)
	}
	return f.String()
}

// CheckSource returns an error unless each of the settings is empty, or that of the index.
func (m *Manifest) CheckSource(field, id, encoding string) error {
	for _, s := range []struct{ name, ours, wanted string }{
		{"field", m.Field, field},
		{"id", m.ID, id},
		{"encoding", m.Encoding, encoding},
	} {
		if s.wanted != "" && s.wanted != s.ours {
			return fmt.Errorf("it was built with the %s %q, not %q; approx index --rebuild changes that",
				s.name, s.ours, s.wanted)
		}
	}
	return nil
}

// openShard opens one of the shards in a folder. Close its file afterwards.
func (m *Manifest) openShard(dir string, number int) (*shard, error) {
	s := new(shard)
	info := m.Shards[number]
	var err error
	s.file, err = container.Open(filepath.Join(dir, m.ShardNames[number]), shardFormat, func(c container.Codec) {
		s.parts(c)
		c.Require(int64(len(s.pageEnds)) == info.Pages && int64(s.rows) == info.Rows, "size")
	})
	return s, err
}

// CheckShards opens each shard in a folder, as a search would.
func (m *Manifest) CheckShards(dir string) error {
	for number := range m.Shards {
		s, err := m.openShard(dir, number)
		if err != nil {
			return err
		}
		_ = s.file.Close()
	}
	return nil
}
