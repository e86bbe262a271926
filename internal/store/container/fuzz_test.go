package container

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzContents mends the header's checksums, so that the parser behind them is reached.
func FuzzContents(f *testing.F) {
	path, _ := save(f, 10)
	whole, err := os.ReadFile(path)
	require.NoError(f, err)
	end := headerSize + binary.LittleEndian.Uint32(whole[24:])
	f.Add(whole[headerSize:end])
	f.Fuzz(func(t *testing.T, contents []byte) {
		head := binary.LittleEndian.AppendUint32(slices.Clone(whole[:24]), uint32(len(contents)))
		head = binary.LittleEndian.AppendUint32(head, crc32.ChecksumIEEE(contents))
		head = binary.LittleEndian.AppendUint32(head, headerSum(head))
		require.NoError(t, os.WriteFile(path, slices.Concat(head, contents, whole[end:]), 0o600))
		if err := readAll(path); err != nil {
			require.ErrorIs(t, err, ErrDamaged)
		}
	})
}
