// Package nodes is what the online trees share: an array for their nodes, the edges to each
// node's children, and a way to draw them.
package nodes

// This file stores the children of tree nodes, sorted by a byte. Up to four sit in
// the node itself, which is all of them for DNA and for most nodes of any text.

import (
	"bytes"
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
func (e *Edges) Only(key byte, child int32) { e.keys[0], e.to[0] = key, child }

func (e *Edges) spilled() bool { return e.to[0] == 0 && e.to[1] != 0 }

// A Store holds the children that do not fit in their nodes, in blocks of 8 to 256.
type Store struct {
	keys []byte
	to   []int32
	free [9][]int32 // the offsets of unused blocks, by the logarithm of their size
}

// All returns the keys and the children, which are valid until the next Set.
func (s *Store) All(e *Edges) ([]byte, []int32) {
	if e.spilled() {
		return s.keys[e.to[2]:][:e.to[1]], s.to[e.to[2]:][:e.to[1]]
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
		if i := bytes.IndexByte(s.keys[e.to[2]:][:e.to[1]], key); i >= 0 {
			return s.to[int(e.to[2])+i]
		}
		return 0
	}
	// Without branches, which DNA would defeat: find the first byte that equals key.
	x := (uint32(e.keys[0]) | uint32(e.keys[1])<<8 | uint32(e.keys[2])<<16 | uint32(e.keys[3])<<24) ^ uint32(key)*0x01010101
	if x = (x - 0x01010101) &^ x & 0x80808080; x != 0 {
		return e.to[bits.TrailingZeros32(x)/8%inline]
	}
	return 0
}

// Set adds a child, or replaces the one with that key.
func (s *Store) Set(e *Edges, key byte, child int32) {
	keys, to := s.All(e)
	i, n := 0, len(keys)
	for i < n && keys[i] < key {
		i++
	}
	if i < n && keys[i] == key {
		to[i] = child
		return
	}
	if n >= inline && n&(n-1) == 0 {
		keys, to = s.grow(e, keys, to)
	}
	if n >= inline {
		e.to[1]++
	}
	keys, to = keys[:n+1], to[:n+1]
	for ; n > i; n-- {
		keys[n], to[n] = keys[n-1], to[n-1]
	}
	keys[i], to[i] = key, child
}

// grow moves full edges to a block of twice their size.
func (s *Store) grow(e *Edges, keys []byte, to []int32) ([]byte, []int32) {
	n, class := len(keys), bits.Len(uint(len(keys)))
	offset := int32(len(s.keys))
	if free := s.free[class]; len(free) > 0 {
		offset, s.free[class] = free[len(free)-1], free[:len(free)-1]
	} else {
		s.keys, s.to = append(s.keys, make([]byte, 2*n)...), append(s.to, make([]int32, 2*n)...)
	}
	copy(s.keys[offset:], keys)
	copy(s.to[offset:], to)
	if e.spilled() {
		s.free[class-1] = append(s.free[class-1], e.to[2])
	}
	e.to = [inline]int32{0, int32(n), offset}
	return s.All(e)
}

// Size returns the bytes that the store takes.
func (s *Store) Size() int { return cap(s.keys) + 4*cap(s.to) }
