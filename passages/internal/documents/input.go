package documents

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages/internal/jsonfield"
)

type fileFormat int

const (
	plainText fileFormat = iota
	jsonLines
	otherJSON // which is read as plain text
	parquetFile
	binary
)

// An input is an open file whose format is known.
type input struct {
	format fileFormat
	head   []byte    // the start of the text
	text   io.Reader // all of it, unpacked and decoded
	stored *counter  // what that has taken from the file

	file     *os.File
	seekable bool  // the file's bytes are the text
	mark     int64 // the size of its byte-order mark, if so
}

// A counter counts the bytes that are read through it.
type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

func (o *Options) open(file *File) (*input, error) {
	if file.Err != nil {
		return nil, file.Err
	}
	in := &input{file: os.Stdin}
	var err error
	if file.Path != decode.Stdin {
		in.file, err = os.Open(file.Path)
	}
	if err != nil {
		return nil, err
	}
	err = in.decode(file, decode.Options{Encoding: o.Files.Encoding})
	if err == nil {
		in.format, err = formatOf(file.Path, in.head, o.Files.Binary)
	}
	if err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *input) close() {
	if in.file != os.Stdin {
		_ = in.file.Close()
	}
}

// decode finds the text of the file.
func (in *input) decode(file *File, decoder decode.Options) error {
	headSize := int64(decode.BinaryWindow)
	if file.Size > 0 {
		headSize = min(headSize, file.Size)
	}
	if !file.Stream && decoder.HasChoice() {
		decoder = decoder.Fit(in.file)
	}
	in.stored = &counter{Reader: in.file}
	in.head, in.text = peek(in.stored, headSize)

	mark, isPlain := decoder.Plain(in.head)
	if isPlain || isParquet(in.head) {
		in.seekable = !file.Stream
		in.mark = int64(mark)
		in.head = in.head[mark:]
		_, err := io.CopyN(io.Discard, in.text, in.mark)
		return checkEnding(file.Path, in.head, err)
	}
	text, _, err := decoder.NewReader(in.text)
	if err == nil {
		in.head, in.text = peek(text, decode.BinaryWindow)
	}
	return err
}

// peek returns the start of some text, and a reader of it all. An error is left for that reader to give.
func peek(text io.Reader, size int64) (head []byte, all io.Reader) {
	head = make([]byte, 0, size)
	for len(head) < cap(head) {
		n, err := text.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if err != nil {
			return head, io.MultiReader(bytes.NewReader(head), failed{err})
		}
	}
	return head, io.MultiReader(bytes.NewReader(head), text)
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

var packedEndings = []string{".gz", ".zst", ".zstd", ".xz", ".bz2"}

// checkEnding refuses an archive that is cut off within its magic number, as a failed download may be.
// Any other error goes first.
func checkEnding(path string, head []byte, err error) error {
	const longestMagic = 10
	if err == nil && len(head) < longestMagic && slices.Contains(packedEndings, filepath.Ext(path)) {
		return errors.New("this archive is empty or cut off")
	}
	return err
}

// extension returns that of a file's name in lower case, apart from that of its compression.
func extension(path string) string {
	path = strings.ToLower(path)
	if slices.Contains(packedEndings, filepath.Ext(path)) {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return filepath.Ext(path)
}

// formatOf goes by a file's text, and by its name where damage could hide what the text is.
func formatOf(path string, head []byte, binaryIsText bool) (fileFormat, error) {
	ending := extension(path)
	warnings := decode.StartWarnings(head)
	switch {
	case isParquet(head):
		return parquetFile, nil
	case ending == ".parquet":
		return binary, errors.New("this does not start as a Parquet file does")
	case warnings == decode.UnmarkedUTF16 && !binaryIsText:
		return binary, errors.New("this looks like UTF-16 without a byte-order mark; " +
			"read it with --encoding utf-16le or utf-16be")
	case ending == ".jsonl", ending == ".ndjson", looksLikeJSONLines(head):
		return jsonLines, nil
	case decode.IsBinary(head, 0) && !binaryIsText:
		return binary, nil
	case ending == ".json":
		return otherJSON, nil
	}
	return plainText, nil
}

// isParquet tells the magic number from a text that starts with the same letters.
func isParquet(head []byte) bool {
	const firstField = "\x15" // of a page's header, or of the footer
	return bytes.HasPrefix(head, []byte("PAR1"+firstField)) ||
		bytes.HasPrefix(head, []byte("PAR1")) && decode.IsBinary(head, 0)
}

// looksLikeJSONLines reports whether the first two lines start as objects do, and one of them is whole.
func looksLikeJSONLines(head []byte) bool {
	first, rest, ended := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	second, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte("\n"))
	if !bytes.HasPrefix(first, []byte("{")) || len(second) > 0 && second[0] != '{' {
		return false
	}
	isLong := !ended && len(head) > decode.BinaryWindow/2
	if isLong {
		return bytes.HasPrefix(bytes.TrimSpace(first[1:]), []byte(`"`))
	}
	return jsonfield.IsObject(first) || jsonfield.IsObject(second)
}
