package main

// This file mirrors package kernel, whose tests fail if the two differ.

// Sizes and offsets in bytes.
const (
	streamShift = 11
	streamSize  = 1 << streamShift
	tileShift   = 8
	tileSize    = 1 << tileShift
	aboveOffset = tileSize // in Work
	carryOffset = aboveOffset + 65*tileSize
	cellsOffset = carryOffset + 32*64*128
	cellShift   = tileShift + 1 // a cell is a tile of where it is live, and then one that is shifted
)

// The offsets of the fields of run.
const (
	runStreams = 8 * iota
	runBreaks
	runHits
	runWork
	runClasses
	runWidth
	runErrors
	runTiles
)

// The offsets of the fields of Gate, and its size.
const (
	gateClass = iota
	gateMatch
	gateFirstError
	gateSecondError
	gateFree
	gateOut
	gateInitial
	gateSize
)

// The offsets of the fields of SpaceMarks, and its size.
const (
	spacesField = 8 * iota
	lineFeedsField
	hyphensField
	keepField
	breaksField
	marksSize
)

// Each kernel has one signature for all instruction sets.
const (
	classifySignature     = "func(table, text *byte, n int, out *uint64) bool"
	squeezeSignature      = "func(text *byte, n int, owners, symbols *byte, starts *uint64) (int, bool)"
	runSignature          = "func(r *byte) uint64"
	compareSignature      = "func(panel *uint64, groups int, query *uint64, words int, limit *uint64, out *uint64) int"
	findMarkSignature     = "func(text *byte, n int) int"
	markSpacesSignature   = "func(text *byte, n int, marks *uint64)"
	packSpacesSignature   = "func(text *byte, n int, marks *uint64, out *byte) int"
	prefetchSignature     = "func(p *byte)"
	prefetchEachSignature = "func(base *byte, indices *int32, n int, shift uint)"
)
