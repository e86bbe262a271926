package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// typeset now and then breaks a text's lines and words, and sets some of its characters as a printer would.
func typeset(s *oracle.Source, text string) string {
	if s.OneIn(3) {
		return text
	}
	fancy := map[string]string{"a": "ａ", "-": "–", " ": "\u00a0", "O": "Ø", "e": "æ", "f": "ﬃ"}
	var b strings.Builder
	for _, c := range oracle.Split(text) {
		if s.OneIn(12) {
			b.WriteString(oracle.Pick(s, "-\n", "-\r\n  ", "\u00ad\n", "\u00ad", "\n", " \n\t", "  ", "\n\n", "\n \r\n", "- \n"))
		}
		if fancy[c] != "" && s.OneIn(10) {
			c = fancy[c]
		}
		b.WriteString(c)
	}
	return b.String()
}

// A placed is a character as it is compared, and the bytes of the file that it stands for.
type placed struct {
	char       string
	start, end int
}

// A recordModel is the search of records, written from its definition.
type recordModel struct {
	kind       string // -U, -z, --records=^b, or -F for lines
	typography bool
}

func isSpace(c string) bool { return strings.Trim(c, " \t\n\v\f\r") == "" }

// split returns the start and end of each record.
func (m recordModel) split(text string) (records [][2]int) {
	terminator := map[bool]string{false: "\n", true: "\x00"}[m.kind == "-z"]
	offset := 0
	for _, line := range strings.SplitAfter(text, terminator) {
		start := offset
		offset += len(line)
		last := len(records) - 1
		follows := last >= 0 && records[last][1] == start
		switch {
		case line == "", m.kind == "-U" && isSpace(line):
		case follows && (m.kind == "-U" || m.kind == "--records=^b" && line[0] != 'b'):
			records[last][1] = offset
		default:
			records = append(records, [2]int{start, offset})
		}
	}
	return records
}

var (
	plainForms = map[string]string{"ａ": "a", "–": "-", "\u00a0": " ", "æ": "ae", "ﬃ": "ffi", "\u00ad": "", "—": "-"}
	brokenWord = regexp.MustCompile(`^[\pL\pM][-\x{ad}]\r?\n[\s\v]*\pL`)
)

// compared returns the characters of a record.
func (m recordModel) compared(text string, record [2]int) (all []placed) {
	flowed := m.kind == "-U" || m.kind == "--records=^b"
	raw := text[record[0]:record[1]]
	switch m.kind {
	case "-z":
		raw = strings.TrimSuffix(raw, "\x00")
	case "-F":
		raw = oracle.Text(raw)
	}
	offset := record[0]
	characters := oracle.Split(raw)
	for i, c := range characters {
		plain, changes := plainForms[c]
		breaksWord := flowed && c == "\u00ad" && i > 0 && brokenWord.MatchString(strings.Join(characters[i-1:], ""))
		if !changes || !m.typography || breaksWord {
			plain = c
		}
		for _, part := range oracle.Split(plain) {
			all = append(all, placed{part, offset, offset + len(c)})
		}
		offset += len(c)
	}
	if flowed {
		return flow(all)
	}
	return all
}

func joined(all []placed) (text string) {
	for _, p := range all {
		text += p.char
	}
	return text
}

func flow(all []placed) (flowed []placed) {
	for i := 0; i < len(all); i++ {
		isHyphen := all[i].char == "-" || all[i].char == "\u00ad"
		vanishes := isHyphen && i > 0 && brokenWord.MatchString(joined(all[i-1:]))
		if !vanishes && !isSpace(all[i].char) {
			flowed = append(flowed, all[i])
			continue
		}
		first := i
		for i+1 < len(all) && isSpace(all[i+1].char) {
			i++
		}
		if !vanishes && first > 0 && i+1 < len(all) {
			flowed = append(flowed, placed{" ", all[first].start, all[i].end})
		}
	}
	return flowed
}

