package decode

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
)

const sample = "né\n"

func packedSamples(t testing.TB) map[string]string {
	pack := func(open func(io.Writer) (io.WriteCloser, error)) string {
		var b bytes.Buffer
		w, err := open(&b)
		require.NoError(t, err)
		_, err = io.WriteString(w, sample)
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return b.String()
	}
	return map[string]string{
		"gzip":  pack(func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }),
		"zstd":  pack(func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }),
		"xz":    pack(func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) }),
		"bzip2": "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x77\xe4\x25\xd9\x00\x00\x00\xc1\x14\x00\x10\x00\x01\x00\x20\x08\x00\x20\x00\x21\x9a\x68\x33\x4d\x30\xbc\x5d\xc9\x14\xe1\x42\x41\xdf\x90\x97\x64",
	}
}

func readAll(o Options, input string) (string, error) {
	r, _, err := o.NewReader(iotest.OneByteReader(strings.NewReader(input)))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func TestEncodings(t *testing.T) {
	for _, input := range []string{
		"n\xe9\n", utf8Mark + sample, "\xff\xfen\x00\xe9\x00\n\x00", "\xfe\xff\x00n\x00\xe9\x00\n",
		"\xff\xfe\x00\x00n\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00",
	} {
		text, err := readAll(Options{Encoding: "latin1"}, input)
		require.NoError(t, err)
		require.Equal(t, sample, text)
	}
	for _, input := range []string{"", "B", "BZh", "\xef\xbb", "x\xff"} {
		text, err := readAll(Options{}, input)
		require.NoError(t, err)
		require.Equal(t, input, text)
	}
}

func TestUnpacking(t *testing.T) {
	for format, packed := range packedSamples(t) {
		text, err := readAll(Options{}, packed+packed)
		require.NoError(t, err, format)
		require.Equal(t, sample+sample, text, format)
		for n := 10; n < len(packed); n++ {
			_, err = readAll(Options{}, packed[:n])
			require.ErrorContains(t, err, format, "cut to %d bytes", n)
		}
	}
}

// A reader that peeks drops the error, and must get it again. Otherwise damage would pass for the end.
func TestErrorsComeAgain(t *testing.T) {
	for format, packed := range packedSamples(t) {
		for at := 10; at < len(packed); at++ {
			r, _, err := Options{}.NewReader(strings.NewReader(packed + packed + packed[:at] + string([]byte{^packed[at]}) + packed[at+1:]))
			require.NoError(t, err)
			_, first := io.ReadAll(r)
			_, again := io.ReadAll(r)
			require.Equal(t, first, again, "%s, damaged at byte %d", format, at)
		}
	}
}

func TestFirstEncodingThatFits(t *testing.T) {
	late := strings.Repeat("plain\n", 20_000)
	for saved, want := range map[string]string{
		"café\n":                   "café\n",
		"caf\xe9\n":                "café\n",
		late + "caf\xe9":           late + "café",
		"é\n" + late + "caf\xe9\n": "Ã©\n" + late + "café\n",
	} {
		path := filepath.Join(t.TempDir(), "file")
		require.NoError(t, os.WriteFile(path, []byte(saved), 0o600))
		got, err := Options{Encoding: "utf-8,latin1"}.ReadAll(path, "reading", 1)
		require.NoError(t, err)
		require.True(t, string(got) == want, "%.20q", saved)
	}

	pipe, _, err := Options{Encoding: "utf-8, shift_jis, latin1"}.NewReader(strings.NewReader("é\n\x93\xfa\n\xe9"))
	require.NoError(t, err)
	got, err := io.ReadAll(pipe)
	require.NoError(t, err)
	require.Equal(t, "é\n日\né", string(got))
	require.Error(t, CheckEncoding("utf-8,klingon"))
}

func TestWholeFileKeepsTheEncodingThatFits(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte("n\xe9\n"), 0o600))
	whole, err := Options{Encoding: "utf-8,latin1"}.ReadWhole(path, "testing", 1)
	require.NoError(t, err)
	require.Equal(t, sample, string(whole.Text))
	require.NoError(t, whole.CheckRoundTrip())
}
