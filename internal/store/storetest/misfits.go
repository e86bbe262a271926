package storetest

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/testing/oracle"
)

// A part is an entry of a file, with its bytes if it is a section.
type part struct {
	container.Field
	data []byte
}

// Misfits rewrites the saved file at path again and again, each time with one number or section
// changed and all checksums right, and yields what it has changed. At the end the file is as it was.
//
// A reader may answer wrongly from such a file, but must not panic or hang.
func Misfits(t testing.TB, path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		original, err := os.ReadFile(path)
		require.NoError(t, err)
		defer overwrite(t, path, original)

		format, parts := read(t, path)
		for i, p := range parts {
			changed := slices.Clone(parts)
			for _, c := range p.changes() {
				changed[i] = c.part
				var file bytes.Buffer
				require.NoError(t, container.Write(&file, format, declare(changed)))
				overwrite(t, path, file.Bytes())
				if !yield(p.Name + " " + c.what) {
					return
				}
			}
		}
	}
}

// Pad makes the saved file at path larger, by a section of so many bytes that no reader asks for.
func Pad(t testing.TB, path string, bytes int) {
	format, parts := read(t, path)
	parts = append(parts, part{container.Field{Name: "padding", Section: true}, make([]byte, bytes)})
	require.NoError(t, container.Save(path, format, declare(parts)))
}

// overwrite does not empty the file first, which would make some file systems wait for the disk.
func overwrite(t testing.TB, path string, data []byte) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	require.NoError(t, err)
	_, err = file.Write(data)
	require.NoError(t, err)
	require.NoError(t, file.Truncate(int64(len(data))))
	require.NoError(t, file.Close())
}

func read(t testing.TB, path string) (container.Format, []part) {
	f, err := container.Inspect(path)
	require.NoError(t, err)
	defer f.Close()
	var parts []part
	for _, field := range f.Fields() {
		parts = append(parts, part{Field: field})
	}
	require.NoError(t, f.Decode(f.Format, declare(parts)))
	return f.Format, parts
}

func declare(parts []part) func(container.Codec) {
	return func(c container.Codec) {
		for i := range parts {
			p := &parts[i]
			if p.Section {
				container.Slice(c, p.Name, &p.data)
			} else {
				container.Number(c, p.Name, &p.Value, math.MaxInt64)
			}
		}
	}
}

type change struct {
	what string
	part part
}

func (p part) changes() []change {
	if p.Section {
		return p.sectionChanges()
	}
	var changes []change
	values := []int64{0, p.Value - 1, p.Value + 1, 2*p.Value + 64, math.MaxInt32}
	slices.Sort(values)
	for _, value := range slices.Compact(values) {
		if value >= 0 && value != p.Value {
			changed := p
			changed.Value = value
			changes = append(changes, change{fmt.Sprint("set to ", value), changed})
		}
	}
	return changes
}

func (p part) sectionChanges() (changes []change) {
	add := func(what string, data []byte) {
		if !bytes.Equal(data, p.data) {
			changes = append(changes, change{what, part{p.Field, data}})
		}
	}
	size := len(p.data)
	add("emptied", nil)
	add("halved", p.data[:size/2])
	add("doubled", bytes.Repeat(p.data, 2))
	add("filled with zeros", make([]byte, size))
	add("filled with ones", bytes.Repeat([]byte{0xFF}, size))
	rng := rand.New(rand.NewPCG(uint64(size), 0))
	for range min(8*size, oracle.Scale(3, 40)) {
		bit := rng.IntN(8 * size)
		data := slices.Clone(p.data)
		data[bit/8] ^= 1 << (bit % 8)
		add(fmt.Sprint("with a flip of bit ", bit), data)
	}
	return changes
}
