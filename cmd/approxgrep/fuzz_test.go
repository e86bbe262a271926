package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/testing/oracle"
)

// FuzzSearch checks that any pattern in any text, under any flags, gives valid JSON with as many records
// as -c counts, and that colour changes nothing else.
func FuzzSearch(f *testing.F) {
	f.Add("café", "a cafe\u0301\r\n\x1b[2Jcaf\xe9\n\"caffé\"", uint16(1))
	f.Add("ПРИВЕТ", "привет\nпревед", uint16(6))
	f.Add(`(?<exact>of+)ice\b (.)`, "the oﬃ-\r\nce\u00a0’s\n\n# of\u00ad\nfice e\u0301", uint16(0b11_01_0101))
	f.Fuzz(func(t *testing.T, pattern, text string, choice uint16) {
		args := []string{"-aj1", "--no-index", "-e", pattern}
		for _, flags := range [][]string{
			{"-0", "-1", "-2", "-3"},
			{"-F", "-E", "-Ei", "-i"},
			{"-a", "-U", "-z", "--records=^#"},
			{"-a", "--ignore-typography"},
			{"-a", "--ignore-accents"},
			{"-a", "-w", "-x", "--best-match"},
			{"-a", "--distance=damerau", "--distance=hamming", "--insert-cost=0"},
		} {
			args = append(args, flags[int(choice)%len(flags)])
			choice /= uint16(len(flags))
		}
		search := func(flags ...string) string {
			out, _, status := grep("\n"+text, slices.Concat(args, flags)...)
			if status == cli.Failure {
				t.Skip("the pattern is refused")
			}
			return out
		}
		objects := 0
		for line := range strings.Lines(search("--json")) {
			require.True(t, json.Valid([]byte(line)), "%q", line)
			objects++
		}
		var count int
		require.NoError(t, json.Unmarshal([]byte(search("-c")), &count))
		if slices.Contains(args[4:], "-U") { // a paragraph has an object for each stretch that matches
			require.LessOrEqual(t, count, objects)
			require.Equal(t, count == 0, objects == 0)
		} else {
			require.Equal(t, count, objects)
		}
		if !strings.Contains(text, "\x1b") {
			require.Equal(t, search("-nM9"), colors.ReplaceAllString(search("-nM9", "--color=always"), ""))
		}
	})
}

// FuzzRecords holds each kind of record to its model. A byte picks a character that the model knows.
func FuzzRecords(f *testing.F) {
	characters := strings.Split("a,b,e,f,i,я,1,-, ,\t,\n,\r,\x00,ａ,–,\u00a0,æ,ﬃ,\u00ad", ",")
	path := filepath.Join(f.TempDir(), "f")
	f.Add([]byte{1, 0, 7, 10, 8, 17, 0, 10, 10, 1, 16, 18, 11, 10, 3, 0, 12, 1}, 0)
	f.Add([]byte{7, 10, 8, 17}, -102) // two matches share the ligature
	f.Fuzz(func(t *testing.T, picks []byte, seed int) {
		var text strings.Builder
		for _, pick := range picks[:min(len(picks), 100)] {
			text.WriteString(characters[int(pick)%len(characters)])
		}
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("aefi -")
		require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
		randomRecordModel(s).check(t, s, "b"+s.Word(s.IntN(4))+"a", text.String(), path)
	})
}
