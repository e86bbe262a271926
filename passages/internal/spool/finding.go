package spool

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
)

// A Finding is the best match of a query, or of a window of it, in one piece of a document.
type Finding struct {
	Query int64 `json:"query"`
	// These three say which document it is, and the fourth is the offset of the piece.
	Part    int64 `json:"-"`
	Stretch int64 `json:"stretch"`
	Number  int64 `json:"number"`
	Piece   int64 `json:"piece"`

	QueryStart int64 `json:"query_start"`
	QueryEnd   int64 `json:"query_end"`
	Start      int64 `json:"start"`
	End        int64 `json:"end"`
	Errors     int64 `json:"errors"`

	Name     Text `json:"name,omitempty"`
	Text     Text `json:"text,omitempty"`     // as the document has it
	Compared Text `json:"compared,omitempty"` // as it was compared, if that differs
}

func (f *Finding) numbers() [10]*int64 {
	return [...]*int64{
		&f.Query, &f.Part, &f.Stretch, &f.Number, &f.Piece, &f.QueryStart, &f.QueryEnd, &f.Start, &f.End, &f.Errors,
	}
}

func (f *Finding) texts() [3]*Text { return [...]*Text{&f.Name, &f.Text, &f.Compared} }

func compare(a, b *Finding) int {
	if a.Query != b.Query {
		return cmp.Compare(a.Query, b.Query)
	}
	return cmp.Or(
		cmp.Compare(a.Part, b.Part),
		cmp.Compare(a.Stretch, b.Stretch),
		cmp.Compare(a.Number, b.Number),
		cmp.Compare(a.Piece, b.Piece),
		cmp.Compare(a.QueryStart, b.QueryStart),
		cmp.Compare(a.QueryEnd, b.QueryEnd),
	)
}

// size returns about the memory that a finding takes.
func (f *Finding) size() int { return 144 + len(f.Name) + len(f.Text) + len(f.Compared) }

func (f *Finding) append(dst []byte) []byte {
	for _, number := range f.numbers() {
		dst = binary.AppendVarint(dst, *number)
	}
	for _, text := range f.texts() {
		dst = binary.AppendUvarint(dst, uint64(len(*text)))
		dst = append(dst, *text...)
	}
	return dst
}

func (f *Finding) read(r *bufio.Reader) (err error) {
	for _, number := range f.numbers() {
		*number, err = binary.ReadVarint(r)
		if err != nil {
			return err
		}
	}
	for _, text := range f.texts() {
		size, err := binary.ReadUvarint(r)
		if err != nil {
			return err
		}
		data := make([]byte, size)
		_, err = io.ReadFull(r, data)
		if err != nil {
			return err
		}
		*text = Text(data)
	}
	return nil
}
