package doccount

import (
	"iter"
	"slices"
)

// The four rarest bytes are set aside. The first parts the documents. Where one of the four occurs it is
// written as the second and then two bits, in the third and fourth, so no match can start inside it.
const (
	separator = iota
	escape
	zero
	one
	reservedBytes
)

// reserve picks those bytes, and returns the size of the text and of its longest document.
func (x *Index) reserve(documents iter.Seq[[]byte]) (size, longest int) {
	var counts [256]int
	for document := range documents {
		for _, b := range document {
			counts[b]++
		}
		size += len(document) + 1
		longest = max(longest, len(document))
	}
	for b := range 256 {
		x.reserved = append(x.reserved, byte(b))
	}
	slices.SortStableFunc(x.reserved, func(a, b byte) int { return counts[a] - counts[b] })
	x.reserved = x.reserved[:reservedBytes]
	for _, b := range x.reserved {
		size += 2 * counts[b]
	}
	return size, longest
}

func (x *Index) encode(dst, s []byte) []byte {
	r := [reservedBytes]byte(x.reserved)
	for _, b := range s {
		if b == r[separator] || b == r[escape] || b == r[zero] || b == r[one] {
			i := slices.Index(x.reserved, b)
			dst = append(dst, r[escape], r[zero+i/2], r[zero+i%2])
		} else {
			dst = append(dst, b)
		}
	}
	return dst
}
