package decode

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"

	"github.com/approx/approx/internal/machine/memory"
)

// A Whole is all the text of a file, for a command that changes it and writes it back.
type Whole struct {
	Text   []byte // in UTF-8, without a byte-order mark
	Stored []byte // the file's own bytes

	mark     string
	encoding encoding.Encoding // nil for UTF-8
}

// ReadWhole reads a file for a job that needs perByte bytes of memory for each of its bytes.
// An error names the file.
func (o Options) ReadWhole(path, job string, perByte int64) (*Whole, error) {
	w, err := o.readWhole(path, job, perByte)
	return w, Blame(path, err)
}

func (o Options) readWhole(path, job string, perByte int64) (*Whole, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stored, err := io.ReadAll(&heldReader{Reader: file})
	if err != nil {
		return nil, err
	}
	if _, isFile := rereadable(file); isFile { // it is written back in the one encoding that fits it
		o = o.Fit(bytes.NewReader(stored))
	}
	text, s, err := o.sniff(bytes.NewReader(stored))
	if err != nil {
		return nil, err
	}
	if s.kind != nil {
		text = s.kind.NewDecoder().Reader(text)
	}
	w := &Whole{Stored: stored, mark: s.magic, encoding: s.kind}
	w.Text, err = io.ReadAll(&heldReader{Reader: text})
	if err != nil {
		return nil, err
	}
	if o.Check(w.Text) != nil {
		return w, o.EachLine(bytes.NewReader(w.Text), func(Line) bool { return true }) // it says which line
	}
	const small = 1 << 20 // not worth asking the system about
	if len(w.Text) < small {
		return w, nil
	}
	return w, memory.Check(job, int64(len(w.Text))*perByte)
}

// Encode returns text in the file's encoding, with its byte-order mark, but not compressed.
func (w *Whole) Encode(text []byte) ([]byte, error) {
	if w.encoding != nil {
		encoded, err := w.encoding.NewEncoder().Bytes(text)
		if err != nil {
			return nil, fmt.Errorf("the text cannot be written in the file's encoding: %w", err)
		}
		text = encoded
	}
	return append([]byte(w.mark), text...), nil
}

// CheckRoundTrip returns an error unless encoding the text gives back the file, byte for byte.
func (w *Whole) CheckRoundTrip() error {
	if IsPacked(w.Stored) {
		return errors.New("it is compressed; unpack it first")
	}
	again, err := w.Encode(w.Text)
	if err == nil && !bytes.Equal(again, w.Stored) {
		err = errors.New("writing it in its encoding would change other bytes too")
	}
	return err
}
