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
	// Encoding names that of text without a byte-order mark; "" is UTF-8. Of several, parted by commas,
	// a file is read in the first that fits it. A pipe cannot be read twice, so each of its lines is.
	Encoding string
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
	first := peek(1)
	if len(first) == 0 {
		return signature[T]{}, false
	}
	lead := first[0]
	for _, s := range known {
		mayMatch := s.magic[0] == lead || s.magic[0] == '?' // a search asks this of every file
		if mayMatch && startsWith(peek, s.magic) {
			return s, true
		}
	}
	return signature[T]{}, false
}

func startsWith(peek func(n int) []byte, magic string) bool {
	for i := range len(magic) {
		head := peek(i + 1)
		if len(head) <= i || head[i] != magic[i] && magic[i] != '?' {
			return false
		}
	}
	return true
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

// sniff unpacks r, and takes off its byte-order mark. It returns the mark, or else an empty one with
// the encoding of the options.
func (o Options) sniff(r io.Reader) (text io.Reader, s signature[encoding.Encoding], err error) {
	if file, ok := rereadable(r); ok {
		o = o.Fit(file)
	}
	named, err := lookUpAll(o.Encoding)
	if err != nil {
		return nil, s, err
	}
	in := &peeker{Reader: bufio.NewReaderSize(r, 1<<16)}
	if !o.KeepPacked {
		if s, packed := identify(packers, in.peek); packed {
			in = &peeker{Reader: bufio.NewReader(&unpacker{packer: s.kind, packed: in.Reader})}
		}
	}
	s, marked := identify(marks, in.peek)
	isKnown := marked || o.PreferUTF8 && isWideUTF8(in.peek(in.Buffered()))
	_, _ = in.Discard(len(s.magic)) // these bytes are in the buffer
	text, err = in.rest()
	switch {
	case err != nil:
		return nil, signature[encoding.Encoding]{}, err
	case isKnown:
	case len(named) > 1:
		text = &lineDecoder{lines: bufio.NewReader(text), encodings: named}
	default:
		s.kind = named[0]
	}
	return text, s, nil
}

// A peeker looks ahead, and reads no further once it has met the end or an error.
type peeker struct {
	*bufio.Reader
	err error
}

func (p *peeker) peek(n int) (head []byte) {
	if p.err != nil {
		head, _ = p.Peek(p.Buffered())
		return head
	}
	head, p.err = p.Peek(n)
	return head
}

// rest returns what has not been discarded.
func (p *peeker) rest() (io.Reader, error) {
	if errors.Is(p.err, io.EOF) { // a terminal would wait for a second end of input
		return bytes.NewReader(p.peek(0)), nil
	}
	return p.Reader, p.err
}

// BinaryWindow is how far into a file a NUL byte makes it binary.
const BinaryWindow = 64 << 10

// IsBinary reports whether text, which lies at offset, shows that its file is binary.
func IsBinary(text []byte, offset int64) bool {
	return offset < BinaryWindow && bytes.IndexByte(text[:min(len(text), int(BinaryWindow-offset))], 0) >= 0
}
