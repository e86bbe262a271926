package index

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/finder"
	"github.com/approx/approx/passages/internal/spool"
)

// A Search is one of an index. The stretches of its findings are places in Manifest.Tallies.
type Search struct {
	Dir      string
	Manifest *Manifest
	Finder   *finder.Finder
	Findings *spool.Spool
	Part     share.Part
	Threads  int
	Progress func(done, total int64)
	// ScanStart is the nanoseconds that a scan is taken to cost for each tile, beyond its text.
	// Tests force an engine with it.
	ScanStart float64

	stretches map[int64]int     // by key
	probes    map[int64][]probe // by the rows of a shard, and then by pattern
	scanCost  float64           // for each byte
	idle      chan *worker      // one for each thread

	hasScanned atomic.Bool // the first scan builds the finder's filters, which later ones share
}

type tile struct {
	shard, number int
	pages         int
	bytes         int64 // about
}

// Run searches the part's share of the tiles. With nothing to look for, it only opens the shards.
func (s *Search) Run(ctx context.Context) error {
	if len(s.Finder.Patterns) == 0 {
		return s.Manifest.CheckShards(s.Dir)
	}
	s.prepare()
	tiles, total := s.tiles()
	type outcome struct {
		bytes int64
		err   error
	}
	var done int64
	work := func(t tile) outcome { return outcome{t.bytes, s.searchTile(t)} }
	for o := range parallel.Map(s.Threads, slices.Values(tiles), work) {
		err := cmp.Or(o.err, ctx.Err())
		if err != nil {
			return err
		}
		done += o.bytes
		s.Progress(done, total)
	}
	return nil
}

func (s *Search) prepare() {
	s.stretches = make(map[int64]int, len(s.Manifest.Entries))
	for i, entry := range s.Manifest.Entries {
		s.stretches[entry.Key] = i
	}
	s.probes = map[int64][]probe{}
	for _, info := range s.Manifest.Shards {
		if s.probes[info.Rows] != nil {
			continue
		}
		for i := range s.Finder.Patterns {
			s.probes[info.Rows] = append(s.probes[info.Rows], newProbe(&s.Finder.Patterns[i], int(info.Rows)))
		}
	}
	s.scanCost = s.Finder.ScanCost() + unpackCost
	s.idle = make(chan *worker, s.Threads)
	for range s.Threads {
		pages := reader{manifest: s.Manifest, dir: s.Dir, shards: map[int]*shard{}}
		s.idle <- &worker{Search: s, reader: pages, finder: s.Finder.NewWorker(s.Findings)}
	}
}

// tiles returns those of the part, and their bytes.
func (s *Search) tiles() (own []tile, bytes int64) {
	var all []tile
	var sizes []int64
	for shard, info := range s.Manifest.Shards {
		for first := int64(0); first < info.Pages; first += TilePages {
			pages := min(info.Pages-first, TilePages)
			all = append(all, tile{shard, int(first / TilePages), int(pages), info.Bytes / info.Pages * pages})
			sizes = append(sizes, pages)
		}
	}
	for _, span := range s.Part.Spans(sizes, func(int) bool { return false }) {
		own = append(own, all[span.Input])
		bytes += all[span.Input].bytes
	}
	return own, bytes
}

// A worker searches one tile at a time.
type worker struct {
	*Search
	reader
	finder *finder.Worker

	matrix     matrix
	candidates [TilePages][]int // the patterns that each page may have
	text       []byte
	name       []byte
}

func (s *Search) searchTile(t tile) (err error) {
	w := <-s.idle
	defer func() { s.idle <- w }()
	defer w.close()
	defer (*container.File)(nil).Guard(&err)
	if w.filter(t) {
		err = w.checkCandidates(t)
	} else {
		s.hasScanned.Store(true)
		err = w.scan(t)
	}
	return cmp.Or(err, w.finder.Flush())
}

