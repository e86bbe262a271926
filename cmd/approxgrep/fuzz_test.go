package main

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

// FuzzSearch checks that any pattern in any text gives valid JSON, with as many lines as -c counts.
func FuzzSearch(f *testing.F) {
	f.Add("café", "a cafe\u0301\r\n\x1b[2Jcaf\xe9\n\"caffé\"", uint8(1))
	f.Add("ПРИВЕТ", "привет\nпревед", uint8(6))
	f.Fuzz(func(t *testing.T, pattern, text string, choice uint8) {
		flags := strings.Fields("-a -i -w -x --ignore-accents --distance=damerau --distance=hamming --best-match")
		grep := func(mode string) []byte {
			var out bytes.Buffer
			errors := "-" + string('0'+choice%4)
			args := []string{"-aj1", "--no-index", mode, errors, flags[choice/4%8], flags[choice/32], "-e", pattern}
			std := cli.Streams{In: strings.NewReader("\n" + text), Out: &out, Err: io.Discard}
			if run(t.Context(), args, std) == cli.Failure {
				t.Skip("the pattern is refused")
			}
			return out.Bytes()
		}
		lines := 0
		for line := range bytes.Lines(grep("--json")) {
			require.True(t, json.Valid(line), "%q", line)
			lines++
		}
		var count int
		require.NoError(t, json.Unmarshal(grep("-c"), &count))
		require.Equal(t, lines, count)
	})
}
