//go:build !unix

package rawfile

import (
	"io/fs"
	"os"
)

// A File is an open file.
type File struct {
	file *os.File
	info fs.FileInfo
}

// An Opener opens files. Close it afterwards.
type Opener struct{}

// Close releases what the opener holds. It may be used again.
func (*Opener) Close() {}

// Open opens a regular file for reading.
func (*Opener) Open(path string) (File, error) {
	file, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	f := File{file: file}
	f.info, err = file.Stat()
	if err != nil {
		f.Close()
		return File{}, err
	}
	return f, nil
}

// Stamp returns a file's stamp without opening it.
func (*Opener) Stamp(path string) (Stamp, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}, err
	}
	return (&File{info: info}).Stamp(), nil
}

// Stamp returns the stamp that the file had when it was opened.
func (f *File) Stamp() Stamp {
	modified := f.info.ModTime().UnixNano()
	return Stamp{Size: f.info.Size(), Modified: modified, Changed: modified}
}

// Size returns the size that the file had when it was opened.
func (f *File) Size() int64 { return f.info.Size() }

// Is reports whether info describes this file.
func (f *File) Is(info fs.FileInfo) bool { return os.SameFile(f.info, info) }

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(p []byte, offset int64) (int, error) { return f.file.ReadAt(p, offset) }

// Close releases the file. Nothing was written, so nothing can be lost.
func (f *File) Close() { _ = f.file.Close() }