// Costs in nanoseconds of one core.
const (
	unpackCost = 4.0 // of reading, unpacking and flowing a byte
	checkCost  = 4.0 // of checking a byte for one pattern
	gramCost   = 3.0 // of testing all the pages of a tile for one gram

	firstScanCost = 30e3 // of building a scan's filters, for each pattern
)

// filter finds the candidates, unless it shows that a scan would be faster.
func (w *worker) filter(t tile) (ok bool) {
	for page := range w.candidates {
		w.candidates[page] = w.candidates[page][:0]
	}
	var all pageSet
	w.matrix, all = w.shard(t.shard).readMatrix(t.number, &w.buffer, w.matrix)
	probes := w.probes[w.Manifest.Shards[t.shard].Rows]
	pageSize := float64(t.bytes) / float64(t.pages)
	budget := w.ScanStart + w.scanCost*float64(t.bytes)
	if !w.hasScanned.Load() {
		budget += firstScanCost * float64(len(probes))
	}
	var cost float64
	for pattern := range probes {
		p := &probes[pattern]
		cost += gramCost * float64(p.grams())
		for word, pages := range w.matrix.candidates(p, &all) {
			for ; pages != 0; pages &= pages - 1 {
				list := &w.candidates[64*word+bits.TrailingZeros64(pages)]
				if len(*list) == 0 {
					cost += unpackCost * pageSize
				}
				cost += checkCost * (pageSize + 2*float64(p.reach))
				*list = append(*list, pattern)
			}
		}
		// It gives up early if the first patterns have had far more than their share.
		allowed := budget * min(0.5+float64(pattern+1)/float64(len(probes)), 1)
		if cost > allowed {
			return false
		}
	}
	return true
}

func (w *worker) checkCandidates(t tile) error {
	probes := w.probes[w.Manifest.Shards[t.shard].Rows]
	for page, patterns := range w.candidates[:t.pages] {
		if len(patterns) == 0 {
			continue
		}
		reach := 0
		for _, pattern := range patterns {
			reach = max(reach, probes[pattern].reach)
		}
		at := address{shard: t.shard, page: t.number*TilePages + page}
		for at.piece = range w.pieces(at) {
			err := w.check(at, patterns, reach)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// check looks for some patterns in a piece, and within so many characters of it.
func (w *worker) check(at address, patterns []int, reach int) error {
	piece, stretch, isLive := w.start(at)
	if !isLive {
		return nil
	}
	proposed := piece.Offset
	if reach > 0 {
		w.text = w.before(w.text, at, reach)
		piece.Offset -= int64(chars.Count(w.text))
		w.text = w.appendFrom(w.text, at, reach)
		piece.Text = w.text
	}
	return w.finder.SearchFor(patterns, stretch, &piece, proposed)
}

// start returns the piece at an address, with a name that stays valid when other pages are read.
func (w *worker) start(at address) (piece documents.Piece, stretch int, isLive bool) {
	p := w.piece(at)
	piece = p.Piece
	w.name = append(w.name[:0], p.Name...)
	piece.Name = w.name
	stretch, isLive = w.stretches[p.Key]
	return piece, stretch, isLive
}

// scan searches all of a tile for all patterns. It joins the pieces of a long document into larger ones.
func (w *worker) scan(t tile) error {
	size := max(64<<10, 8*w.Finder.Overlap)
	isInTile := func(at address) bool { return at.shard == t.shard && at.page/TilePages == t.number }
	for at := (address{shard: t.shard, page: t.number * TilePages}); isInTile(at); at = w.next(at) {
		piece, stretch, isLive := w.start(at)
		if !isLive {
			continue
		}
		w.text = w.text[:0]
		for p := w.piece(at); p.goesOn() && len(w.text) < size && isInTile(w.next(at)); p = w.piece(at) {
			w.text = append(w.text, p.Text[:p.Own]...)
			at = w.continuation(at)
		}
		w.text = w.appendFrom(w.text, at, w.Finder.Overlap)
		piece.Text = w.text
		err := w.finder.Search(stretch, &piece)
		if err != nil {
			return err
		}
	}
	return nil
}
