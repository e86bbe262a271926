package dna

import (
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
)

// The limit is that of the whole process, so this test does not run beside others.
func TestWhatWillNotFitInMemoryIsRefused(t *testing.T) {
	runtime.GC()
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(32 << 20))
	locate := func(bases string, patterns []Pattern, opt LocateOptions) error {
		return firstError(Locate(t.Context(), Sequence{"s", []byte(bases)}, patterns, opt))
	}

	long := []Pattern{{Name: "long", Bases: strings.Repeat("A", 90_000)}}
	require.ErrorContains(t, locate("A", long, LocateOptions{Errors: 5000}), "pattern long: aligning it needs")

	many := slices.Repeat([]Pattern{{Bases: "GATTACAGGCCCTGTTATCA"}}, 20_000)
	require.ErrorContains(t, locate("A", many, LocateOptions{Errors: 1}), "an index needs far less")

	everywhere := slices.Repeat([]Pattern{{Bases: "NN"}}, 10)
	err := locate(strings.Repeat("A", 100_000), everywhere, LocateOptions{Metric: editdist.Hamming})
	require.ErrorContains(t, err, "holding so many overlapping sites needs")

	alternating := Sequence{"s", []byte(strings.Repeat("AT", 20_000))}
	err = firstError(Hairpins(t.Context(), alternating, HairpinOptions{}))
	require.ErrorContains(t, err, "holding so many overlapping hairpins needs")

	longNames := fileWith(t, strings.Repeat(">"+strings.Repeat("n", 50_000)+"\nA\n", 10))
	err = BuildIndex(t.Context(), t.TempDir(), slices.Repeat(Files{longNames}, 50), IndexOptions{})
	require.ErrorContains(t, err, "input: holding the records' names")
}
