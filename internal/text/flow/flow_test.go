package flow

import (
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

var (
	brokenWord = regexp.MustCompile(`([\pL\pM])[-\x{ad}\x{2010}]\r?\n[\s\v]*([^\PL\x{1161}-\x{11c2}])`)
	blankLines = regexp.MustCompile(`\n[\s\v]*\n`)
)

// byDefinition flows one record.
func byDefinition(text string) string {
	for brokenWord.MatchString(text) { // a letter can stand between two hyphens
		text = brokenWord.ReplaceAllString(text, "$1$2")
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r < 128 && unicode.IsSpace(r) }), " ")
}

// samples returns all short texts of the characters that matter, and random ones of several words.
func samples() []string {
	all := oracle.Strings("a -\n\r", oracle.Scale(5, 7))
	for seed := range oracle.Scale(300, 10_000) {
		s := oracle.NewSource(seed)
		s.Alphabet = []string{"a", "я", "Э", "1", " ", "\t", "\n", "\n", "\r\n", "-", "\u00ad", "\u2010", "word"}
		if s.OneIn(3) {
			s.Alphabet = append(s.Alphabet, strings.Repeat(" ", 61))
		}
		all = append(all, s.Word(s.IntN(200)))
	}
	return all
}

func checkFlowAndMap(t *testing.T, text string) {
	var m Map
	flowed := string(Form{Flowed: true}.Append(nil, []byte(text), &m))
	require.Equal(t, byDefinition(text), flowed, "%q", text)
	for i := range len(flowed) {
		source := text[m.Start(i):m.End(i+1)]
		if source != flowed[i:i+1] && (flowed[i] != ' ' || !IsBlank([]byte(source))) {
			t.Fatalf("byte %d of %q is said to come from %q", i, flowed, source)
		}
	}
}

func TestFlowAndItsMap(t *testing.T) {
	for _, text := range samples() {
		checkFlowAndMap(t, text)
	}
}

func checkParagraphs(t *testing.T, p *Paragraphs, text string) {
	want := ""
	for _, paragraph := range blankLines.Split(text, -1) {
		if !IsBlank([]byte(paragraph)) {
			want += byDefinition(paragraph) + "\n"
		}
	}
	for _, level := range kernel.Levels() {
		p.level = level
		require.Equal(t, want, string(p.Append(nil, []byte(text))), "%q on %v", text, level)
		for i := range len(want) {
			if !IsSpace(want[i]) && text[p.Source(i)] != want[i] {
				t.Fatalf("byte %d of %q is mapped wrongly", i, want)
			}
		}
	}
}

func TestParagraphsOnEachVectorPath(t *testing.T) {
	var p Paragraphs
	for _, text := range samples() {
		checkParagraphs(t, &p, text)
	}
}

// FuzzFlow holds both ways of flowing to the definition. Without typography, each byte must still come
// from a stretch of the text, and those in order.
func FuzzFlow(f *testing.F) {
	f.Add("the oﬃce’s de\u00adci\u00ad\r\n sion\u00a0— Ｎｏ…\n \n" + strings.Repeat("я\u2010\n\xff a-\n", 9))
	f.Fuzz(func(t *testing.T, text string) {
		checkFlowAndMap(t, text)
		checkParagraphs(t, new(Paragraphs), text)
		var m Map
		last := 0
		for i := range (Form{Flowed: true, Typography: true}).Append(nil, []byte(text), &m) {
			start, end := m.Start(i), m.End(i+1)
			if start < last || end <= start || end > len(text) {
				t.Fatalf("byte %d is said to come from %d to %d", i, start, end)
			}
			last = start
		}
	})
}

func TestTypography(t *testing.T) {
	const text = "the oﬃce’s de\u00adci\u00ad\nsion\u00a0— Ｎｏ…"
	require.Equal(t, "the office's deci\nsion - No...", Form{Typography: true}.Pattern(text))

	var m Map
	plain := string(Form{Flowed: true, Typography: true}.Append(nil, []byte(text), &m))
	require.Equal(t, "the office's decision - No...", plain)
	source := func(part string) string {
		start := strings.Index(plain, part)
		return text[m.Start(start):m.End(start+len(part))]
	}
	require.Equal(t, "ﬃce’", source("ice'"))
	require.Equal(t, "de", source("de"))
	require.Equal(t, "ci\u00ad\nsion", source("cision"))

	for r := range rune(0x10000) {
		_, hasPlainForm := Plain(r)
		require.Equal(t, !hasPlainForm, IsPlain([]byte("12345678"+string(r))), "%U", r)
	}
}

func TestPatternKeepsBlanksAtItsEnds(t *testing.T) {
	for pattern, want := range map[string]string{"  a \n b\t": " a b ", "\n a-\n b\n": "ab", "  ": " ", "": ""} {
		require.Equal(t, want, Form{Flowed: true}.Pattern(pattern), "%q", pattern)
	}
}
