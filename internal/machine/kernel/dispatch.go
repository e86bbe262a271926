package kernel

import (
	"math/bits"
	"unsafe"
)

// Classify writes, for each class, the stream of the positions of text that hold
// one of its symbols. It gives up and returns false if text is not all ASCII.
// The length of text is a positive multiple of Block, up to Chunk.
func (l Level) Classify(c *Classes, text []byte, out *[8]Stream) (ascii bool) {
	_ = out[0][len(text)/64-1]
	if l.Resolve() == Portable {
		return classifyPortable(c, text, out)
	}
	return classifyVector(l.Resolve(), c, text, out)
}

// Squeeze turns UTF-8 into one Symbol a character, marks in starts the bytes at
// which characters begin, and returns their number. It drops every continuation
// byte, stray ones too, and makes some symbol of an invalid lead byte.
// The last Lookahead bytes of text are context; the rest is as for Classify.
//
// With owners, a character that does not own its symbol becomes Other. Simple then
// promises that the text is valid from its third byte on. It is false for a few valid
// lead bytes too, those after which not every continuation is allowed.
func (l Level) Squeeze(text []byte, owners *Owners, symbols *Symbols, starts *Stream) (n int, simple bool) {
	_ = starts[(len(text)-Lookahead)/64-1]
	if l.Resolve() == Portable {
		return squeezePortable(text, owners, symbols, starts)
	}
	return squeezeVector(l.Resolve(), text, owners, symbols, starts)
}

// Prefetch starts to bring what p points to into the cache.
func Prefetch[T any](p *T) { prefetch((*byte)(unsafe.Pointer(p))) }

// PrefetchEach is Prefetch for the elements of s at some indices. It skips negative ones, and
// those past the end do no harm. The size of an element is a power of two.
//
// A prefetch waits for its address to be translated. In one tight loop, many of those waits overlap.
func PrefetchEach[T any](s []T, indices []int32) {
	if best == Portable || len(s) == 0 || len(indices) == 0 {
		return
	}
	shift := bits.TrailingZeros(uint(unsafe.Sizeof(s[0])))
	prefetchEach((*byte)(unsafe.Pointer(&s[0])), &indices[0], len(indices), uint(shift))
}
