package documents

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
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
	require.ErrorContains(t, report.Problems[0], "file:1: this row and the 1 after it cannot be read: "+errPageHeader.Error())
}

func TestRowsWithoutTextDoNotEndTheFile(t *testing.T) {
	type row struct {
		ID   string  `parquet:"id"`
		Text *string `parquet:"text,optional"`
	}
	rows := append(slices.Repeat([]row{{ID: "without"}}, 100), row{"last", new("caf\xE9")})
	var data bytes.Buffer
	require.NoError(t, parquet.Write(&data, rows))
	texts, report := read(t, data.Bytes(), "text")
	require.Equal(t, []string{"last:caf\xE9"}, texts)
	require.Contains(t, report.Notes[0], "UTF-8")
	require.Contains(t, report.Notes[1], "skipped 100 records")
}

func TestParquetNamesAreAsTheirWriterShowsThem(t *testing.T) {
	id := [16]byte{0x12, 0x3E, 0x45, 0x67, 0xE8, 0x9B, 0x12, 0xD3, 0xA4, 0x56, 0x42, 0x66, 0x14, 0x17, 0x40, 0x01}
	wide := parquet.FixedLenByteArrayType(2)
	for _, c := range []struct {
		node  parquet.Node
		value parquet.Value
		want  string
	}{
		{parquet.Int(32), parquet.Int32Value(-1), "-1"},
		{parquet.Uint(32), parquet.Int32Value(-1), "4294967295"},
		{parquet.Leaf(parquet.FloatType), parquet.FloatValue(1234567), "1234567"},
		{parquet.Decimal(2, 9, parquet.Int32Type), parquet.Int32Value(-5), "-0.05"},
		{parquet.Decimal(0, 18, parquet.Int64Type), parquet.Int64Value(1234), "1234"},
		{parquet.Decimal(0, 4, wide), parquet.FixedLenByteArrayValue([]byte{0x04, 0xD2}), "1234"},
		{parquet.Decimal(1, 4, wide), parquet.FixedLenByteArrayValue([]byte{0xFF, 0x83}), "-12.5"},
		{parquet.Leaf(wide), parquet.FixedLenByteArrayValue([]byte{0xFF, 0x03}), "ff03"},
		{parquet.UUID(), parquet.FixedLenByteArrayValue(id[:]), "123e4567-e89b-12d3-a456-426614174001"},
		{parquet.Date(), parquet.Int32Value(19724), "2024-01-02"},
		{parquet.Timestamp(parquet.Millisecond), parquet.Int64Value(1704164645250), "2024-01-02T03:04:05.25Z"},
	} {
		var data bytes.Buffer
		w := parquet.NewWriter(&data, parquet.NewSchema("", parquet.Group{"id": c.node, "text": parquet.String()}))
		_, err := w.WriteRows([]parquet.Row{{c.value.Level(0, 0, 0), parquet.ValueOf("a").Level(0, 0, 1)}})
		require.NoError(t, err)
		require.NoError(t, w.Close())
		texts, _ := read(t, data.Bytes(), "text")
		require.Equal(t, []string{c.want + ":a"}, texts)
	}
}

// limitMemory lasts until the test ends.
func limitMemory(t testing.TB, bytes int64) {
	before := debug.SetMemoryLimit(bytes)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
}

func TestPageThatDoesNotFitInMemoryIsRefused(t *testing.T) {
	var chunk []byte
	for _, header := range []format.PageHeader{
		{Type: format.DataPage, UncompressedPageSize: 1 << 20},
		{Type: format.DictionaryPage},
		{Type: format.DataPage, UncompressedPageSize: 1 << 30},
	} {
		data, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
		require.NoError(t, err)
		chunk = append(chunk, data...)
	}
	limitMemory(t, 1<<30)
	check := newPageCheck(bytes.NewReader(chunk), &format.ColumnMetaData{TotalCompressedSize: int64(len(chunk))})
	require.NoError(t, check.checkNext())
	require.ErrorContains(t, check.checkNext(), "its page of Parquet needs about 2")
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
	limitMemory(f, 256<<20) // or the pages that damaged headers ask for would take all the time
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
