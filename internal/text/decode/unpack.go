package decode

import (
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
)

type packer struct {
	name string
	open func(io.Reader) (io.Reader, error)
}

var (
	bzip2Packer = packer{"bzip2", func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }}
	zstdPacker  = packer{"zstd", openZstd}

	packers = []signature[packer]{
		{"\x1F\x8B\x08", packer{"gzip", openGzip}},
		{"\xFD7zXZ\x00", packer{"xz", openXZ}},
		{"\x28\xB5\x2F\xFD", zstdPacker},
		{"?\x2A\x4D\x18", zstdPacker}, // a skippable frame, which pzstd writes first
		{"BZh?1AY&SY", bzip2Packer},
		{"BZh?\x17\x72\x45\x38\x50\x90", bzip2Packer}, // an empty file
	}
)

// openZstd uses one goroutine, so that the decoder holds nothing that needs closing.
func openZstd(r io.Reader) (io.Reader, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
}

// openXZ allows any size of dictionary, as xz does. Only the part that is used takes memory.
func openXZ(r io.Reader) (io.Reader, error) { return xz.NewReader(r, math.MaxUint32) }

// An unpacker decompresses, and says in its errors what was being read.
type unpacker struct {
	packer
	packed, plain io.Reader
	done          int64
	err           error // not every decoder gives its error twice
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.plain == nil && u.err == nil {
		u.err = u.explain(u.start())
	}
	if u.err != nil {
		return 0, u.err
	}
	n, err = u.plain.Read(p)
	u.done += int64(n)
	u.err = u.explain(err)
	return n, u.err
}

func (u *unpacker) start() error {
	plain, err := u.open(u.packed)
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	if err == nil {
		u.plain = plain
	}
	return err
}

func (u *unpacker) explain(err error) error {
	switch {
	case err == nil, errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, xz.ErrBuf):
		return fmt.Errorf("the %s data is cut off after %d bytes of text", u.name, u.done)
	case errors.Is(err, errNoEndBlock):
		return fmt.Errorf("the %s data is cut off after %d bytes of text: %w", u.name, u.done, err)
	}
	return fmt.Errorf("cannot unpack %s data after %d bytes of text: %w", u.name, u.done, err)
}
