//go:build unix

package rawfile

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"
)

// A File is an open file.
type File struct {
	fd   int
	path string
	stat unix.Stat_t
}

// An Opener opens files. It keeps the last one's folder open, so that the system does
// not walk the whole path again for its neighbours. Close it afterwards.
type Opener struct {
	folder string
	open   bool
	fd     int
}

// locate returns a folder's descriptor, and the path relative to it.
func (o *Opener) locate(path string) (fd int, name string) {
	folder, name := filepath.Split(path)
	if folder != o.folder {
		o.Close()
		o.folder = folder
	} else if !o.open && folder != "" { // it is worth opening for a second file
		fd, err := unix.Open(folder, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_DIRECTORY, 0)
		o.fd = fd
		o.open = err == nil
	}
	if o.open {
		return o.fd, name
	}
	return unix.AT_FDCWD, path
}

// Close releases the folder. The opener may be used again.
func (o *Opener) Close() {
	if o.open {
		_ = syscall.Close(o.fd)
	}
	*o = Opener{}
}

// Open opens a regular file for reading.
func (o *Opener) Open(path string) (File, error) {
	f := File{path: path}
	folder, name := o.locate(path)
	err := error(syscall.EINTR)
	for errors.Is(err, syscall.EINTR) {
		f.fd, err = unix.Openat(folder, name, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0)
	}
	if err == nil {
		err = unix.Fstat(f.fd, &f.stat)
		if err != nil {
			f.Close()
		}
	}
	if err != nil {
		return f, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return f, nil
}

// Stamp returns a file's stamp without opening it.
func (o *Opener) Stamp(path string) (Stamp, error) {
	var f File
	folder, name := o.locate(path)
	err := unix.Fstatat(folder, name, &f.stat, 0)
	if err != nil {
		return Stamp{}, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return f.Stamp(), nil
}

// Stamp returns the stamp that the file had when it was opened.
func (f *File) Stamp() Stamp {
	return Stamp{f.stat.Size, f.stat.Mtim.Nano(), f.stat.Ctim.Nano(), f.stat.Ino}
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
		n, err := syscall.Pread(f.fd, p[total:], offset+int64(total))
		switch {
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
