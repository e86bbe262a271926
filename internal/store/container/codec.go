package container

import (
	"slices"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
)

// A Codec saves or opens a structure. The structure names its parts once, in a function that
// takes a Codec, and that function serves both ways.
type Codec struct {
	prefix   string
	whole    bool
	missCost MissCost
	file     *File    // nil when saving
	entries  *[]entry // collected when saving
}

type entry struct {
	name    string
	section bool
	value   int64 // the number, or the section's size
	offset  int64
	data    []byte
}

// Opening reports whether the parts are being read.
func (c Codec) Opening() bool { return c.file != nil }

// OpeningWhole reports whether they are being read by a codec that Whole has returned.
func (c Codec) OpeningWhole() bool { return c.Opening() && c.whole }

// File returns the file being opened, or nil.
func (c Codec) File() *File { return c.file }

// In returns the codec for the parts of a part.
func (c Codec) In(name string) Codec {
	c.prefix += name + "."
	return c
}

// Whole returns a codec that reads every array at once, after which reads are fastest.
func (c Codec) Whole() Codec {
	c.whole = true
	return c
}

// WithMissCost returns a codec whose arrays have the given cost, instead of EagerMissCost.
func (c Codec) WithMissCost(cost MissCost) Codec {
	c.missCost = cost
	return c
}

// Require stops an opening if the parts read so far do not make sense.
func (c Codec) Require(ok bool, what string) {
	if !ok && c.Opening() {
		c.file.Fault(c.prefix + what)
	}
}

func (c Codec) find(name string, section bool) entry {
	e, found := c.file.entries[c.prefix+name]
	c.Require(found && e.section == section, name)
	return e
}

// Number declares a whole number from 0 to most.
func Number[N ~int | ~int64 | ~uint32 | ~uint8](c Codec, name string, n *N, most N) {
	if !c.Opening() {
		*c.entries = append(*c.entries, entry{name: c.prefix + name, value: int64(*n)})
		return
	}
	value := c.find(name, false).value
	c.Require(value >= 0 && value <= int64(most), name)
	*n = N(value)
}

// Text declares a string.
func Text(c Codec, name string, s *string) {
	data := []byte(*s)
	Slice(c, name, &data)
	if c.Opening() {
		*s = string(data)
	}
}

// Flag declares a truth value.
func Flag(c Codec, name string, b *bool) {
	n := 0
	if *b {
		n = 1
	}
	Number(c, name, &n, 1)
	if c.Opening() {
		*b = n == 1
	}
}

// Part declares an array that is read as it is needed. T must hold no pointers or padding.
func Part[T any](c Codec, name string, a *Array[T]) {
	if !c.Opening() {
		data := memory.AsBytes(a.All())
		e := entry{name: c.prefix + name, section: true, value: int64(len(data)), data: data}
		*c.entries = append(*c.entries, e)
		return
	}
	e := c.find(name, true)
	elementSize := memory.SizeOf[T]()
	c.Require(e.value%elementSize == 0, name)
	*a = Array[T]{
		n:        int(e.value / elementSize),
		section:  &section[T]{file: c.file, name: e.name, offset: e.offset, size: e.value},
		missCost: c.missCost,
	}
	if c.whole {
		a.all = a.All()
	}
}

// Slice declares an array that is read whole on opening. Its values come from the file unchecked:
// Require what they must be before using any as an index or a size.
func Slice[T any](c Codec, name string, s *[]T) {
	a := Of(*s)
	Part(c, name, &a)
	if c.Opening() {
		*s = a.All()
	}
}

// Strings declares a list of strings without NUL bytes.
func Strings(c Codec, name string, list *[]string) {
	var joined []byte
	for _, s := range *list {
		joined = append(joined, s...)
		joined = append(joined, 0)
	}
	Slice(c, name, &joined)
	if c.Opening() {
		pieces := strings.Split(string(joined), "\x00")
		*list = slices.Clip(pieces[:len(pieces)-1]) // nothing follows the last NUL
	}
}

// Size returns the bytes in the arrays of a structure.
func Size(parts func(Codec)) (bytes int64) {
	for _, e := range collect(parts) {
		bytes += int64(len(e.data))
	}
	return bytes
}

// FileSize returns the size of the file that Save would write.
func FileSize(parts func(Codec)) int64 { return fileSize(collect(parts)) }

func fileSize(entries []entry) int64 {
	bytes := int64(headerSize)
	for _, e := range entries {
		bytes += int64(len(e.name)) + entryOverhead + stored(int64(len(e.data)))
	}
	return bytes
}

func collect(parts func(Codec)) (entries []entry) {
	parts(Codec{entries: &entries})
	return entries
}
