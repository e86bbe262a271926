package passages_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages"
	"github.com/approx/approx/passages/internal/finder"
)

// A document is what a test has put into a file.
type document struct{ path, name, text string }

// A trial is a random collection, and a search of it.
type trial struct {
	*oracle.Source
	dir       string
	documents []document
	queries   []passages.Query
	opt       passages.Options
}

// awkward has whatever a form changes.
var awkward = slices.Concat(
	oracle.Split("aabbcceeffiioo   \n\n-AEéø'’ﬁæ…\u0301\u00AD\u200B\u00A0\u2010\u1100\u1161\u0345ｆ"),
	[]string{"-\n", "-\r\n", "\n   "})

// newTrial takes the length of the longest queries.
func newTrial(t *testing.T, seed, longest int) *trial {
	r := &trial{Source: oracle.NewSource(seed), dir: t.TempDir()}
	if r.OneIn(2) {
		r.Alphabet = awkward
	}
	for i := range 1 + r.IntN(4) {
		text := r.Word(oracle.Pick(r.Source, 5, 40, 60, longest))
		r.queries = append(r.queries, passages.Query{Name: fmt.Sprint("q", i), Text: text})
	}
	percent := oracle.Pick(r.Source, 0, 5, 10, 10, 20, 100)
	r.opt = passages.Options{
		Errors:           func(length int) int { return length * percent / 100 },
		IgnoreCase:       r.OneIn(3),
		IgnoreAccents:    r.OneIn(3),
		IgnoreTypography: r.OneIn(2),
		Window:           oracle.Pick(r.Source, 0, 0, 0, 25),
		KeepText:         true,
		Threads:          1 + r.IntN(3),
	}
	for i := range 1 + r.IntN(3) {
		r.addFile(t, filepath.Join(r.dir, fmt.Sprint(i)))
	}
	return r
}

// text returns one with damaged copies of the queries.
func (r *trial) text(stretches int) string {
	var b strings.Builder
	for range r.IntN(stretches + 1) {
		b.WriteString(r.Word(r.IntN(150)))
		if r.OneIn(3) {
			query := oracle.Pick(r.Source, r.queries...).Text
			b.WriteString(r.Mutate(query, r.IntN(2+len(query)/7)))
		}
	}
	return b.String()
}

type row struct {
	ID   *string `json:"id,omitempty" parquet:"id,optional"`
	Text string  `json:"text" parquet:"text"`
}

func (r *trial) addFile(t *testing.T, path string) {
	var data bytes.Buffer
	switch r.IntN(3) {
	case 0:
		path += ".txt"
		data.WriteString(strings.ReplaceAll(r.text(25), "\x00", "0"))
		r.documents = append(r.documents, document{path, "1", data.String()})
	case 1:
		path += ".jsonl"
		for _, row := range r.rows(path) {
			require.NoError(t, json.NewEncoder(&data).Encode(row))
		}
	default:
		path += ".parquet"
		options := []parquet.WriterOption{parquet.MaxRowsPerRowGroup(2), parquet.PageBufferSize(256)}
		require.NoError(t, parquet.Write(&data, r.rows(path), options...))
	}
	if r.OneIn(4) {
		data = *bytes.NewBuffer(gzipped(t, data.Bytes()))
	}
	require.NoError(t, os.WriteFile(path, data.Bytes(), 0o600))
}

func (r *trial) rows(path string) (rows []row) {
	for i := range 1 + r.IntN(7) {
		next := row{Text: strings.ToValidUTF8(r.text(6), "?")}
		name := fmt.Sprint(i + 1)
		if r.OneIn(2) {
			name = "name " + name
			next.ID = &name
		}
		rows = append(rows, next)
		r.documents = append(r.documents, document{path, name, next.Text})
	}
	return rows
}

func gzipped(t *testing.T, data []byte) []byte {
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.HuffmanOnly)
	require.NoError(t, err)
	_, err = w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

// tiny returns a context in which small inputs cross every edge.
func (r *trial) tiny(t *testing.T) context.Context {
	settings := tuning.Default()
	settings.Block = oracle.Pick(r.Source, 1, 300)
	settings.Findings = oracle.Pick(r.Source, 1, 1000)
	settings.Page = oracle.Pick(r.Source, 4, 40, 400)
	settings.Shard = oracle.Pick[int64](r.Source, 1, 1<<20)
	settings.ScanStart = oracle.Pick(r.Source, 1e15, 1e15, -1e15) // it forces the filter, or the scan
	return tuning.With(t.Context(), settings)
}

func (r *trial) compared(text string) string {
	form := finder.Form{IgnoreAccents: r.opt.IgnoreAccents, IgnoreTypography: r.opt.IgnoreTypography}
	return string(form.Apply(new([]byte), []byte(text)))
}

// spans returns those of a query that are tried, the whole first.
func (r *trial) spans(length int) [][2]int {
	spans := [][2]int{{0, length}}
	window := r.opt.Window
	for end := window; 0 < window && window < length && end < length+window; end += window {
		spans = append(spans, [2]int{min(end, length) - window, min(end, length)})
	}
	return spans
}

