package genofile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// A vector starts with a byte that has its kind in the low four bits and its length in the high four. A
// length of 15 means that the true one follows, as a vector of one integer.
const (
	emptyKind = 0
	int8Kind  = 1
	int16Kind = 2
	int32Kind = 3
	floatKind = 5
	charKind  = 7

	longLength = 15
)

var kindSizes = [16]int{int8Kind: 1, int16Kind: 2, int32Kind: 4, floatKind: 4, charKind: 1}

// The two lowest values of each size of integer are no numbers.
const (
	missingInteger = math.MinInt32
	endOfVector    = math.MinInt32 + 1 // pads a vector that is shorter than the other samples'
)

// vectors are one or more vectors of one kind and length, in a row.
type vectors struct {
	kind   byte
	length int
	data   []byte
}

func (v vectors) areIntegers() bool { return v.kind >= int8Kind && v.kind <= int32Kind }

// integer returns an element of a vector, or missingInteger if there is no such number.
func (v vectors) integer(vector, i int) int64 {
	if i >= v.length {
		return missingInteger
	}
	at := vector*v.length + i
	var value, lowest int64
	switch v.kind {
	case int8Kind:
		value = int64(int8(v.data[at]))
		lowest = math.MinInt8
	case int16Kind:
		value = int64(int16(binary.LittleEndian.Uint16(v.data[2*at:])))
		lowest = math.MinInt16
	case int32Kind:
		return int64(int32(binary.LittleEndian.Uint32(v.data[4*at:])))
	default:
		return missingInteger
	}
	if value <= lowest+1 {
		return missingInteger + value - lowest
	}
	return value
}

func (v vectors) areZeros(vector int) bool {
	for i := range v.length {
		if value := v.integer(vector, i); value != 0 && value != endOfVector {
			return false
		}
	}
	return true
}

// text returns a vector of characters, without its padding.
func (v vectors) text(vector int) []byte {
	if v.kind != charKind {
		return nil
	}
	return bytes.TrimRight(v.data[vector*v.length:][:v.length], "\x00")
}

var errShortRecord = errors.New("it is too short for its values, so the file is damaged")

// A cursor reads the values of a record. After an error it returns empty ones.
type cursor struct {
	rest []byte
	err  error
}

func (c *cursor) take(size int64) []byte {
	if c.err == nil && (size < 0 || size > int64(len(c.rest))) {
		c.err = errShortRecord
	}
	if c.err != nil {
		return nil
	}
	data := c.rest[:size]
	c.rest = c.rest[size:]
	return data
}

// head reads the byte that starts a vector.
func (c *cursor) head() (kind byte, length int64) {
	head := c.take(1)
	if c.err != nil {
		return emptyKind, 0
	}
	return head[0] & 15, int64(head[0] >> 4)
}

func (c *cursor) body(kind byte, length int64, count int) vectors {
	if kindSizes[kind] == 0 {
		if length != 0 && c.err == nil {
			c.err = fmt.Errorf("a value has the unknown type %d", kind)
		}
		return vectors{}
	}
	data := c.take(length * int64(count) * int64(kindSizes[kind]))
	if c.err != nil {
		return vectors{}
	}
	return vectors{kind, int(length), data}
}

// integer reads a vector of one integer.
func (c *cursor) integer() int64 {
	kind, length := c.head()
	return c.body(kind, length, 1).integer(0, 0)
}

// vectors reads a type, and so many vectors of it.
func (c *cursor) vectors(count int) vectors {
	kind, length := c.head()
	if length == longLength {
		length = c.integer()
	}
	return c.body(kind, length, count)
}
