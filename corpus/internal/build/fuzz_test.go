package build

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/store/storetest"
)

// FuzzPart joins the manifests of two parts that share a file, as a merge does.
func FuzzPart(f *testing.F) {
	notes := f.TempDir()
	dir := f.TempDir()
	for name, text := range map[string]string{"a": strings.Repeat("harbor\n", 100), "b": "\x00", "c": "\xff\n"} {
		require.NoError(f, os.WriteFile(filepath.Join(notes, name), []byte(text), 0o600))
	}
	for number := 1; number <= 2; number++ {
		part := share.Part{Number: number, Of: 2}
		_, err := RunPart(f.Context(), dir, []string{notes}, part, Options{Memory: leastMemory, Threads: 1})
		require.NoError(f, err)
	}
	first := indexdir.Contents(filepath.Join(dir, "approx-parts", "1-of-2"))
	second := indexdir.Contents(filepath.Join(dir, "approx-parts", "2-of-2"))

	storetest.Fuzz(f, second, func(t *testing.T) {
		m := &merger{builder: newBuilder(t.Context(), dir, Options{})}
		m.old = new(index.Index)
		require.NoError(t, index.ReadPart(first, m.add))
		err := index.ReadPart(second, m.add)
		if err != nil {
			require.ErrorContains(t, err, second)
			return
		}
		require.NoError(t, m.complete(&m.manifest))
	})
}
