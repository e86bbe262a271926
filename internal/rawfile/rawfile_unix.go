//go:build unix

package rawfile

import (
	"errors"
	"io"
	"io/fs"
	"syscall"
)

// A File is an open file.
type File struct {
	fd   int
	path string
	stat syscall.Stat_t
}

// Open opens a regular file for reading.
func Open(path string) (*File, error) {
	f := &File{path: path}
	err := error(syscall.EINTR)
	for errors.Is(err, syscall.EINTR) {
		f.fd, err = syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	}
	if err == nil {
		if err = syscall.Fstat(f.fd, &f.stat); err != nil {
			f.Close()
		}
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return f, nil
}

// Size returns the size that the file had when it was opened.
func (f *File) Size() int64 { return f.stat.Size }

// Is reports whether info describes this file.
func (f *File) Is(info fs.FileInfo) bool {
	other, ok := info.Sys().(*syscall.Stat_t)
	return ok && other.Dev == f.stat.Dev && other.Ino == f.stat.Ino
}

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (total int, err error) {
	for total < len(p) {
		switch n, err := syscall.Pread(f.fd, p[total:], offset+int64(total)); {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return total, &fs.PathError{Op: "read", Path: f.path, Err: err}
		case n == 0:
			return total, io.EOF
		default:
			total += n
		}
	}
	return total, nil
}

// Close releases the file. Nothing was written, so nothing can be lost.
func (f *File) Close() { _ = syscall.Close(f.fd) }
