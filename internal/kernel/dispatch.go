package kernel

// Classify writes, for each class, the stream of the positions of text that hold
// one of its symbols. It gives up and returns false if text is not all ASCII.
// The length of text is a positive multiple of Block, up to Chunk.
func Classify(c *Classes, text []byte, out *[8]Stream) (ascii bool) {
	_ = out[0][len(text)/64-1]
	if level == Portable {
		return classifyPortable(c, text, out)
	}
	return classifyVector(c, text, out)
}

// Squeeze turns UTF-8 into one Symbol a character, marks in starts the bytes at
// which characters begin, and returns their number. It drops every continuation
// byte, stray ones too, and makes some symbol of an invalid lead byte.
// The last Lookahead bytes of text are context; the rest is as for Classify.
//
// With owners, a character that does not own its symbol becomes Other. Simple then
// promises that the text is valid from its third byte on. It is false for a few valid
// lead bytes too, those after which not every continuation is allowed.
func Squeeze(text []byte, owners *Owners, symbols *[Chunk + Lookahead]byte, starts *Stream) (n int, simple bool) {
	_ = starts[(len(text)-Lookahead)/64-1]
	if level == Portable {
		return squeezePortable(text, owners, symbols, starts)
	}
	return squeezeVector(text, owners, symbols, starts)
}
