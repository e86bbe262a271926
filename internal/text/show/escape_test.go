package show

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"
)

const awkward = "a\t\"é\\\r\n\x1b[2J\u009b\xff\u2028"

func TestTerminal(t *testing.T) {
	require.Equal(t, "a\t\"é\\\\x0d\\x0a\\x1b[2J\\xc2\\x9b\\xff\u2028", string(Terminal(nil, []byte(awkward))))
}

func TestField(t *testing.T) {
	require.Equal(t, `a\t"é\\\r\n\x1b[2J\xc2\x9b\xff`+"\u2028", string(Field(nil, []byte(awkward))))
}

func TestJSON(t *testing.T) {
	var got string
	require.NoError(t, json.Unmarshal(JSON(nil, []byte(awkward)), &got))
	require.Equal(t, string([]rune(awkward)), got)
}

func TestPrintableStopsAtEachOtherByte(t *testing.T) {
	for b := range 256 {
		for pos := range 11 {
			text := []byte("~ abcdefgh!")
			text[pos] = byte(b)
			want := pos
			if ' ' <= b && b <= '~' && b != '"' && b != '\\' {
				want = len(text)
			}
			require.Equal(t, want, printable(text), "%q", text)
		}
	}
}