// ink returns the offsets of the bytes of a stretch of text that are no white space.
func ink(text string, start, end int) (offsets []int) {
	for i := start; i < end; i++ {
		if !isSpace(text[i : i+1]) {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

// search returns the records that match, the others, and the ink of all matches.
func (m recordModel) search(text, pattern string, k int, rules oracle.Rules) (matching, others [][2]int, inked []int) {
	for _, record := range m.split(text) {
		all := m.compared(text, record)
		if rules.Cost(pattern, joined(all)) > k {
			others = append(others, record)
			continue
		}
		matching = append(matching, record)
		for _, match := range rules.Matches([]string{pattern}, []int{k}, joined(all)) {
			first := len(oracle.Split(joined(all)[:match.Start]))
			last := len(oracle.Split(joined(all)[:match.End])) - 1
			inked = append(inked, ink(text, all[first].start, all[last].end)...)
		}
	}
	slices.Sort(inked) // two matches can share a ligature
	return matching, others, slices.Compact(inked)
}

// inkOfJSON checks each object's text and line number, and returns the ink of its matches.
func inkOfJSON(t *testing.T, output, text, lineEnd string) (inked []int) {
	for line := range strings.Lines(output) {
		var object struct {
			Number, Offset int
			Text           string
			Matches        []struct{ Start, End int }
		}
		require.NoError(t, json.Unmarshal([]byte(line), &object))
		require.True(t, strings.HasPrefix(text[object.Offset:], object.Text))
		require.Equal(t, 1+strings.Count(text[:object.Offset], lineEnd), object.Number)
		for _, match := range object.Matches {
			require.LessOrEqual(t, match.End, len(object.Text))
			inked = append(inked, ink(text, object.Offset+match.Start, object.Offset+match.End)...)
		}
	}
	return inked
}

// printed returns what is printed for whole records.
func printed(text string, records [][2]int, lineEnd string) (output string) {
	for _, r := range records {
		output += strings.TrimSuffix(text[r[0]:r[1]], lineEnd) + lineEnd
	}
	return output
}

var colors = regexp.MustCompile("\x1b\\[[0-9;]*m")

func randomRecordModel(s *oracle.Source) recordModel {
	return recordModel{kind: oracle.Pick(s, "-U", "-U", "-U", "-z", "--records=^b", "-F"), typography: s.OneIn(3)}
}

// check searches text, which the file at path holds too, with random flags. It returns how many records match.
func (m recordModel) check(t *testing.T, s *oracle.Source, word, text, path string) int {
	lineEnd := "\n"
	if m.kind == "-z" {
		lineEnd = "\x00"
	}
	k := s.IntN(3)
	anchor := oracle.Pick(s, "-F", "-F", "-w", "-x")
	rules := oracle.Weighted("edit", 1, 1, 1)
	rules.Word = anchor == "-w"
	rules.Line = anchor == "-x"
	matching, others, inked := m.search(text, joined(m.compared(word, [2]int{0, len(word)})), k, rules)

	sizes := randomSizes(s)
	args := []string{"-a", m.kind, anchor, fmt.Sprint("-k", k), fmt.Sprint("-j", 1+s.IntN(3))}
	args = append(args, word, oracle.Pick(s, path, "-"))
	if m.typography {
		args = append(args, "--ignore-typography")
	}
	about := fmt.Sprintf("%q in %q", args, text)
	search := func(flags ...string) string {
		out, messages, _ := grepWith(sizes, text, slices.Concat(args, flags)...)
		require.Empty(t, messages, about)
		return out
	}
	require.Equal(t, fmt.Sprintln(len(matching)), search("-c"), about)
	require.Equal(t, fmt.Sprintln(len(others)), search("-cv"), about)
	require.Equal(t, printed(text, others, lineEnd), search("-v"), about)
	require.Equal(t, inked, inkOfJSON(t, search("--json"), text, lineEnd), about)
	require.Equal(t, search("-nbC1"), colors.ReplaceAllString(search("-nbC1", "--color=always"), ""), about)
	if m.kind != "-U" {
		require.Equal(t, printed(text, matching, lineEnd), search(), about)
	}
	return len(matching)
}

func TestRecordsAgainstModel(t *testing.T) {
	t.Chdir(t.TempDir())
	matched := 0
	seeds := oracle.Scale(80, 1500)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "abef ", "abcdefgh  -", "abбвг  1—"))
		m := randomRecordModel(s)
		word := "b" + s.Word(2+s.IntN(8)) + "a"
		text := strings.ToValidUTF8(typeset(s, s.Text(oracle.Pick(s, 30, 300), 6, []string{word}, 1)), "")
		if m.kind == "-z" {
			text = strings.ReplaceAll(text, "\n\n", "\x00")
		}
		require.NoError(t, os.WriteFile("f", []byte(text), 0o600))
		matched += m.check(t, s, word, text, "f")
	}
	require.Greater(t, matched, seeds)
}

