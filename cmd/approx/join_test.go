package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/text/decode"
)

func TestJoinPrintsEveryPairOfAJobThatIsCutShort(t *testing.T) {
	const rows = joinJob + 20
	key := strings.Repeat("x", 300)
	path := filepath.Join(t.TempDir(), "keys")
	require.NoError(t, os.WriteFile(path, []byte(strings.Repeat(key+"\n", rows)), 0o600))

	var want strings.Builder
	want.WriteString("left\tright\tdistance\tleft_row\tright_row\n")
	for left := 1; left <= rows; left++ {
		for right := left + 1; right <= rows; right++ {
			fmt.Fprintf(&want, "%s\t%s\t0\t%d\t%d\n", key, key, left, right)
		}
		if left == joinJob-1 {
			require.Greater(t, want.Len(), joinJobBytes)
		}
	}
	isRight := succeed(t, "join -j2 @", path) == want.String()
	require.True(t, isRight) // a diff of megabytes would help nobody
}

// FuzzJoinedTable checks what printing the pairs relies on.
func FuzzJoinedTable(f *testing.F) {
	f.Add("Title\nid;key\n1;\"a\nb\"\n2;ab\n")
	f.Add("key\tx\na\n\"b\" c\t1\n")
	f.Fuzz(func(t *testing.T, text string) {
		rows, err := parseKeyedTable([]byte(text), decode.Options{Strict: true}, "key", true)
		if err != nil {
			return
		}
		require.NotContains(t, rows.keys, "")
		require.Len(t, rows.numbers, len(rows.keys))
		require.True(t, slices.IsSorted(rows.numbers))
		require.Len(t, rows.cells, len(rows.keys)*len(rows.otherColumns))
	})
}
