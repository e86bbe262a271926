package index

import (
	"slices"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/passages/internal/documents"
)

// An address is that of a piece.
type address struct{ shard, page, piece int }

// A reader reads the pages of one tile and of its neighbours. It panics at damage, for container.File.Guard.
type reader struct {
	manifest *Manifest
	dir      string
	shards   map[int]*shard // those that are open

	buffer []uint64
	recent [4]recentPage // by their numbers
}

type recentPage struct {
	page
	shard  *shard
	number int
}

func (r *reader) close() {
	for _, s := range r.shards {
		_ = s.file.Close()
	}
	clear(r.shards)
}

func (r *reader) shard(number int) *shard {
	if r.shards[number] == nil {
		s, err := r.manifest.openShard(r.dir, number)
		if err != nil {
			container.Fail(err)
		}
		r.shards[number] = s
	}
	return r.shards[number]
}

// pieces returns those on the page of an address. They are valid until another page is read.
func (r *reader) pieces(at address) []Piece {
	s := r.shard(at.shard)
	slot := &r.recent[at.page%len(r.recent)]
	if slot.shard != s || slot.number != at.page {
		slot.shard = nil
		s.readPage(at.page, &r.buffer, &slot.page)
		slot.shard = s
		slot.number = at.page
	}
	return slot.pieces
}

func (r *reader) piece(at address) *Piece { return &r.pieces(at)[at.piece] }

// next returns the address after one. After the last its shard is one too many.
func (r *reader) next(at address) address {
	switch {
	case at.piece+1 < len(r.pieces(at)):
		return address{at.shard, at.page, at.piece + 1}
	case at.page+1 < int(r.manifest.Shards[at.shard].Pages):
		return address{at.shard, at.page + 1, 0}
	}
	return address{at.shard + 1, 0, 0}
}

// continuation returns the address of the piece in which a document goes on.
func (r *reader) continuation(at address) address {
	next := r.next(at)
	if next.shard == len(r.manifest.Shards) || !r.piece(next).Continues {
		r.shard(at.shard).file.Fault("end of a document")
	}
	return next
}

// predecessor returns the address of the piece that one continues.
func (r *reader) predecessor(at address) address {
	switch {
	case at.piece > 0:
		return address{at.shard, at.page, at.piece - 1}
	case at.page > 0:
		at.page--
	case at.shard > 0:
		at.shard--
		at.page = int(r.manifest.Shards[at.shard].Pages) - 1
	default:
		r.shard(at.shard).file.Fault("start of a document")
	}
	at.piece = len(r.pieces(at)) - 1
	return at
}

// appendFrom appends a piece's own text, and at least so many solid characters of what follows in its document.
func (r *reader) appendFrom(text []byte, at address, solids int) []byte {
	p := r.piece(at)
	if solids <= Overlap {
		return append(text, p.Text...)
	}
	text = append(text, p.Text[:p.Own]...)
	own := len(text)
	for p.goesOn() {
		at = r.continuation(at)
		p = r.piece(at)
		text = append(text, p.Text[:p.Own]...)
		if len(text)-own < solids {
			continue
		}
		end := documents.Ahead(text, own, solids)
		if end < len(text) {
			return text[:end]
		}
	}
	return text
}

// before returns at least so many solid characters of what comes before a piece in its document.
// It uses the memory of text.
func (r *reader) before(text []byte, at address, solids int) []byte {
	text = text[:0]
	for r.piece(at).Continues {
		at = r.predecessor(at)
		p := r.piece(at)
		text = slices.Insert(text, 0, p.Text[:p.Own]...)
		if len(text) < solids {
			continue
		}
		start := documents.Behind(text, len(text), solids)
		if start > 0 {
			return slices.Delete(text, 0, start)
		}
	}
	return text
}
