package decode

import (
	"cmp"
	"io"
	"os"
	"slices"

	"golang.org/x/text/transform"

	"github.com/approx/approx/internal/machine/memory"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Open opens a file, or standard input for Stdin, without decoding it.
func Open(path string) (io.ReadCloser, error) {
	if path == Stdin {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path)
}

// Read calls use with the decoded text of a file. An error names the file.
func (o Options) Read(path string, use func(text io.Reader) error) error {
	file, err := Open(path)
	if err != nil {
		return Blame(path, err)
	}
	defer file.Close()
	text, _, err := o.NewReader(file)
	if o.Held {
		text = &heldReader{Reader: text}
	}
	if err == nil {
		err = use(text)
	}
	return Blame(path, err)
}

// A heldReader fails once what has been made of its text crowds the memory.
type heldReader struct {
	io.Reader
	growth    memory.Growth
	unchecked int
}

func (r *heldReader) Read(p []byte) (int, error) {
	if r.unchecked >= 1<<20 {
		err := r.growth.Check("reading it")
		if err != nil {
			return 0, err
		}
		r.unchecked = 0
	}
	n, err := r.Reader.Read(p)
	r.unchecked += n
	return n, err
}

// ReadAll returns the text of a file, for a job that needs perByte bytes of memory for each
// of its bytes. It refuses as soon as it is clear that they are not there.
func (o Options) ReadAll(path, job string, perByte int64) (all []byte, err error) {
	var size int64
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	err = o.Read(path, func(text io.Reader) error {
		for {
			if len(all) == cap(all) {
				size = max(size, int64(len(all)))
				err := memory.Check(job, size*perByte)
				if err != nil {
					return err
				}
				all = slices.Grow(all, max(int(size)-len(all), len(all)/4)+512)
			}
			n, err := text.Read(all[len(all):cap(all)])
			all = all[:len(all)+n]
			if err != nil {
				return UnlessEOF(err)
			}
		}
	})
	return all, err
}

// Rewrite copies a file to w with each block of lines changed by edit, which works in UTF-8.
// The copy has the file's encoding and byte-order mark, but is not compressed.
func (o Options) Rewrite(path string, w io.Writer, edit func(lines []byte) ([]byte, error)) (err error) {
	file, err := Open(path)
	if err != nil {
		return Blame(path, err)
	}
	defer file.Close()
	text, s, err := o.sniff(file)
	if err != nil {
		return Blame(path, err)
	}
	_, err = io.WriteString(w, s.magic)
	if err != nil {
		return err
	}
	if s.kind != nil {
		encoder := transform.NewWriter(w, s.kind.NewEncoder())
		defer func() { err = cmp.Or(err, encoder.Close()) }()
		text = s.kind.NewDecoder().Reader(text)
		w = encoder
	}
	blocks := Blocks{Text: text, Size: 1 << 16, Live: true}
	var buffer []byte
	for {
		block, err := blocks.Next(&buffer)
		err = cmp.Or(err, o.Check(block))
		if err != nil {
			return Blame(path, UnlessEOF(err))
		}
		edited, err := edit(block)
		if err != nil {
			return err
		}
		_, err = w.Write(edited)
		if err != nil {
			return err
		}
	}
}
