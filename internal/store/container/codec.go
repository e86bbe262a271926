package container

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"
)

// A Codec saves or opens a structure. The structure names its parts once, in a function that
// takes a Codec, and that function serves both ways.
type Codec struct {
	prefix  string
	whole   bool
	file    *File    // nil when saving
	entries *[]entry // collected when saving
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

// Require stops an opening if the parts read so far do not make sense.
func (c Codec) Require(ok bool, what string) {
	if !ok && c.Opening() {
		panic(fault{c.file.blame(fmt.Errorf("%w: bad %s%s", ErrDamaged, c.prefix, what))})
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
	if Slice(c, name, &data); c.Opening() {
		*s = string(data)
	}
}

// Flag declares a truth value.
func Flag(c Codec, name string, b *bool) {
	n := 0
	if *b {
		n = 1
	}
	if Number(c, name, &n, 1); c.Opening() {
		*b = n == 1
	}
}

// Part declares an array that is read as it is needed. T must hold no pointers or padding.
func Part[T any](c Codec, name string, a *Array[T]) {
	if !c.Opening() {
		data := asBytes(a.All())
		*c.entries = append(*c.entries, entry{name: c.prefix + name, section: true, value: int64(len(data)), data: data})
		return
	}
	e, size := c.find(name, true), int64(unsafe.Sizeof(*new(T)))
	c.Require(e.value%size == 0, name)
	*a = Array[T]{n: int(e.value / size), lazy: &lazy[T]{file: c.file, offset: e.offset, size: e.value}}
	if c.whole {
		*a = Of(a.All())
	}
}

// Slice declares an array that is read whole on opening.
func Slice[T any](c Codec, name string, s *[]T) {
	a := Of(*s)
	if Part(c, name, &a); c.Opening() {
		*s = a.All()
	}
}

// Strings declares a list of strings without NUL bytes.
func Strings(c Codec, name string, list *[]string) {
	var joined []byte
	for _, s := range *list {
		joined = append(append(joined, s...), 0)
	}
	if Slice(c, name, &joined); c.Opening() {
		*list = strings.Split(string(joined), "\x00")
		*list = slices.Clip((*list)[:len(*list)-1])
	}
}

func asBytes[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(s[0])))
}

// Size returns the bytes in the arrays of a structure.
func Size(parts func(Codec)) (bytes int64) {
	for _, e := range collect(parts) {
		bytes += int64(len(e.data))
	}
	return bytes
}

// FileSize returns the size of the file that Save would write.
func FileSize(parts func(Codec)) int64 {
	bytes := int64(headerSize)
	for _, e := range collect(parts) {
		bytes += int64(len(e.name)) + 10 + stored(int64(len(e.data)))
	}
	return bytes
}

func collect(parts func(Codec)) (entries []entry) {
	parts(Codec{entries: &entries})
	return entries
}
