package memory

import "unsafe"

// These are the module's uses of unsafe, apart from the vector kernels and package quickstart.
// None copies anything.

// String returns the bytes as a string. They must not change while the string is in use.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Bytes returns the bytes of a string. They must not be changed.
func Bytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// SizeOf returns the bytes that one T takes, without what it points to.
func SizeOf[T any]() int64 {
	var value T
	return int64(unsafe.Sizeof(value))
}

// Address returns where p points, as a number. It serves to find alignments.
func Address[T any](p *T) uintptr { return uintptr(unsafe.Pointer(p)) }

// AsBytes returns the memory of some elements, which must hold no pointers.
func AsBytes[T any](s []T) []byte {
	first := (*byte)(unsafe.Pointer(unsafe.SliceData(s)))
	return unsafe.Slice(first, len(s)*int(SizeOf[T]()))
}

// FromBytes is the reverse of AsBytes. The bytes must be aligned for T. Those past the last whole
// element are left out.
func FromBytes[T any](b []byte) []T {
	n := len(b) / int(SizeOf[T]())
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b))), n)
}
