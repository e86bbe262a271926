// Package estimate counts the occurrences of any string in a text from a small sketch, without the text.
// Every answer comes with a range in which the true count lies.
//
// The text is rows, one a line, and no match crosses from one to the next. Patterns are bytes. The compact
// pruned suffix tree, the uniform-error index and the estimators follow Orlandi and Venturini (2016), and
// the thin suffix tree follows Willkomm, Schäler and Böhm (2021).
package estimate

import (
	"bytes"
	"math"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// A Kind is a structure that a sketch can be.
type Kind int

// The kinds.
const (
	// Compact is the compact pruned suffix tree. It is exact for patterns that occur at least as often as
	// its threshold l, knows that the others do not, and takes about (n/l) log(σl) bits.
	Compact Kind = iota
	// Uniform is the uniform-error index. Its range is always narrower than l, in about twice the space.
	Uniform
	// Pruned is the plain pruned suffix tree, which stores its labels. It is cut by count or by depth.
	Pruned
	// Thin is the whole suffix tree of the text without its commonest letters. It never counts too few.
	// In its patterns a star matches anything within a row, and \* is a star.
	Thin
)

// String returns "cpst", "apx", "pst" or "thin".
func (k Kind) String() string {
	return map[Kind]string{Compact: "cpst", Uniform: "apx", Pruned: "pst", Thin: "thin"}[k]
}

// Options describe a sketch. The zero value is a compact tree with threshold 256.
type Options struct {
	Kind      Kind
	Threshold int
	Depth     int // for Pruned: if positive, keep all strings up to this length, in place of the common ones

	// Thin's map finds the Level commonest strings of Observe bytes, and removes the last Remove bytes of
	// each occurrence. 0 means 1 for the two lengths. It takes strings of letters first, and those with white
	// space last. At Level 0 nothing is removed, and the tree is several times as large as the text.
	Observe, Remove, Level int
	// Uncorrected makes Thin count all the strings that the map has made one, and not just the commonest,
	// and leaves out its true counts of strings up to four bytes. That is a little smaller, and less accurate.
	Uncorrected bool

	// Budget, if positive, asks for the most accurate Threshold, Depth or Level whose file has at most so many bytes.
	Budget int64
}

// An Estimate is a guess at a count, and a range that is sure. Low ≤ Count ≤ High.
type Estimate struct {
	Count     float64
	Low, High int
}

// A structure is what each kind has to offer.
type structure interface {
	estimate(s *Sketch, pattern []byte, method Method) Estimate
	parts(c container.Codec, s *Sketch)
}

// A Sketch is immutable and safe for concurrent use. The zero Sketch is one of no text.
type Sketch struct {
	opt       Options
	rows      int
	length    int           // without the line ends
	singles   succinct.Ints // the count of each byte
	structure structure
}

// Estimate returns the occurrences of a pattern, overlapping ones too. The empty pattern has none. It takes
// O(m) time if the sketch knows the count, and at most O(m²) if method has to guess it.
func (s *Sketch) Estimate(pattern string, method Method) Estimate {
	p := []byte(pattern)
	if s.structure == nil || len(p) == 0 || bytes.IndexByte(p, '\n') >= 0 {
		return Estimate{}
	}
	e := s.structure.estimate(s, p, method)
	e.Count = min(max(e.Count, float64(e.Low)), float64(e.High))
	return e
}

func exactly(n int) Estimate { return Estimate{float64(n), n, n} }

// rarest returns the count of a string's rarest byte.
func (s *Sketch) rarest(text []byte) int {
	least := s.length
	for _, b := range text {
		least = min(least, s.singles.At(int(b)))
	}
	return least
}

// Rows returns the number of lines in the text.
func (s *Sketch) Rows() int { return s.rows }

// Options returns how the sketch was built, with whatever a Budget has chosen.
func (s *Sketch) Options() Options { return s.opt }

// Size returns the bytes of the sketch's file.
func (s *Sketch) Size() int64 { return container.FileSize(s.parts) }

// Version 2 differs only in the correction of Thin. The other kinds are still saved as version 1, which
// every release opens.
var format = container.Format{Kind: "sketch", Version: 2}

// Save writes the sketch.
func (s *Sketch) Save(path string) error {
	saved := format
	if s.opt.Kind != Thin {
		saved.Version = 1
	}
	return container.Save(path, saved, s.parts)
}

// Open reads and checks all of a saved sketch.
func Open(path string) (*Sketch, error) {
	s := new(Sketch)
	f, err := container.Open(path, format, func(c container.Codec) { s.parts(c.Whole()) })
	if err != nil {
		return nil, err
	}
	return s, f.Close()
}

func (s *Sketch) parts(c container.Codec) {
	if s.structure == nil && !c.Opening() {
		s, _ = new(Text).Sketch(Options{}) // it cannot fail
	}
	container.Number(c, "structure", &s.opt.Kind, Thin)
	container.Number(c, "rows", &s.rows, math.MaxInt32)
	container.Number(c, "length", &s.length, math.MaxInt32)
	s.singles.Parts(c.In("bytes"))
	c.Require(s.singles.Len() == 256, "bytes")
	switch s.opt.Kind {
	case Thin:
		container.Number(c, "observe", &s.opt.Observe, maxObserve)
		container.Number(c, "remove", &s.opt.Remove, s.opt.Observe)
		container.Number(c, "level", &s.opt.Level, math.MaxInt32)
		container.Flag(c, "uncorrected", &s.opt.Uncorrected)
	case Pruned:
		container.Number(c, "depth", &s.opt.Depth, math.MaxInt32)
		fallthrough
	default:
		container.Number(c, "threshold", &s.opt.Threshold, math.MaxInt32)
	}
	if c.Opening() {
		s.structure = [...]structure{new(compact), new(uniform), new(pruned), new(thin)}[s.opt.Kind]
	}
	s.structure.parts(c.In(s.opt.Kind.String()), s)
}
