package documents

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A parquetSource reads a page at a time, of the columns that it needs.
type parquetSource struct {
	reader   *Reader
	file     *parquet.File
	unpacked *os.File // a temporary copy of what cannot be read at random

	leaves  []*parquet.Column // the text's, and then those of the names that the file has
	groups  []rowGroup        // of the stretch, still to be read
	columns []column          // of the first of those, once it is open
	row     int64             // the next one in it
	done    int64             // the bytes of the groups before it
}

type rowGroup struct {
	parquet.RowGroup
	chunks []format.ColumnChunk
	size   int64
}

// guard turns a panic into an error. The library does not check all that a damaged file can hold.
func guard(err *error) {
	cause := recover()
	if cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

func (r *Reader) startParquet() error {
	s := &parquetSource{reader: r}
	r.source = s
	file := r.in.file
	size := r.stretch.Size
	if !r.in.seekable {
		var err error
		size, err = s.unpack(r.in.text)
		if err != nil {
			return err
		}
		file = s.unpacked
	}
	err := s.open(file, size)
	if err != nil {
		s.groups = nil
		return fmt.Errorf("this Parquet file is cut off or damaged: %w", err)
	}
	return nil
}

func (s *parquetSource) unpack(text io.Reader) (size int64, err error) {
	s.unpacked, err = os.CreateTemp("", "approx-")
	if err != nil {
		return 0, fmt.Errorf("unpacking it needs a temporary file: %w", err)
	}
	_ = os.Remove(s.unpacked.Name()) // where an open file can go, no kill can leave it behind
	return io.Copy(s.unpacked, text)
}

func (s *parquetSource) open(file *os.File, size int64) (err error) {
	defer guard(&err)
	s.file, err = parquet.OpenFile(file, size,
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10))
	if err != nil {
		return err
	}
	s.chooseGroups()
	leaves := map[string]*parquet.Column{}
	addLeaves(leaves, s.file.Root(), "")
	opt := s.reader.opt
	if leaves[opt.Field] == nil {
		s.skipAll(leaves)
		return nil
	}
	for _, field := range slices.Concat([]string{opt.Field}, opt.Names) {
		if leaves[field] != nil {
			s.leaves = append(s.leaves, leaves[field])
		}
	}
	return nil
}

// chooseGroups takes the row groups whose middle is in the stretch, if they are laid end to end.
func (s *parquetSource) chooseGroups() {
	stretch := s.reader.stretch
	var start int64
	for i, group := range s.file.RowGroups() {
		chunks := s.file.Metadata().RowGroups[i].Columns
		var size int64
		for _, chunk := range chunks {
			size += min(max(chunk.MetaData.TotalCompressedSize, 0), s.file.Size())
		}
		middle := start + size/2
		if middle >= stretch.From && (middle < stretch.To || stretch.To == stretch.Size) {
			s.groups = append(s.groups, rowGroup{group, chunks, size})
		}
		start += size
	}
}

// addLeaves names the columns below one as the fields of JSON are named, without the levels that wrap a list.
func addLeaves(leaves map[string]*parquet.Column, column *parquet.Column, path string) {
	if column.Leaf() {
		leaves[strings.TrimPrefix(path, ".")] = column
		return
	}
	for _, child := range column.Columns() {
		wrapsList := child.Repeated() && len(child.Columns()) == 1 && (child.Name() == "list" || child.Name() == "bag")
		if wrapsList {
			addLeaves(leaves, child.Columns()[0], path)
		} else {
			addLeaves(leaves, child, path+"."+child.Name())
		}
	}
}

// skipAll notes that no row has the field.
func (s *parquetSource) skipAll(leaves map[string]*parquet.Column) {
	tally := &s.reader.Tally
	for path := range leaves {
		tally.addField(path)
	}
	for _, group := range s.groups {
		tally.Records += group.NumRows()
		tally.Lacking += group.NumRows()
	}
	s.groups = nil
}

func (s *parquetSource) next(b *Batch) bool {
	const rowCost = 128 // a Piece takes about so many bytes
	b.buffer = b.buffer[:0]
	for len(s.groups) > 0 && len(b.buffer)+rowCost*len(b.pieces) < s.reader.opt.BatchSize {
		rows := s.groups[0].NumRows()
		if s.row >= rows {
			s.endGroup()
			continue
		}
		s.row++
		number := s.reader.Tally.Records + s.row
		err := s.readRow(b, number)
		if err != nil {
			message := fmt.Sprintf("this row and the %d after it cannot be read: %v", rows-s.row, err)
			s.reader.Tally.addProblem(number, message)
			s.endGroup()
		}
	}
	return len(b.pieces) > 0 || len(s.groups) > 0 // the names of rows without text may have filled the batch
}

func (s *parquetSource) readRow(b *Batch, number int64) (err error) {
	defer guard(&err)
	if s.columns == nil {
		for _, leaf := range s.leaves {
			s.columns = append(s.columns, newColumn(s.file, s.groups[0], leaf))
		}
	}
	piece := Piece{Number: number}
	var hasText bool
	for i := range s.columns {
		// If the buffer moves, the pieces so far keep the old one.
		start := len(b.buffer)
		found, err := s.columns[i].appendRow(&b.buffer)
		switch {
		case err != nil:
			return err
		case i == 0:
			piece.Text = b.buffer[start:]
			hasText = found
		case len(piece.Name) == 0:
			piece.Name = b.buffer[start:]
		}
	}
	tally := &s.reader.Tally
	if !hasText {
		tally.addLacking(number)
		return nil
	}
	piece.Own = len(piece.Text)
	b.pieces = append(b.pieces, piece)
	tally.Documents++
	tally.Bytes += int64(piece.Own)
	tally.checkEncoding(piece.Text)
	return nil
}

func (s *parquetSource) endGroup() {
	s.closeColumns()
	s.reader.Tally.Records += s.groups[0].NumRows()
	s.done += s.groups[0].size
	s.groups = s.groups[1:]
	s.row = 0
}

func (s *parquetSource) closeColumns() {
	for i := range s.columns {
		s.columns[i].close()
	}
	s.columns = nil
}

func (s *parquetSource) progress() int64 {
	if s.row == 0 {
		return s.done
	}
	group := s.groups[0]
	return s.done + int64(float64(group.size)*float64(s.row)/float64(group.NumRows()))
}

func (s *parquetSource) close() {
	s.closeColumns()
	if s.unpacked != nil {
		_ = s.unpacked.Close()
		_ = os.Remove(s.unpacked.Name())
	}
}
