package documents

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/approx/approx/internal/machine/memory"
)

// A pageCheck reads the header of each page of a column just before the library does. That allocates whatever
// a header asks for, and a lack of memory is no panic that could be recovered.
type pageCheck struct {
	chunk  *io.SectionReader
	next   int64 // where in it the next header starts
	buffer *bufio.Reader
}

func newPageCheck(file io.ReaderAt, chunk *format.ColumnMetaData) *pageCheck {
	start := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	return &pageCheck{
		chunk:  io.NewSectionReader(file, start, chunk.TotalCompressedSize),
		buffer: bufio.NewReaderSize(nil, 512),
	}
}

// checkNext returns an error unless the next page of values fits in memory, and any dictionary before it.
func (p *pageCheck) checkNext() error {
	for p.next < p.chunk.Size() {
		header, err := p.readHeader()
		if err != nil {
			return err
		}
		err = memory.Check("its page of Parquet", memoryOfPage(&header))
		if err != nil || header.Type != format.DictionaryPage {
			return err
		}
	}
	return nil
}

var errPageHeader = errors.New("the header of its page is damaged")

// readHeader passes the next page.
func (p *pageCheck) readHeader() (header format.PageHeader, err error) {
	rest := &counter{Reader: io.NewSectionReader(p.chunk, p.next, p.chunk.Size()-p.next)}
	p.buffer.Reset(rest)
	err = thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(p.buffer)).Decode(&header)
	_, isOfFile := errors.AsType[*fs.PathError](err)
	if isOfFile {
		return header, err
	}
	headerSize := rest.bytes - int64(p.buffer.Buffered())
	p.next += headerSize + int64(header.CompressedPageSize)
	if err != nil || header.CompressedPageSize < 0 || p.next > p.chunk.Size() {
		return header, errPageHeader
	}
	return header, nil
}

// memoryOfPage returns about the most that reading one allocates: it is read, unpacked and decoded.
func memoryOfPage(header *format.PageHeader) int64 {
	const forEachByte, forEachValue = 2, 16
	values := max(
		header.DictionaryPageHeader.V.NumValues, header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues)
	return int64(header.CompressedPageSize) + forEachByte*int64(header.UncompressedPageSize) + forEachValue*int64(values)
}
