// Package replace writes a file so that readers, and a crash, find either the old one or the new one, whole.
package replace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// TempSuffix ends the name of a file that is still being written.
const TempSuffix = ".approx-tmp"

// File creates or replaces the file at path with what write produces. Whatever was there stays whole
// until the new file is complete and on disk. An error names the path.
//
// A symbolic link is followed, and stays. The new file has the mode of the old one, and its owner and
// group as far as the system allows. Other hard links keep the old contents.
func File(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, _ := os.Stat(path) // nil if there is none; any other trouble shows when writing
	if old != nil && !old.Mode().IsRegular() {
		return decode.Blame(path, errors.New("it is not a regular file, so it will not be replaced"))
	}
	err := writeAndRename(path, old, write)
	if err != nil {
		return decode.Blame(path, fmt.Errorf("cannot write it: %w", withoutPath(err)))
	}
	syncFolder(filepath.Dir(path))
	return nil
}

func writeAndRename(path string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it is complete, since the old file may be private
	}
	temporary := temporaryName(path)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)

	err = write(file)
	if err == nil && old != nil {
		keepOwner(file, old)
		_ = file.Chmod(old.Mode()) // some file systems have no modes
	}
	if err == nil {
		err = file.Sync()
	}
	err = cmp.Or(err, file.Close())
	if err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// temporaryName returns a fresh name beside path. It stays under the usual limit of 255 bytes.
func temporaryName(path string) string {
	const longest = 200
	folder, name := filepath.Split(path)
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "")
	}
	return fmt.Sprintf("%s%s.%08x%s", folder, name, rand.Uint32(), TempSuffix)
}

// withoutPath drops the temporary name from an error of the system, since it means nothing to a user.
func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok && strings.HasSuffix(failed.Path, TempSuffix) {
		return failed.Err
	}
	if failed, ok := errors.AsType[*os.LinkError](err); ok {
		return failed.Err
	}
	return err
}

// syncFolder makes a rename durable. Not every system can do that.
func syncFolder(path string) {
	folder, err := os.Open(path)
	if err != nil {
		return
	}
	_ = folder.Sync()
	_ = folder.Close()
}
