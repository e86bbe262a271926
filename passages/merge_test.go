package passages

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"testing"

	"github.com/stretchr/testify/require"
)

// withSums mends the checksums of some parts, so that what they guard is reached.
func withSums(parts []byte) (mended []byte) {
	start := 0
	for line := range bytes.Lines(parts) {
		if !bytes.HasPrefix(line, []byte(`{"crc32"`)) {
			mended = append(mended, line...)
			continue
		}
		mended = fmt.Appendf(mended, `{"crc32":%d}`+"\n", crc32.ChecksumIEEE(mended[start:]))
		start = len(mended)
	}
	return mended
}

// Parts that are merged can be used in every way, and the summaries count the matches.
func FuzzMerge(f *testing.F) {
	const crawl = "../docs/samples/crawl.jsonl"
	queries := []Query{{"a", "the"}, {"b", "nowhere at all"}}
	var parts bytes.Buffer
	for part := 1; part <= 2; part++ {
		result, err := Search(f.Context(), queries, []string{crawl, "missing"}, Options{Part: part, Parts: 2})
		require.NoError(f, err)
		require.NoError(f, result.Save(&parts))
	}
	f.Add(parts.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		m := newMerger(t.Context())
		defer m.result.Close()
		if m.readFile(t.Context(), "parts", bytes.NewReader(withSums(data))) != nil || m.join() != nil {
			require.NotEqual(t, parts.Bytes(), data)
			return
		}
		var matches, documents int64
		for match, err := range m.result.Matches() {
			require.NoError(t, err)
			_, _ = m.result.Align(match) // its text may not fit
			matches++
		}
		for summary, err := range m.result.Summaries() {
			require.NoError(t, err)
			documents += summary.Documents
		}
		require.Equal(t, matches, documents)
	})
}
