package indexdir

import (
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/approx/approx/internal/text/decode"
)

// GitIgnore is the file that keeps an index out of git.
const GitIgnore = ".gitignore"

const ignoreAll = "*\n"

// hideFromGit writes that file, unless there is one.
func hideFromGit(dir string) error {
	path := filepath.Join(dir, GitIgnore)
	_, err := os.Lstat(path)
	if err == nil {
		return nil
	}
	return decode.Blame(path, os.WriteFile(path, []byte(ignoreAll), 0o666))
}

func isOurGitIgnore(dir, name string) bool {
	if name != GitIgnore {
		return false
	}
	text, err := os.ReadFile(filepath.Join(dir, name))
	return err == nil && (string(text) == ignoreAll || len(text) == 0) // a killed writer may leave it empty
}

// The bits of a mode that let the group and all others do something.
const (
	allRead  = 0o044
	allEnter = 0o011
)

// Protect makes the folder private to its owner unless everyone may read every one of the files, since
// an index answers questions about them. Call it before anything of them is written. It never makes
// a folder public again: its shards may still hold a private file that is gone.
func (w *Writer) Protect(files iter.Seq[string]) error { return protect(w.dir, files) }

func protect(dir string, files iter.Seq[string]) error {
	info, err := os.Stat(dir)
	if err != nil || info.Mode()&0o077 == 0 {
		return decode.Blame(dir, err)
	}
	// Whoever can reach the index can pass the folders above it.
	open := openFolders{}
	for folder := realPath(dir); !open[folder]; folder = filepath.Dir(folder) {
		open[folder] = true
	}
	for file := range files {
		if open.allMayRead(file) {
			continue
		}
		err := os.Chmod(dir, 0o700)
		if err != nil {
			return decode.Blame(dir, fmt.Errorf("it must be private, as %s is: %w", file, err))
		}
		break
	}
	return nil
}

// openFolders holds the folders that everyone is known to reach and list.
type openFolders map[string]bool

func (open openFolders) allMayRead(file string) bool {
	info, err := os.Lstat(file)
	if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		file = realPath(file)
		info, err = os.Lstat(file)
	}
	if err != nil {
		return true // what cannot be seen is not indexed
	}
	folder := filepath.Dir(file)
	if !open[folder] {
		open[folder] = open.allMayList(realPath(folder))
	}
	return open[folder] && info.Mode()&allRead == allRead
}

func (open openFolders) allMayList(folder string) bool {
	if open[folder] {
		return true
	}
	info, err := os.Stat(folder)
	if err != nil || info.Mode()&(allRead|allEnter) != allRead|allEnter {
		return false
	}
	open[folder] = filepath.Dir(folder) == folder || open.allMayList(filepath.Dir(folder))
	return open[folder]
}

// realPath returns a path without symbolic links and from the top, as far as that can be told.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return path
}
