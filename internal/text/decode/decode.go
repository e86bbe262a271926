// Package decode turns files as people save them into UTF-8. Every command reads
// text through it.
//
// Compression is recognised by its magic number and UTF-16 or UTF-32 by a byte-order
// mark. Any other encoding has to be named, since it cannot be told for sure.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
)

// Options say how to read.
type Options struct {
	Encoding string // the name of that of text without a byte-order mark; "" is UTF-8
	// PreferUTF8 is for a file that Encoding may not be meant for. If its start is UTF-8 beyond
	// ASCII, it is read as that.
	PreferUTF8 bool
	Strict     bool // refuse lines that are not valid text
	KeepPacked bool // do not unpack compressed input
	Held       bool // what is read stays in memory, so stop before that runs out
}

// A signature is the start of a kind of file. A '?' in it is any byte.
type signature[T any] struct {
	magic string
	kind  T
}

// identify returns the first signature that the input has. Peek gives its first n bytes,
// and is asked for no more than needed, so that a pipe is not kept waiting.
func identify[T any](known []signature[T], peek func(n int) []byte) (signature[T], bool) {
next:
	for _, s := range known {
		for i := range len(s.magic) {
			if head := peek(i + 1); len(head) <= i || head[i] != s.magic[i] && s.magic[i] != '?' {
				continue next
			}
		}
		return s, true
	}
	return signature[T]{}, false
}

// IsPacked reports whether a file that starts with head is compressed.
func IsPacked(head []byte) bool {
	_, packed := identify(packers, func(int) []byte { return head })
	return packed
}

// Plain reports whether a file that starts with head is UTF-8 as it stands, after a
// byte-order mark of the returned size.
func (o Options) Plain(head []byte) (mark int, ok bool) {
	if !o.KeepPacked && IsPacked(head) {
		return 0, false
	}
	if s, marked := identify(marks, func(int) []byte { return head }); marked {
		return len(s.magic), s.kind == nil
	}
	return 0, SameEncoding(o.Encoding, "")
}

// NewReader returns the text of r as UTF-8 without a byte-order mark, and the size of a
// UTF-8 mark that it left out.
func (o Options) NewReader(r io.Reader) (text io.Reader, mark int, err error) {
	text, s, err := o.sniff(r)
	if s.kind != nil {
		return s.kind.NewDecoder().Reader(text), 0, nil
	}
	return text, len(s.magic), err
}

// sniff unpacks r, and takes off its byte-order mark.
func (o Options) sniff(r io.Reader) (text io.Reader, s signature[encoding.Encoding], err error) {
	named, err := lookUp(o.Encoding)
	if err != nil {
		return nil, s, err
	}
	in := bufio.NewReaderSize(r, 1<<16)
	peek := func(n int) []byte {
		if err != nil {
			head, _ := in.Peek(in.Buffered())
			return head
		}
		var head []byte
		head, err = in.Peek(n)
		return head
	}
	if !o.KeepPacked {
		if s, packed := identify(packers, peek); packed {
			in, err = bufio.NewReader(&unpacker{packer: s.kind, packed: in}), nil
		}
	}
	s, marked := identify(marks, peek)
	if !marked && (!o.PreferUTF8 || !isWideUTF8(peek(in.Buffered()))) {
		s.kind = named
	}
	_, _ = in.Discard(len(s.magic)) // these bytes are in the buffer
	switch text = in; {
	case errors.Is(err, io.EOF): // a terminal would wait for a second end of input
		head, _ := in.Peek(in.Buffered())
		text = bytes.NewReader(head)
	case err != nil:
		return nil, signature[encoding.Encoding]{}, err
	}
	return text, s, nil
}

// BinaryWindow is how far into a file a NUL byte makes it binary.
const BinaryWindow = 64 << 10

// IsBinary reports whether text, which lies at offset, shows that its file is binary.
func IsBinary(text []byte, offset int64) bool {
	return offset < BinaryWindow && bytes.IndexByte(text[:min(len(text), int(BinaryWindow-offset))], 0) >= 0
}
