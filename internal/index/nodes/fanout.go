// Package nodes is what the online trees share: an array for their nodes, the edges to each
// node's children, and a way to draw them.
package nodes

// This file stores the children of tree nodes, sorted by a byte. Up to four sit in
// the node itself, which is all of them for DNA and for most nodes of any text.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const inline = 4

// Edges are one node's children. The zero value has none, and no child is 0.
type Edges struct {
	keys [inline]byte
	// Once there are too many, to is {0, count, offset into the Store}.
	to [inline]int32
}

// Branches reports whether there are two children or more.
func (e *Edges) Branches() bool { return e.to[1] != 0 }

// Only makes child the only one. There must not be several.
func (e *Edges) Only(key byte, child int32) {
	e.keys[0] = key
	e.to[0] = child
}

func (e *Edges) spilled() bool { return e.to[0] == 0 && e.to[1] != 0 }

// block returns where in the Store the children of spilled edges are.
func (e *Edges) block() (from, to int32) { return e.to[2], e.to[2] + e.to[1] }

// A Store holds the children that do not fit in their nodes, in blocks of 8 to 256.
type Store struct {
	keys []byte
	to   []int32
	free [9][]int32 // the offsets of unused blocks, by the logarithm of their size
}

// All returns the keys and the children, which are valid until the next Set.
func (s *Store) All(e *Edges) ([]byte, []int32) {
	if e.spilled() {
		from, to := e.block()
		return s.keys[from:to], s.to[from:to]
	}
	n := 0
	for n < inline && e.to[n] != 0 {
		n++
	}
	return e.keys[:n], e.to[:n]
}

// Get returns the child with a key, or 0.
func (s *Store) Get(e *Edges, key byte) int32 {
	if e.spilled() {
		from, to := e.block()
		i := bytes.IndexByte(s.keys[from:to], key)
		if i < 0 {
			return 0
		}
		return s.to[int(from)+i]
	}
	// Compare all four keys at once. A loop's branches would be mispredicted on DNA.
	const ones, highBits = 0x01010101, 0x80808080
	differences := binary.LittleEndian.Uint32(e.keys[:]) ^ uint32(key)*ones
	equal := (differences - ones) &^ differences & highBits // its lowest bit is in the first equal byte
	if equal == 0 {
		return 0
	}
	return e.to[bits.TrailingZeros32(equal)/8%inline]
}

// Set adds a child, or replaces the one with that key.
func (s *Store) Set(e *Edges, key byte, child int32) {
	keys, to := s.All(e)
	n := len(keys)
	i := 0
	for i < n && keys[i] < key {
		i++
	}
	if i < n && keys[i] == key {
		to[i] = child
		return
	}
	if n >= inline {
		isFull := n&(n-1) == 0
		if isFull {
			keys, to = s.grow(e, keys, to)
		}
		e.to[1]++
	}
	keys = keys[:n+1]
	to = to[:n+1]
	for j := n; j > i; j-- {
		keys[j] = keys[j-1]
		to[j] = to[j-1]
	}
	keys[i] = key
	to[i] = child
}

// allocate returns the offset of an unused block of 1<<class children.
func (s *Store) allocate(class int) int32 {
	free := s.free[class]
	if len(free) > 0 {
		s.free[class] = free[:len(free)-1]
		return free[len(free)-1]
	}
	offset := int32(len(s.keys))
	s.keys = append(s.keys, make([]byte, 1<<class)...)
	s.to = append(s.to, make([]int32, 1<<class)...)
	return offset
}

// grow moves full edges to a block of twice their size.
func (s *Store) grow(e *Edges, keys []byte, to []int32) ([]byte, []int32) {
	class := bits.Len(uint(len(keys)))
	offset := s.allocate(class)
	copy(s.keys[offset:], keys)
	copy(s.to[offset:], to)
	if e.spilled() {
		s.free[class-1] = append(s.free[class-1], e.to[2])
	}
	e.to = [inline]int32{0, int32(len(keys)), offset}
	return s.All(e)
}

// Size returns the bytes that the store takes.
func (s *Store) Size() int { return cap(s.keys) + 4*cap(s.to) }
