package decode

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A gzipReader reads the members of a gzip file one by one, so that it can tell how the file ends.
//
// Zeros after the last member are padding, which tapes and block devices leave. BGZF, the gzip of genomics,
// has a member for each 64 KiB, so a writer that is killed leaves valid gzip. That is why it ends with an
// empty member (section 4.1.2 of the SAM specification).
type gzipReader struct {
	packed  *bufio.Reader
	member  *gzip.Reader
	hasText bool // this member
	ended   bool // this member
}

func openGzip(r io.Reader) (io.Reader, error) {
	packed := bufio.NewReader(r)
	member, err := gzip.NewReader(packed)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipReader{packed: packed, member: member}, nil
}

// Read hands over a member's text before it looks for the next, which a pipe may be slow to bring.
func (g *gzipReader) Read(p []byte) (int, error) {
	for {
		if g.ended {
			err := g.nextMember()
			if err != nil {
				return 0, err
			}
		}
		n, err := g.member.Read(p)
		g.hasText = g.hasText || n > 0
		g.ended = errors.Is(err, io.EOF)
		if n > 0 || !g.ended {
			return n, UnlessEOF(err)
		}
	}
}

var errNoEndBlock = errors.New("it lacks the block that ends a BGZF file")

// nextMember returns io.EOF at a proper end of the file.
func (g *gzipReader) nextMember() error {
	next, err := g.packed.Peek(1)
	if err == nil && next[0] == 0 {
		err = skipPadding(g.packed)
	}
	if errors.Is(err, io.EOF) && g.hasText && isBGZF(g.member.Extra) {
		return errNoEndBlock
	}
	if err != nil {
		return err
	}
	err = g.member.Reset(g.packed)
	if err != nil {
		return err
	}
	g.member.Multistream(false)
	g.hasText = false
	g.ended = false
	return nil
}

// skipPadding returns io.EOF if only zeros are left. Zeros before more data are a hole in the file.
func skipPadding(packed *bufio.Reader) error {
	for {
		b, err := packed.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			return gzip.ErrHeader
		}
	}
}

// isBGZF looks for the subfield BC, of two bytes, in the extra field of a member's header.
func isBGZF(extra []byte) bool {
	for len(extra) >= 4 {
		if bytes.HasPrefix(extra, []byte("BC\x02\x00")) {
			return true
		}
		size := 4 + int(extra[2]) + int(extra[3])<<8
		extra = extra[min(size, len(extra)):]
	}
	return false
}