// However small the windows on a long paragraph are, the same lines must come out.
func TestWindowsAgainstWholeParagraphs(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range oracle.Scale(40, 500) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abcdefghijklmnopé  ")
		word := "x" + s.Word(5+s.IntN(6)) + "y"
		text := typeset(s, s.Text(2000, 20, []string{word}, 1))
		text = regexp.MustCompile(`\n\s*\n`).ReplaceAllStringFunc(text, func(blank string) string {
			return oracle.Pick(s, blank, "\n", "\n", "\n", "\n", "\n", "\n", "\n", "\n", "\n")
		})
		require.NoError(t, os.WriteFile("f", []byte(text), 0o600))
		args := []string{
			"-Unb", word, oracle.Pick(s, "f", "-"), fmt.Sprint("-j", 1+s.IntN(3)),
			oracle.Pick(s, "-F", "-c", "-cv", "-v", "-C2", "-m2", "-l", "--best-match"),
			oracle.Pick(s, "-k1", "-k2"),
			oracle.Pick(s, "-F", "-w", "-m1", "--ignore-typography"),
		}
		want, _, _ := grep(text, args...)
		sizes := randomSizes(s)
		sizes.Block = 1 + s.IntN(60)
		sizes.Window = 1
		sizes.Margin = 30
		got, messages, _ := grepWith(sizes, text, args...)
		require.Empty(t, messages)
		require.Equal(t, want, got, "seed %d: %q", seed, args)
	}
}

// A long line is counted in windows, which must part no character from its accent.
func TestWindowsAgainstWholeLines(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := range oracle.Scale(40, 500) {
		s := oracle.NewSource(seed)
		s.Alphabet = append(oracle.Split("abe\u0301\u00adя \r"), "\xd1")
		word := "e" + s.Word(4) + "e"
		text := ""
		for range 6 {
			text += s.Word(s.IntN(200)) + s.Mutate(word, 1) + s.Word(s.IntN(200)) + oracle.Pick(s, "\n", "\r\n", "\x00")
		}
		require.NoError(t, os.WriteFile("f", []byte(text), 0o600))
		args := []string{
			"-a", word, oracle.Pick(s, "f", "-"), fmt.Sprint("-j", 1+s.IntN(3)), fmt.Sprint("-k", s.IntN(2)),
			oracle.Pick(s, "-c", "-cv", "-cm2", "-l", "--best-match"),
			oracle.Pick(s, "-F", "-z", "--ignore-accents", "--ignore-typography"),
		}
		want, _, _ := grep(text, args...)
		sizes := randomSizes(s)
		sizes.Block = 1 + s.IntN(60)
		sizes.Window = 1
		got, _, _ := grepWith(sizes, text, args...)
		require.Equal(t, want, got, "seed %d: %q", seed, args)
	}
}
