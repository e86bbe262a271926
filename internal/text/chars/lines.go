package chars

import "bytes"

// LineFeed ends a line. A carriage return just before it belongs to the line end too.
const LineFeed = '\n'

// InLineEnd reports whether r can be part of a line end.
func InLineEnd(r rune) bool { return r == LineFeed || r == '\r' }

// TrimEOL returns line without its final LF or CRLF.
func TrimEOL(line []byte) []byte {
	n := len(line)
	if n == 0 || line[n-1] != LineFeed {
		return line
	}
	if n > 1 && line[n-2] == '\r' {
		return line[:n-2]
	}
	return line[:n-1]
}

// LineStart returns the start of the line that holds text[pos].
func LineStart(text []byte, pos int) int {
	return bytes.LastIndexByte(text[:pos], LineFeed) + 1
}

// LineEnd returns the position after the line that holds text[pos], its LF included.
func LineEnd(text []byte, pos int) int {
	i := bytes.IndexByte(text[pos:], LineFeed)
	if i < 0 {
		return len(text)
	}
	return pos + i + 1
}

// CountLines returns the number of lines in text. The last needs no line end.
func CountLines(text []byte) int {
	n := bytes.Count(text, []byte{LineFeed})
	if len(text) > 0 && text[len(text)-1] != LineFeed {
		n++
	}
	return n
}

// ApplyToLines is Apply, but if that changes the text then its last line gets a line end.
// The last byte of every changed line then has a Source in the same line of text.
func (f Form) ApplyToLines(text []byte) (changed []byte, shifts Shifts) {
	changed, shifts = f.Apply(text)
	if shifts != nil && text[len(text)-1] != LineFeed {
		// After CRLF, a CR that ends the text is still text.
		changed = append(changed, "\r\n"...)
		shifts = append(shifts, shift{len(changed) - 1, len(text) - 1})
	}
	return changed, shifts
}
