package corpus

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

func TestCountsAcrossShardsAndUpdates(t *testing.T) {
	sizes := tuning.Default()
	sizes.Shard = 500
	ctx := tuning.With(t.Context(), sizes)
	for seed := range oracle.Scale(4, 8) {
		t.Chdir(t.TempDir())
		s, files, unit := oracle.NewSource(seed), map[string]string{}, ByFiles+Documents(seed%2)
		s.Alphabet = oracle.Alphabets[seed%5]
		words := []string{s.Word(3), s.Word(7), s.Word(1)}
		for range 5 {
			for range 4 {
				name := fmt.Sprint("f", s.IntN(7))
				files[name] = s.Text(oracle.Pick(s, 0, 60, 1500), 9, words, 1)
				require.NoError(t, os.WriteFile(name, []byte(files[name]), 0o600))
			}
			if gone := fmt.Sprint("f", s.IntN(7)); os.Remove(gone) == nil {
				delete(files, gone)
			}
			_, err := BuildIndex(ctx, ".approx", []string{"."}, IndexOptions{Counts: unit})
			require.NoError(t, err)
			c, err := OpenCounter(".approx")
			require.NoError(t, err)
			for _, pattern := range words {
				var want []Document
				var total int64
				for _, name := range slices.Sorted(maps.Keys(files)) {
					for i, line := range slices.Collect(strings.Lines(files[name])) {
						if n := len(oracle.Occurrences(line, pattern)); n > 0 {
							want = slices.Compact(append(want, Document{name, int64(unit-ByFiles) * int64(i+1)}))
							total += int64(n)
						}
					}
				}
				occurrences, n, err := c.Count(pattern)
				require.NoError(t, err)
				require.Equal(t, []int64{total, int64(len(want))}, []int64{occurrences, n}, "seed %d, %q", seed, pattern)
				got, err := c.Documents(pattern)
				require.NoError(t, err)
				require.Equal(t, want, got)
			}
			require.NoError(t, c.Close())
		}
	}
}
