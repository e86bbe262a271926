// Package documents reads the documents of JSON Lines, Parquet and text files, in bounded memory.
//
// A file is read in one or more stretches, which need know nothing of each other. So the numbers of lines,
// and the offsets in a text file, count from the start of the stretch. Its Tally says how many it had,
// and Origins adds those up afterwards.
package documents

import (
	"context"
	"errors"
	"os"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/text/decode"
)

// Options say what to read.
type Options struct {
	Field string   // of a record, which holds the text
	Names []string // the fields that may hold its name; the first that it has does
	Files corpus.Files

	BatchSize int // about the bytes in a Batch
	Overlap   int // see Piece
}

// AddTo adds what decides which documents there are to a fingerprint. The choice of files shows in the input.
func (o *Options) AddTo(f *share.Fingerprint) {
	f.Add(o.Field)
	f.Add(o.Files.Encoding)
	for _, name := range o.Names {
		f.Add(name)
	}
	if o.Files.Binary {
		f.Add("binary")
	}
}

// A File is an input.
type File struct {
	Path   string
	Size   int64
	Time   int64 // of its last change, in nanoseconds
	Named  bool  // it was given, not found in a folder
	Stream bool  // it can be read only once
	Err    error // why it cannot be read
}

// List returns the files at some paths and below them, in order.
//
// Data sets are just what people keep out of git, and caches of them are made of symbolic links.
// So it follows links, and reads no ignore files.
func (o *Options) List(ctx context.Context, paths []string) (files []File, err error) {
	walk := corpus.Options{Files: o.Files, Walk: corpus.Walk{Follow: true}}
	walk.NoIgnore = true
	for _, root := range paths {
		for path, err := range corpus.List(ctx, []string{root}, walk) {
			_, isOfFile := errors.AsType[*decode.FileError](err)
			if err != nil && !isOfFile {
				return nil, err
			}
			file := File{Path: path, Err: err}
			if err == nil {
				file = Stat(path)
			}
			file.Named = path == root
			files = append(files, file)
		}
	}
	return files, nil
}

// Stat describes the file at a path, as one that was given.
func Stat(path string) File {
	if path == decode.Stdin {
		return File{Path: path, Named: true, Stream: true}
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return File{Path: path, Named: true, Err: err}
	case !info.Mode().IsRegular():
		return File{Path: path, Named: true, Stream: true}
	}
	return File{Path: path, Named: true, Size: info.Size(), Time: info.ModTime().UnixNano()}
}

// A Stretch is the records of a file that start from one of its bytes up to another. In a text file it
// runs from the first cut after the one to the first after the other.
type Stretch struct {
	*File
	From, To int64
}

// Whole returns the stretch that is all of the file.
func (f *File) Whole() Stretch { return Stretch{File: f, To: f.Size} }

// Share returns a part's stretches of some files, and a fingerprint of all that the shares depend on.
// For the zero Part it returns all the files, and no fingerprint.
func (o *Options) Share(files []File, part share.Part) (stretches []Stretch, input string, err error) {
	if part.Of == 0 {
		for i := range files {
			stretches = append(stretches, files[i].Whole())
		}
		return stretches, "", nil
	}
	var f share.Fingerprint
	sizes := make([]int64, len(files))
	for i, file := range files {
		if file.Stream {
			return nil, "", decode.Blame(file.Path, errors.New("a pipe cannot be divided into parts; save it in a file"))
		}
		sizes[i] = file.Size
		f.Add(file.Path, file.Size, file.Time)
	}
	canCut := func(i int) bool {
		can := o.canCut(&files[i])
		if can {
			f.Add("cut", int64(i))
		}
		return can
	}
	for _, span := range part.Spans(sizes, canCut) {
		stretches = append(stretches, Stretch{File: &files[span.Input], From: span.Start, To: span.End})
	}
	return stretches, f.String(), nil
}

// canCut reports whether a file can be read from any place.
func (o *Options) canCut(file *File) bool {
	in, err := o.open(file)
	if err != nil {
		return false
	}
	defer in.close()
	return in.seekable && in.format != binary
}

// Size returns the bytes that some stretches take in their files.
func Size(stretches []Stretch) (bytes int64) {
	for _, s := range stretches {
		bytes += s.To - s.From
	}
	return bytes
}
