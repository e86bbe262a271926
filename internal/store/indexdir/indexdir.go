// Package indexdir manages the folder of an index: a manifest and the immutable shards that it names.
//
// A writer adds shards under new names, replaces the manifest in one step, and only then removes the
// shards that are no longer named. So whenever it stops, the folder holds a whole index.
package indexdir

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// TextShard is the format of the shards of a text index.
var TextShard = container.Format{Kind: "text shard", Version: 2}

// TextPart is the format of the Contents of a part of a text index.
var TextPart = container.Format{Kind: "text part", Version: 1}

// DocumentIndex is the kind of the manifest of an index of passages.
const DocumentIndex = "doc index"

// Default is the name of an index that commands find by themselves.
const Default = ".approx"

// JobsName is the folder, in that of an index, for the scripts and logs of a cluster's jobs.
const JobsName = "approx-jobs"

const (
	manifestName = "manifest"
	lockName     = "lock"
	shardPrefix  = "shard-"
	partsName    = "approx-parts"
)

// Manifest returns the path of an index's manifest.
func Manifest(dir string) string { return filepath.Join(dir, manifestName) }

// Kind returns that of the index in a folder, or nothing if it cannot be told.
func Kind(dir string) string {
	f, err := container.Inspect(Manifest(dir))
	if err != nil {
		return ""
	}
	defer f.Close()
	return f.Kind
}

// Find returns the default index in the current folder or the nearest parent, or "".
func Find() string {
	folder, err := os.Getwd()
	if err != nil {
		return ""
	}
	for {
		dir := filepath.Join(folder, Default)
		_, err := os.Stat(Manifest(dir))
		if err == nil {
			return dir
		}
		parent := filepath.Dir(folder)
		if parent == folder {
			return ""
		}
		folder = parent
	}
}

// Read calls open, which opens the manifest and its shards. If an update removes a shard in
// between, it calls it again.
func Read(dir string, open func() error) error {
	_, err := os.Stat(Manifest(dir))
	if errors.Is(err, fs.ErrNotExist) {
		if len(publishedFolders(dir)) > 0 {
			return decode.Blame(dir, errors.New("there are only parts of an index here; approx index --merge joins them"))
		}
		return decode.Blame(dir, errors.New("there is no index here; approx index builds one"))
	}
	err = open()
	for tries := 0; tries < 5 && errors.Is(err, fs.ErrNotExist); tries++ {
		err = open()
	}
	return err
}

func isShard(name string) bool {
	digits, found := strings.CutPrefix(name, shardPrefix)
	return found && len(digits) == 16 && strings.Trim(digits, "0123456789abcdef") == ""
}

// ShardName returns a name that no shard has had.
func ShardName() string { return fmt.Sprintf("%s%016x", shardPrefix, rand.Uint64()) }

// Shards declares the names of a manifest's shards.
func Shards(c container.Codec, names *[]string) {
	container.Strings(c, "shard-names", names)
	c.Require(!slices.ContainsFunc(*names, func(name string) bool { return !isShard(name) }), "shard-names")
}
