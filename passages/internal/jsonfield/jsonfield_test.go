package jsonfield

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func TestFields(t *testing.T) {
	for line, want := range map[string]string{
		`{"a":{"b":"x\n\u00e9\ud83d\ude00\ud83d\"\\"}}`:       "x\né😀\uFFFD\"\\",
		`{"a":[{"b":"x"},{"c":"y"},{"b":["z",-1.5e3,null]}]}`: "x\nz\n-1.5e3",
		`{ "a\u002eb" : true , "b" : NaN }`:                   "true",
		`{"a":{"b":{"c":"x"}},"b":"y","c":{"a":{"b":"z"}}}`:   "",
	} {
		p := Parser{Fields: []Field{{Path: "a.b"}}}
		require.NoError(t, p.Parse([]byte(line)), line)
		require.Equal(t, want, string(p.Fields[0].Text), line)
		require.Equal(t, want != "", p.Fields[0].Found, line)
	}
}

func TestBrokenLines(t *testing.T) {
	const whole = `{"a":["x\u00e9\n",{"b":1.5e+3}],"c":null}`
	for end := range len(whole) {
		require.False(t, IsObject([]byte(whole[:end])), whole[:end])
	}
	for _, line := range []string{
		`[]`, `{}{}`, `{"a":1,}`, `{'a':1}`, `{"a":"\x"}`, `{"a":"\u12"}`, `{"a":1.}`, `{"a":None}`,
		`{"a":` + strings.Repeat("[", 2*maxDepth),
	} {
		require.False(t, IsObject([]byte(line)), line)
	}
}

// Whatever encoding/json takes is taken too, and gives the same text.
func FuzzParse(f *testing.F) {
	f.Add(`{"text":"a\u00e9\ud83d\ude00\n","id":[1,{"b":-0.5e1}]}`)
	f.Fuzz(func(t *testing.T, line string) {
		p := Parser{Fields: []Field{{Path: "text"}}}
		err := p.Parse([]byte(line))
		var object map[string]json.RawMessage
		if json.Unmarshal([]byte(line), &object) != nil || object == nil {
			return
		}
		require.NoError(t, err)
		var text string
		if json.Unmarshal(object["text"], &text) == nil && utf8.ValidString(line) {
			require.True(t, strings.HasSuffix(string(p.Fields[0].Text), text)) // of a key that is there twice, we take both
		}
	})
}
