package snapshot

import (
	"cmp"
	"io"
	"io/fs"
	"os"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/internal/text/decode"
)

// Admits reports whether a file that has been opened by a listed path may be read. Since the listing, the
// file or a folder above it may have become a link that leads elsewhere.
func (s *Snapshot) Admits(path string, opened *rawfile.File) bool {
	t, f := s.find(path)
	return f != nil && (opened.Stamp() == f.stamp || t.holds(f, opened))
}

// holds reports whether an open file is the regular one that is now at a file's place.
func (t *tree) holds(f *File, opened *rawfile.File) bool {
	if f.Named { // whoever named it may have meant a link
		info, err := os.Stat(f.Path)
		return err == nil && info.Mode().IsRegular()
	}
	root, err := os.OpenRoot(cmp.Or(t.path, ".")) // it follows no link that leads out
	if err != nil {
		return false
	}
	defer root.Close()
	info, err := root.Lstat(f.relative())
	return err == nil && info.Mode().IsRegular() && opened.Is(info)
}

// Open returns the text of a listed file, as a search reads it.
func (s *Snapshot) Open(path string) (io.ReadCloser, error) {
	t, f := s.find(path)
	if f == nil {
		return nil, fs.ErrNotExist
	}
	var buffer []byte
	in, err := source.Open(new(rawfile.Opener), path, s.Files.Decoder(f.Entry), decode.BinaryWindow, &buffer)
	if err != nil {
		return nil, err
	}
	text, _, err := in.Text()
	switch {
	case !t.holds(f, &in.File):
		err = fs.ErrNotExist
	case in.Binary && !s.Files.Binary:
		err = index.ErrBinary
	}
	if err != nil {
		in.Close()
		return nil, err
	}
	return openText{text, in.File}, nil
}

type openText struct {
	io.Reader
	file rawfile.File
}

func (o openText) Close() error {
	o.file.Close()
	return nil
}
