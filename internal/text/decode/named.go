package decode

import "golang.org/x/text/encoding"

// Named returns the encoding with a name, for a stream that is written as well as read.
// UTF-8, which "" stands for too, is nil.
func Named(name string) (encoding.Encoding, error) { return lookUp(name) }
