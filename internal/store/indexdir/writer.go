package indexdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// A Writer has the sole right to change an index.
type Writer struct {
	dir  string
	lock *os.File
	made []string // the folders that it has created: dir, and then any above it
}

func isOurs(name string) bool {
	return slices.Contains([]string{manifestName, lockName, partsName, JobsName}, name) ||
		isShard(name) || strings.HasSuffix(name, container.TempSuffix)
}

// inspectFolder reports whether a folder holds other files beside an index. It is an error if it holds only those.
func inspectFolder(dir string) (isShared bool, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return false, decode.Blame(dir, err)
	}
	isForeign := func(e fs.DirEntry) bool { return !isOurs(e.Name()) && !isOurGitIgnore(dir, e.Name()) }
	isShared = slices.ContainsFunc(entries, isForeign)
	if isShared && !container.Is(Manifest(dir)) {
		return true, decode.Blame(dir, errors.New("this folder holds other files, and no index"))
	}
	return isShared, nil
}

// create makes the folder if need be.
func create(dir string) error {
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		return decode.Blame(dir, err)
	}
	isShared, err := inspectFolder(dir)
	if err != nil || isShared {
		return err
	}
	return hideFromGit(dir)
}

// NewWriter creates the folder if need be, and locks it. Close it afterwards.
func NewWriter(dir string) (*Writer, error) {
	made := missingFolders(dir)
	err := create(dir)
	if err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	err = takeLock(lock)
	if err != nil {
		_ = lock.Close()
		return nil, decode.Blame(dir, fmt.Errorf("another process is writing this index (%w)", err))
	}
	return &Writer{dir: dir, lock: lock, made: made}, nil
}

// missingFolders returns dir and the folders above it, as far as they do not exist.
func missingFolders(dir string) (missing []string) {
	for folder := filepath.Clean(dir); !slices.Contains(missing, folder); folder = filepath.Dir(folder) {
		_, err := os.Lstat(folder)
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, folder)
	}
	return missing
}

// takeLock also fails for a file that its last holder has removed since it was opened, as that would keep
// nobody out.
func takeLock(lock *os.File) error {
	err := tryLock(lock)
	if err != nil {
		return err
	}
	opened, err := lock.Stat()
	if err != nil {
		return err
	}
	named, err := os.Stat(lock.Name())
	if err != nil || !os.SameFile(opened, named) {
		return errors.New("it has removed the lock")
	}
	return nil
}

// Close clears up, and unlocks the folder. A folder that the writer has created goes again unless it now
// holds something.
func (w *Writer) Close() {
	w.removeUnused()
	if len(w.made) == 0 || !w.holdsNothing() {
		_ = w.lock.Close()
		return
	}
	_ = os.Remove(filepath.Join(w.dir, GitIgnore))
	err := os.Remove(w.lock.Name())
	_ = w.lock.Close()
	if err != nil { // Windows removes no file that anyone has open
		_ = os.Remove(w.lock.Name())
	}
	for _, folder := range w.made {
		_ = os.Remove(folder) // only if it is empty
	}
}

func (w *Writer) holdsNothing() bool {
	entries, err := os.ReadDir(w.dir)
	isContent := func(e fs.DirEntry) bool { return e.Name() != lockName && !isOurGitIgnore(w.dir, e.Name()) }
	return err == nil && !slices.ContainsFunc(entries, isContent)
}

// removeUnused removes the shards that the manifest does not name, and what a killed writer left.
func (w *Writer) removeUnused() {
	keep, err := namedShards(w.dir)
	if err != nil {
		return // any shard may be in use
	}
	entries, _ := os.ReadDir(w.dir) // what stays goes next time
	slices.Sort(keep)
	for _, e := range entries {
		name := e.Name()
		_, isNamed := slices.BinarySearch(keep, name)
		unused := isShard(name) && !isNamed
		if unused || strings.HasSuffix(name, container.TempSuffix) {
			_ = os.Remove(filepath.Join(w.dir, name))
		}
	}
}

// namedShards returns the shards that the manifest names, or none if there is no manifest.
func namedShards(dir string) (names []string, err error) {
	f, err := container.Inspect(Manifest(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	err = f.Decode(f.Format, func(c container.Codec) { Shards(c, &names) })
	return names, err
}
