package documents

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/require"
)

// read returns each document's name and text.
func read(t *testing.T, data []byte, field string) (texts []string, report Report) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return readFile(path, field)
}

func readFile(path, field string) (texts []string, report Report) {
	file := Stat(path)
	opt := Options{Field: field, Names: []string{"id"}, BatchSize: 64, Overlap: 3}
	r := opt.NewReader(file.Whole())
	var b Batch
	for r.Next(&b) {
		for piece := range b.Pieces() {
			if !piece.Continues {
				texts = append(texts, string(piece.Name)+":")
			}
			texts[len(texts)-1] += string(piece.Text[:piece.Own])
		}
		r.Tally.Add(&b.Tally)
	}
	return texts, NewReport([]Tally{r.Tally}, field, false)
}

func chats(t testing.TB, options ...parquet.WriterOption) []byte {
	type message struct {
		Content string `parquet:"content,dict"`
	}
	type chat struct {
		ID       uint64    `parquet:"id"`
		Messages []message `parquet:"messages,list"`
	}
	var data bytes.Buffer
	rows := []chat{{1 << 63, []message{{"a"}, {"b"}}}, {2, nil}, {3, []message{{"c"}}}}
	require.NoError(t, parquet.Write(&data, rows, append(options, parquet.MaxRowsPerRowGroup(2))...))
	return data.Bytes()
}

func TestParquetListsAreReadAsThoseOfJSON(t *testing.T) {
	const lines = `{"id":9223372036854775808,"messages":[{"content":"a"},{"content":"b"}]}
{"id":2,"messages":[]}
{"id":3,"messages":[{"content":"c"}]}`
	for _, data := range [][]byte{chats(t), []byte(lines)} {
		texts, report := read(t, data, "messages.content")
		require.Equal(t, []string{"9223372036854775808:a\nb", "3:c"}, texts)
		require.Contains(t, report.Notes[0], "file:2: no text")
		_, report = read(t, data, "text")
		require.ErrorContains(t, report.Problems[0], "the fields are id, messages.content")
	}
}

func TestDamagedRowGroupIsNamedAndTheNextIsRead(t *testing.T) {
	data := chats(t)
	copy(data[4:], bytes.Repeat([]byte{0xFF}, 8))
	texts, report := read(t, data, "messages.content")
	require.Equal(t, []string{"3:c"}, texts)
	require.ErrorContains(t, report.Problems[0], "file:1: this row and the 1 after it cannot be read")
}

func TestTextThatStartsLikeAnotherFormat(t *testing.T) {
	for _, text := range []string{"PAR1 is a receptor", "{braces}\n{again}", "{\"a\": 1}\nis an object", ""} {
		texts, _ := read(t, []byte(text), "text")
		require.Equal(t, []string{":" + text}, texts)
	}
}

// Each document that is counted is given. Fuzz with -fuzzminimizetime 10x: nearly no byte of a Parquet file can be
// left out, and trying would take all the time.
func FuzzRead(f *testing.F) {
	f.Add(chats(f))
	f.Add(chats(f, parquet.DataPageVersion(1), parquet.Compression(&parquet.Snappy)))
	f.Add([]byte(`{"id":1,"messages":[{"content":"a"}]}` + "\n{"))
	f.Add(bytes.Repeat([]byte("some-\n text é\u0301 \u00AD"), 20))
	// Making a folder and a file would take far longer than reading it.
	file, err := os.Create(filepath.Join(f.TempDir(), "file"))
	require.NoError(f, err)
	defer file.Close()
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := file.WriteAt(data, 0)
		require.NoError(t, err)
		require.NoError(t, file.Truncate(int64(len(data))))
		texts, report := readFile(file.Name(), "messages.content")
		require.Len(t, texts, int(report.Documents))
	})
}
