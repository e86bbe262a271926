package approx

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
)

var (
	savedRecords = []string{"Zürich", "", "two\nlines", "nul\x00 and \xff", "added"}
	savedOptions = Options{Metric: editdist.Damerau, IgnoreCase: true, IgnoreAccents: true, DontCare: '?', Errors: 3}
)

func save(t *testing.T) (path string) {
	x, err := New(savedRecords[:4], savedOptions)
	require.NoError(t, err)
	_, err = x.Add(savedRecords[4])
	require.NoError(t, err)
	path = filepath.Join(t.TempDir(), "saved")
	require.NoError(t, x.Save(path))
	return path
}

func requireWhole(t *testing.T, path string) {
	x, err := Open(path)
	require.NoError(t, err)
	require.Equal(t, savedOptions, x.opt)
	require.Equal(t, savedRecords, x.records)
	matches, err := x.Lookup("ZRUI?H", 1)
	require.NoError(t, err)
	require.Equal(t, []Match{{Record: 0, End: len("Zürich"), Distance: 1}}, matches)
	id, err := x.Add("more")
	require.NoError(t, err)
	require.Equal(t, len(savedRecords), id)
}

func TestSaveAndOpen(t *testing.T) {
	t.Parallel()
	path := save(t)
	requireWhole(t, path)

	empty, err := New(nil, Options{})
	require.NoError(t, err)
	require.NoError(t, empty.Save(path))
	empty, err = Open(path)
	require.NoError(t, err)
	require.Zero(t, empty.Len())

	_, err = Open("go.mod")
	require.ErrorIs(t, err, container.ErrForeign)
}

// The fixture is never written again: a new version of the format gets a new one.
func TestVersion1Opens(t *testing.T) {
	t.Parallel()
	requireWhole(t, "testdata/records-v1")
}

func TestEveryCutAndEveryDamagedByte(t *testing.T) {
	t.Parallel()
	path := save(t)
	whole, err := os.ReadFile(path)
	require.NoError(t, err)
	for at := range whole {
		damaged := append([]byte(nil), whole...)
		damaged[at] ^= 1 << (at % 8)
		for _, content := range [][]byte{damaged, whole[:at]} {
			require.NoError(t, os.WriteFile(path, content, 0o600))
			_, err := Open(path)
			require.ErrorContains(t, err, path, "byte %d", at)
		}
	}
}

func TestPartsThatDoNotFit(t *testing.T) {
	t.Parallel()
	path := save(t)
	refused := 0
	for change := range storetest.Misfits(t, path) {
		x, err := Open(path)
		if err != nil {
			require.ErrorIs(t, err, container.ErrDamaged, change)
			refused++
			continue
		}
		_, err = x.Find("zurich", 1)
		require.NoError(t, err, change)
	}
	require.NotZero(t, refused)
}
