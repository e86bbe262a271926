package storetest

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/store/container"
)

// Fuzz is Misfits with the fuzzer choosing the changes. It calls use after each, and so reaches the
// checks that lie behind the checksums.
func Fuzz(f *testing.F, path string, use func(t *testing.T)) {
	format, parts := read(f, path)
	for i, p := range parts {
		if !p.Section {
			p.data = binary.LittleEndian.AppendUint64(nil, uint64(p.Value))
		}
		f.Add(uint8(i), p.data)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		changed := slices.Clone(parts)
		p := &changed[int(which)%len(parts)]
		var number [8]byte
		copy(number[:], data)
		p.Value = int64(binary.LittleEndian.Uint64(number[:]))
		p.data = data

		var file bytes.Buffer
		require.NoError(t, container.Write(&file, format, declare(changed)))
		overwrite(t, path, file.Bytes())
		use(t)
	})
}
