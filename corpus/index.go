package corpus

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// realPath returns the key that a path has today. That of the topmost folder is empty.
func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err == nil {
		absolute, err = filepath.EvalSymlinks(absolute)
	}
	return strings.TrimSuffix(filepath.ToSlash(absolute), "/"), err
}

// An index is an open manifest.
type index struct {
	manifest
	dir    string
	home   string // where base is today
	file   *container.File
	opened []*container.File // the shards
}

func homeOf(dir string) (string, error) {
	place, err := realPath(dir)
	return place[:max(strings.LastIndexByte(place, '/'), 0)], err
}

// openIndex opens the shards too, so that no update can take them away. Close it afterwards.
func openIndex(dir string) (x *index, err error) {
	err = indexdir.Read(dir, func() (err error) {
		x = &index{dir: dir}
		if x.home, err = homeOf(dir); err == nil {
			x.file, err = container.Open(indexdir.Manifest(dir), manifestFormat, x.parts)
		}
		for i := 0; err == nil && i < len(x.shards); i++ {
			var f *container.File
			f, err = container.Inspect(filepath.Join(dir, x.shards[i]))
			x.opened = append(x.opened, f)
		}
		if err != nil {
			x.close()
		}
		return err
	})
	return x, err
}

func (x *index) close() {
	for _, f := range append(x.opened, x.file) {
		_ = f.Close() // it was only read
	}
}

// keyOf returns the key of a path that exists.
func (x *index) keyOf(path string) (string, error) {
	key, err := realPath(path)
	if rest, ok := below(x.home, key); ok && x.home != x.base && !x.covers(key) {
		key = x.base + rest
	}
	return key, err
}

func (m *manifest) covers(key string) bool {
	return slices.ContainsFunc(m.roots, func(root string) bool {
		_, ok := below(root, key)
		return ok
	})
}

// pathOf returns a path for a key, relative to the current folder if it lies in that.
func (x *index) pathOf(key string) string {
	if rest, ok := below(x.base, key); ok && x.home != x.base {
		if _, err := os.Stat(x.home + rest); !errors.Is(err, fs.ErrNotExist) {
			key = x.home + rest
		}
	}
	if here, err := realPath(""); err == nil {
		if rest, ok := below(here, key); ok {
			return filepath.FromSlash(strings.TrimPrefix(rest, "/"))
		}
	}
	return filepath.FromSlash(cmp.Or(key, "/"))
}

// entryKey returns the key of a path that a walk has found from a root.
func entryKey(rootKey, root, path string) string {
	if rest := strings.TrimLeft(filepath.ToSlash(path[len(root):]), "/"); rest != "" {
		return rootKey + "/" + rest
	}
	return rootKey
}

// Coverage returns the paths that the index in dir covers, and how it chose their files.
// The path "" is the current folder.
func Coverage(dir string) (paths []string, files Files, err error) {
	x, err := openIndex(dir)
	if err != nil {
		return nil, Files{}, err
	}
	defer x.close()
	for _, root := range x.roots {
		paths = append(paths, x.pathOf(root))
	}
	return paths, x.files, nil
}
