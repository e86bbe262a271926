package container

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/replace"
	"github.com/approx/approx/internal/testing/oracle"
)

var format = Format{"sample", 2}

type sample struct {
	number  int
	flag    bool
	names   []string
	triples Array[[3]uint32] // they straddle blocks
}

func (s *sample) parts(c Codec) {
	Number(c, "number", &s.number, 99)
	Flag(c, "flag", &s.flag)
	Strings(c, "names", &s.names)
	Part(c.In("inner"), "triples", &s.triples)
}

func save(t testing.TB, n int) (path string, s *sample) {
	triples := make([][3]uint32, n)
	for i := range triples {
		triples[i] = [3]uint32{uint32(i), 7, ^uint32(i)}
	}
	path, s = filepath.Join(t.TempDir(), "f"), &sample{42, true, []string{"a", "", "é"}, Of(triples)}
	require.NoError(t, Save(path, format, s.parts))
	return path, s
}

func readAll(path string) (err error) {
	var s sample
	f, err := Open(path, format, s.parts)
	if err != nil {
		return err
	}
	defer f.Close()
	defer f.Guard(&err)
	s.triples.All()
	return nil
}

func TestRoundTrip(t *testing.T) {
	path, want := save(t, 50_000)
	var got sample
	f, err := Open(path, format, got.parts)
	require.NoError(t, err)
	defer f.Close()
	require.NoError(t, f.Verify())
	require.Equal(t, FileSize(want.parts), f.Size)
	require.Equal(t, sample{42, true, want.names, got.triples}, got)
	for i := range 400 {
		from := 49_999 - i*85
		require.Equal(t, want.triples.Slice(from-i, from+1), got.triples.Slice(from-i, from+1))
		if i == 10 {
			require.Nil(t, got.triples.Loaded(), "a few reads leave the rest on disk")
		}
	}
	require.NotNil(t, got.triples.Loaded(), "many reads load it all")
}

func TestThreeMessages(t *testing.T) {
	path, s := save(t, 1)
	require.NoError(t, Save(path, Format{"sample", 3}, s.parts))
	require.ErrorIs(t, readAll(path), ErrTooNew)
	require.NoError(t, Save(path, Format{"other", 1}, s.parts))
	require.ErrorContains(t, readAll(path), `its kind is "other"`)
	s.number = 100
	require.NoError(t, Save(path, format, s.parts))
	require.ErrorIs(t, readAll(path), ErrDamaged)
	require.NoError(t, os.WriteFile(path, []byte("a list of words, and one that is longer than a header\n"), 0o600))
	require.ErrorIs(t, readAll(path), ErrForeign)
	require.False(t, Is(path))
}

func TestEveryCutAndEveryDamagedByte(t *testing.T) {
	path, _ := save(t, 200)
	whole, err := os.ReadFile(path)
	require.NoError(t, err)
	for i := 0; i < len(whole); i += oracle.Scale(7, 1) {
		broken := append([]byte(nil), whole...)
		broken[i] ^= 1 << (i % 8)
		for _, data := range [][]byte{broken, whole[:max(i, 1)], append(whole[:len(whole):len(whole)], 0)} {
			require.NoError(t, os.WriteFile(path, data, 0o600))
			require.True(t, Is(path))
			err := readAll(path)
			require.ErrorIs(t, err, ErrDamaged, "byte %d", i)
			require.ErrorContains(t, err, path)
		}
	}
}

func TestLoadingTogether(t *testing.T) {
	path, want := save(t, loadStep/4)
	var s sample
	f, err := Open(path, format, s.parts)
	require.NoError(t, err)
	defer f.Close()
	load := func([2]int) [][3]uint32 { return slices.Clone(s.triples.All()) }
	for got := range parallel.Map(4, parallel.Spans(0, 8, 1), load) {
		require.True(t, slices.Equal(want.triples.All(), got))
	}
}

func TestCutWhileOpen(t *testing.T) {
	path, _ := save(t, 50_000)
	var s sample
	f, err := Open(path, format, s.parts)
	require.NoError(t, err)
	defer f.Close()
	require.NoError(t, os.Truncate(path, 5000))
	func() {
		defer f.Guard(&err)
		s.triples.At(40_000)
	}()
	require.ErrorContains(t, err, "cut off")
}

// A failingWriter passes on so many bytes, and then fails.
type failingWriter struct {
	file io.Writer
	left int64
}

func (w *failingWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p[:min(int64(len(p)), w.left)])
	w.left -= int64(n)
	if err == nil && n < len(p) {
		err = errors.New("no space left")
	}
	return n, err
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path, s := save(t, 300_000)
	for _, allowed := range []int64{0, 1 << 20, 2<<20 + 5, FileSize(s.parts) - 1} {
		err := replace.File(path, func(file io.Writer) error {
			return Write(&failingWriter{file, allowed}, format, s.parts)
		})
		require.ErrorContains(t, err, "no space left")
		require.NoError(t, readAll(path))
		left, err := os.ReadDir(filepath.Dir(path))
		require.NoError(t, err)
		require.Len(t, left, 1)
	}
}

func open(t *testing.T, path string, adjust func(Codec) Codec) (*File, *sample) {
	s := new(sample)
	f, err := Open(path, format, func(c Codec) { s.parts(adjust(c)) })
	require.NoError(t, err)
	t.Cleanup(func() { _ = f.Close() })
	return f, s
}

func asItIs(c Codec) Codec { return c }

func guarded(f *File, read func()) (err error) {
	defer f.Guard(&err)
	read()
	return nil
}

func TestAnIndexOutsideAnArrayIsAFaultOfItsFile(t *testing.T) {
	path, built := save(t, 10)
	f, onDemand := open(t, path, asItIs)
	_, whole := open(t, path, Codec.Whole)
	_, loaded := open(t, path, asItIs)
	loaded.triples.All()
	type triples = Array[[3]uint32]
	for _, read := range []func(*triples){
		func(a *triples) { a.At(10) },
		func(a *triples) { a.At(-1) },
		func(a *triples) { a.At(math.MaxInt) },
		func(a *triples) { a.Slice(5, 11) },
		func(a *triples) { a.Slice(5, 4) },
		func(a *triples) { a.Slice(-1, 4) },
		func(a *triples) { a.Fault("value") },
	} {
		for _, s := range []*sample{onDemand, whole, loaded} {
			err := guarded(f, func() { read(&s.triples) })
			require.ErrorIs(t, err, ErrDamaged)
			require.ErrorContains(t, err, path)
			require.ErrorContains(t, err, "inner.triples")
		}
		require.Panics(t, func() { _ = guarded(f, func() { read(&built.triples) }) }, "no file is to blame")
	}
}

func TestGuardLetsOurOwnBugsPass(t *testing.T) {
	path, _ := save(t, 10)
	f, s := open(t, path, asItIs)
	require.Panics(t, func() { _ = guarded(f, func() { _ = s.names[s.number] }) })
}

func TestEachViewHasItsOwnMissCost(t *testing.T) {
	path, _ := save(t, 400_000)
	_, s := open(t, path, func(c Codec) Codec { return c.WithMissCost(TrueMissCost) })
	eager := s.triples.WithMissCost(EagerMissCost)
	scatter := func(a *Array[[3]uint32], first int) {
		for i := first; i < 400_000; i += 1999 {
			require.Equal(t, uint32(i), a.At(i)[0])
		}
	}
	scatter(&s.triples, 0)
	require.Nil(t, s.triples.Loaded())
	scatter(&eager, 1000) // in blocks that are not cached
	require.NotNil(t, s.triples.Loaded(), "what one view loads serves the other")
}