// bruteForce returns the matches without their places, and the covered characters of each query.
func (r *trial) bruteForce() (matches []passages.Match, covered []int) {
	rules := oracle.Unit("edit")
	rules.IgnoreCase = r.opt.IgnoreCase
	for number, q := range r.queries {
		query := oracle.Split(r.compared(q.Text))
		isCovered := map[int]bool{}
		for _, d := range r.documents {
			var best *passages.Match
			for _, span := range r.spans(len(query)) {
				errors := rules.Cost(strings.Join(query[span[0]:span[1]], ""), r.compared(d.text))
				if errors > r.opt.Errors(span[1]-span[0]) || len(query) == 0 {
					continue
				}
				for i := span[0]; i < span[1]; i++ {
					isCovered[i] = true
				}
				if best == nil || best.QueryEnd-best.QueryStart < len(query) && errors < best.Errors {
					best = &passages.Match{
						Query: number, Path: d.path, Document: d.name, Errors: errors, QueryStart: span[0], QueryEnd: span[1],
					}
				}
			}
			if best != nil {
				matches = append(matches, *best)
			}
		}
		covered = append(covered, len(isCovered))
	}
	return matches, covered
}

func collect[T any](t *testing.T, all iter.Seq2[T, error]) (values []T) {
	t.Helper()
	for value, err := range all {
		require.NoError(t, err)
		values = append(values, value)
	}
	return values
}

func search(
	ctx context.Context, t *testing.T, queries []passages.Query, paths []string, opt passages.Options,
) *passages.Result {
	t.Helper()
	result, err := passages.Search(ctx, queries, paths, opt)
	require.NoError(t, err)
	t.Cleanup(result.Close)
	return result
}

// requireTrue checks that a match is where it says, and has the errors that it says.
func (r *trial) requireTrue(t *testing.T, result *passages.Result, m passages.Match) {
	i := slices.IndexFunc(r.documents, func(d document) bool { return d.path == m.Path && d.name == m.Document })
	require.Equal(t, strings.Join(oracle.Split(r.documents[i].text)[m.Start:m.End], ""), m.Text)
	require.Contains(t, r.compared(r.documents[i].text), m.Compared)
	// A match may start or end within a ligature, a cluster or a run of white space, and then Text is wider.
	require.InDelta(t, utf8.RuneCountInString(r.compared(m.Text)), utf8.RuneCountInString(m.Compared), 5)

	alignment, err := result.Align(m)
	require.NoError(t, err)
	require.Equal(t, r.compared(r.queries[m.Query].Text), alignment.Before+alignment.Query+alignment.After)
	errors := 0
	for _, run := range alignment.CIGAR {
		if run.Op != '=' {
			errors += run.Length
		}
	}
	require.Equal(t, m.Errors, errors)
}

func TestAgainstBruteForce(t *testing.T) {
	found := 0
	seeds := oracle.Scale(20, 150)
	for seed := range seeds {
		r := newTrial(t, seed, 70)
		result := search(t.Context(), t, r.queries, []string{r.dir}, r.opt)
		require.Empty(t, result.Problems)
		require.EqualValues(t, len(r.documents), result.Documents)

		want, covered := r.bruteForce()
		got := collect(t, result.Matches())
		require.Len(t, got, len(want), "seed %d", seed)
		documents := make([]int64, len(r.queries))
		for i, m := range got {
			r.requireTrue(t, result, m)
			m.Start, m.End, m.Text, m.Compared = 0, 0, "", ""
			require.Equal(t, want[i], m, "seed %d", seed)
			documents[m.Query]++
		}
		summaries := collect(t, result.Summaries())
		require.Len(t, summaries, len(r.queries))
		for i, s := range summaries {
			require.Equal(t, covered[i], s.Covered, "seed %d", seed)
			require.Equal(t, documents[i], s.Documents, "seed %d", seed)
		}
		found += len(got)
	}
	require.Greater(t, found, seeds)
}

func requireSame(t *testing.T, want, got *passages.Result, seed int) {
	t.Helper()
	require.Equal(t, collect(t, want.Matches()), collect(t, got.Matches()), "seed %d", seed)
	require.Equal(t, collect(t, want.Summaries()), collect(t, got.Summaries()), "seed %d", seed)
	require.Equal(t, want.Queries, got.Queries)
	require.Equal(t, want.Problems, got.Problems, "seed %d", seed)
	require.Equal(t, want.Documents, got.Documents, "seed %d", seed)
	require.Equal(t, want.Bytes, got.Bytes, "seed %d", seed)
}

// searchInParts saves them in files, and merges those in reverse.
func searchInParts(
	ctx context.Context, t *testing.T, queries []passages.Query, paths []string, opt passages.Options,
) *passages.Result {
	dir := t.TempDir()
	var files []string
	for opt.Part = opt.Parts; opt.Part > 0; opt.Part-- {
		var saved bytes.Buffer
		require.NoError(t, search(ctx, t, queries, paths, opt).Save(&saved))
		files = append(files, filepath.Join(dir, fmt.Sprint(opt.Part)))
		require.NoError(t, os.WriteFile(files[len(files)-1], saved.Bytes(), 0o600))
	}
	merged, err := passages.Merge(ctx, files)
	require.NoError(t, err)
	t.Cleanup(merged.Close)
	return merged
}

func TestQueriesThatDoNotFitInMemoryAreRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 30))
	queries := slices.Repeat([]passages.Query{{Text: strings.Repeat("a", 200)}}, 10_000)
	_, err := passages.Search(t.Context(), queries, []string{t.TempDir()}, passages.Options{Window: 1})
	require.ErrorContains(t, err, "a search for so many queries needs about 1.3 GiB")
}

func TestPiecesAndPartsChangeNothing(t *testing.T) {
	for seed := range oracle.Scale(30, 400) {
		r := newTrial(t, seed, 300)
		paths := []string{r.dir}
		whole := search(t.Context(), t, r.queries, paths, r.opt)
		requireSame(t, whole, search(r.tiny(t), t, r.queries, paths, r.opt), seed)
		r.opt.Parts = 1 + r.IntN(9)
		requireSame(t, whole, searchInParts(r.tiny(t), t, r.queries, paths, r.opt), seed)
	}
}
