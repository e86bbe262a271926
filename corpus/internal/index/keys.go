package index

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
)

// NoKey stands for the key of a path that is not there. No file's key equals it or lies below it.
const NoKey = "\x00"

// Key returns the key of the file with some number.
func (m *Manifest) Key(file int) string {
	pair := m.Records.Slice(file, file+2)
	return memory.String(m.Keys.Slice(int(pair[0].Key), int(pair[1].Key))) // the bytes never change
}

// checkKeys reads all records. Unless it finds a fault, no call of Key will.
func (m *Manifest) checkKeys() {
	records := m.Records.All()
	for i, r := range records {
		if int(r.Key) > m.Keys.Len() || i > 0 && r.Key < records[i-1].Key {
			m.Records.Fault("key")
		}
	}
}

// CompareKeys orders keys as a walk does: name by name.
func CompareKeys(a, b string) int {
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

// firstFrom returns the number of the first file whose key is not before key.
func (m *Manifest) firstFrom(key string) int {
	return sort.Search(m.Len(), func(i int) bool { return CompareKeys(m.Key(i), key) >= 0 })
}

// Find returns the number of the file with a key. It tries the guess first.
func (m *Manifest) Find(key string, guess int) (file int, ok bool) {
	if guess < m.Len() && m.Key(guess) == key {
		return guess, true
	}
	file = m.firstFrom(key)
	return file, file < m.Len() && m.Key(file) == key
}

// Below returns what follows folder in key, from the slash on, if key is folder or lies in it.
func Below(folder, key string) (rest string, ok bool) {
	rest, ok = strings.CutPrefix(key, folder)
	return rest, ok && (rest == "" || rest[0] == '/')
}

// Span returns the numbers of the files at or below a key.
func (m *Manifest) Span(key string) (from, to int) {
	from = m.firstFrom(key)
	inside := sort.Search(m.Len()-from, func(i int) bool {
		_, ok := Below(key, m.Key(from+i))
		return !ok
	})
	return from, from + inside
}

// Covers reports whether a key is at or below one of the roots.
func (m *Manifest) Covers(key string) bool {
	return slices.ContainsFunc(m.Roots, func(root string) bool {
		_, ok := Below(root, key)
		return ok
	})
}

// RealPath returns the key that a path has today. That of the topmost folder is empty.
func RealPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err == nil {
		absolute, err = filepath.EvalSymlinks(absolute)
	}
	return strings.TrimSuffix(filepath.ToSlash(absolute), "/"), err
}

// KeyOf returns the key of a path that exists.
func (x *Index) KeyOf(path string) (string, error) {
	key, err := RealPath(path)
	if rest, ok := Below(x.home, key); ok && x.hasMoved() && !x.Covers(key) {
		key = x.Base + rest
	}
	return key, err
}

// PathOf returns a path for a key, relative to the current folder if it lies in that.
func (x *Index) PathOf(key string) string {
	if rest, ok := Below(x.Base, key); ok && x.hasMoved() {
		_, err := os.Stat(x.home + rest)
		if !errors.Is(err, fs.ErrNotExist) {
			key = x.home + rest
		}
	}
	if here, err := RealPath(""); err == nil {
		if rest, ok := Below(here, key); ok {
			return filepath.FromSlash(strings.TrimPrefix(rest, "/"))
		}
	}
	return filepath.FromSlash(cmp.Or(key, "/"))
}

// EntryKey returns the key of a path that a walk has found from a root.
func EntryKey(rootKey, root, path string) string {
	if rest := strings.TrimLeft(filepath.ToSlash(path[len(root):]), "/"); rest != "" {
		return rootKey + "/" + rest
	}
	return rootKey
}
