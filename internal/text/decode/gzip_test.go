package decode

import (
	"bytes"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/require"
)

func gzipMember(t *testing.T, text, extra string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Extra = []byte(extra)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestHowGzipEnds(t *testing.T) {
	t.Parallel()
	const blockSize = "BC\x02\x00\x1b\x00"
	plain := gzipMember(t, "a\n", "")
	block := gzipMember(t, "a\n", blockSize)
	end := gzipMember(t, "", blockSize)
	zeros := strings.Repeat("\x00", 5000)
	for name, c := range map[string]struct{ packed, text, err string }{
		"one zero":             {plain + "\x00", "a\n", ""},
		"padded":               {plain + plain + zeros, "a\na\n", ""},
		"a hole":               {plain + zeros + plain, "a\n", "cannot unpack gzip"},
		"other bytes":          {plain + "and some more text", "a\n", "cannot unpack gzip"},
		"BGZF":                 {block + block + end, "a\na\n", ""},
		"BGZF, joined":         {block + end + block + end + zeros, "a\na\n", ""},
		"BGZF, cut":            {block + block, "a\na\n", "cut off after 4 bytes of text: it lacks the block"},
		"BGZF, joined and cut": {block + end + block, "a\na\n", "lacks the block"},
		"BGZF, cut and padded": {block + zeros, "a\n", "lacks the block"},
		"BGZF, second field":   {gzipMember(t, "a\n", "XY\x01\x00z"+blockSize), "a\n", "lacks the block"},
		"another field":        {gzipMember(t, "a\n", "XY\x06\x00"+blockSize), "a\n", ""},
	} {
		text, err := readAll(Options{}, c.packed)
		require.Equal(t, c.text, text, name)
		if c.err == "" {
			require.NoError(t, err, name)
		} else {
			require.ErrorContains(t, err, c.err, name)
		}
	}
}
