// Package source opens what a search or a build reads, and tells what it is: text as it stands, text
// that has to be unpacked or decoded, or no text.
package source

import (
	"io"
	"math"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/decode"
)

// Options say which files count, and how to read them.
type Options struct {
	walk.Options
	Binary   bool   // treat a file as text even with a NUL byte near its start
	Encoding string // as in decode.Options
	Unpack   bool   // unpack compressed files in folders too, and not only those that are named
}

// Check reports a malformed glob or an unknown encoding.
func (o *Options) Check() error {
	err := decode.CheckEncoding(o.Encoding)
	if err != nil {
		return err
	}
	return o.Options.Check()
}

// Decoder returns how to read a file.
func (o *Options) Decoder(entry walk.Entry) decode.Options {
	return decode.Options{Encoding: o.Encoding, KeepPacked: !entry.Named && !o.Unpack}
}

// A File is an open regular file, and what its first bytes say about it.
type File struct {
	rawfile.File
	Head   []byte
	Plain  bool // its bytes are the text, so any part can be read on its own
	Mark   int  // the size of its byte-order mark, if it is plain
	Binary bool // it is plain, and has a NUL byte near its start

	decoder decode.Options
}

// Open opens a regular file. The head, which lies in buffer, is all of a file of up to whole bytes,
// and otherwise enough to tell what it is.
func Open(opener *rawfile.Opener, path string, decoder decode.Options, whole int, buffer *[]byte) (File, error) {
	raw, err := opener.Open(path)
	if err != nil {
		return File{}, err
	}
	size := raw.Size()
	if size > int64(whole) {
		size = min(size, decode.BinaryWindow)
	}
	*buffer = slices.Grow((*buffer)[:0], max(int(size), whole+4096))
	n, err := raw.ReadAt((*buffer)[:size], 0)
	if decode.UnlessEOF(err) != nil {
		raw.Close()
		return File{}, err
	}
	if decoder.HasChoice() {
		onHeap := raw // copied here, so that other files cost no allocation
		decoder = decoder.Fit(&onHeap)
	}

	f := File{File: raw, Head: (*buffer)[:n], decoder: decoder}
	f.Mark, f.Plain = decoder.Plain(f.Head)
	f.Plain = f.Plain && size > 0 // the files of /proc claim a size of 0
	f.Binary = f.Plain && decode.IsBinary(f.Head, 0)
	return f, nil
}

// IsAllInHead reports whether Head[Mark:] is the file's whole text.
func (f *File) IsAllInHead() bool { return f.Plain && int64(len(f.Head)) == f.Size() }

// Text returns a reader of all the file's text, and the offset at which that starts.
func (f *File) Text() (text io.Reader, offset int64, err error) {
	onHeap := f.File // copied here, so that a file that is all in its head costs no allocation
	text, mark, err := f.decoder.NewReader(io.NewSectionReader(&onHeap, 0, math.MaxInt64))
	return text, int64(mark), err
}
