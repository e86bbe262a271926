package corpus_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

var notes = []string{"notes"}

func buildPart(t *testing.T, part, parts int) corpus.IndexReport {
	t.Helper()
	report, err := corpus.BuildIndexPart(t.Context(), "index", notes, part, parts, corpus.IndexOptions{})
	require.NoError(t, err)
	return report
}

func merge(t *testing.T) (corpus.IndexReport, error) {
	return corpus.MergeIndex(t.Context(), "index", nil)
}

func missingParts(t *testing.T, parts int) []int {
	t.Helper()
	missing, _, err := corpus.PlanIndexParts(t.Context(), "index", notes, parts, corpus.IndexOptions{})
	require.NoError(t, err)
	return missing
}

// placedLines returns the selected lines with their paths, numbers and offsets.
func placedLines(t *testing.T, m corpus.Matcher, opt corpus.Options) (lines []string) {
	opt.LineNumbers = true
	for e, err := range m.Search(t.Context(), notes, opt) {
		require.NoError(t, err)
		if e.Kind == corpus.Selected {
			lines = append(lines, fmt.Sprintf("%s:%d:%d:%s", e.Path, e.Number, e.Offset, e.Text))
		}
	}
	return lines
}

func countsOf(t *testing.T, dir, pattern string) string {
	counter, err := corpus.OpenCounter(dir)
	require.NoError(t, err)
	defer counter.Close()
	occurrences, holding, err := counter.Count(pattern)
	require.NoError(t, err)
	documents, err := counter.Documents(pattern)
	require.NoError(t, err)
	return fmt.Sprint(occurrences, holding, documents)
}

// writeMixedNotes writes files of every sort that a share may start or end in.
func writeMixedNotes(t *testing.T, s *oracle.Source, words []string) {
	for i := range 1 + s.IntN(8) {
		text := s.Text(oracle.Pick(s, 0, 30, 300, 6000), oracle.Pick(s, 10, 60, 2000), words, 1)
		switch s.IntN(8) {
		case 0:
			text = "\x00" + text
		case 1:
			text = "\uFEFF" + text
		case 2:
			text = text[:min(len(text), 3000)] // UTF-16 cannot be cut, so it has to fit in a shard
			text = "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
		case 3:
			text = strings.TrimRight(text, "\n")
		}
		writeNote(t, fmt.Sprint(i), text)
	}
}

func TestPartsAnswerAsOneRunDoes(t *testing.T) {
	found := 0
	for seed := range oracle.Scale(12, 300) {
		t.Chdir(t.TempDir())
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abcdefgh ")
		words := []string{s.Word(9), s.Word(14)}
		writeMixedNotes(t, s, words)
		sizes := tuning.Default()
		sizes.Chunk = 64
		sizes.Shard = oracle.Pick[int64](s, 1<<20, 1<<20, 13000)
		ctx := tuning.With(t.Context(), sizes)
		opt := corpus.IndexOptions{Counts: oracle.Pick(s, 0, corpus.ByFiles, corpus.ByLines)}

		want, err := corpus.BuildIndex(ctx, "single", notes, opt)
		require.NoError(t, err)
		parts := oracle.Pick(s, 1, 2, 3, 7)
		for _, i := range s.Perm(parts) {
			opt.Threads = 1 + s.IntN(3)
			_, err := corpus.BuildIndexPart(ctx, "index", notes, i+1, parts, opt)
			require.NoError(t, err)
		}
		got, err := merge(t)
		require.NoError(t, err)
		got.Shards = want.Shards
		require.Equal(t, want, got, "seed %d", seed)

		for _, word := range words {
			m := literal(t, word, 1, editdist.Options{})
			for _, records := range []corpus.Records{{}, {Paragraphs: true}} {
				scanned := placedLines(t, m, corpus.Options{Records: records})
				indexed := corpus.Options{Records: records, Index: "index", Engine: corpus.Affix, NoRefresh: true}
				require.Equal(t, scanned, placedLines(t, m, indexed), "seed %d", seed)
				found += len(scanned)
			}
			if opt.Counts != 0 {
				require.Equal(t, countsOf(t, "single", word[:3]), countsOf(t, "index", word[:3]), "seed %d", seed)
			}
		}
	}
	require.Greater(t, found, 100)
}

func TestOneHugeFileAmongSmallOnes(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 20 {
		writeNote(t, fmt.Sprint(i), "a gooseberry\n")
	}
	writeNote(t, "15-huge", strings.Repeat("nothing of note\n", 10_000)+"the last goosberry\n")
	writeNote(t, "binary", strings.Repeat("\x00", 1_000_000))
	var bytes []int64
	for part := 1; part <= 4; part++ {
		bytes = append(bytes, buildPart(t, part, 4).Bytes)
	}
	require.LessOrEqual(t, slices.Max(bytes)-slices.Min(bytes), int64(2), bytes)

	shards, err := filepath.Glob("index/approx-parts/2-of-4/shard-*")
	require.NoError(t, err)
	before, err := os.Stat(shards[0])
	require.NoError(t, err)
	_, err = merge(t)
	require.NoError(t, err)
	after, err := os.Stat(filepath.Join("index", filepath.Base(shards[0])))
	require.NoError(t, err)
	require.True(t, os.SameFile(before, after), "the shard was copied")

	opt := corpus.Options{Index: "index", Engine: corpus.Affix}
	lines := placedLines(t, literal(t, "last goosberry", 0, editdist.Options{}), opt)
	require.Equal(t, []string{filepath.Join("notes", "15-huge") + ":10001:160000:the last goosberry\n"}, lines)

	// It is an index like any other.
	writeNote(t, "0", "changed\n")
	report, err := corpus.BuildIndex(t.Context(), "index", nil, corpus.IndexOptions{})
	require.NoError(t, err)
	require.Equal(t, []int{1, 20}, []int{report.Indexed, report.Kept})
}

func writeBerries(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 6 {
		writeNote(t, fmt.Sprint(i), "gooseberry\n")
	}
}

// requireBerries checks the merged index, and that nothing else is left in its folder.
func requireBerries(t *testing.T, shards int) {
	t.Helper()
	opt := corpus.Options{Index: "index", Engine: corpus.Affix, NoRefresh: true}
	require.Len(t, placedLines(t, literal(t, "goosberry", 1, editdist.Options{}), opt), 6)
	left, _ := filepath.Glob("index/approx-parts/*")
	require.Equal(t, []string{filepath.FromSlash("index/approx-parts/merged")}, left)
	left, _ = filepath.Glob("index/shard-*")
	require.Len(t, left, shards)
}

func TestPartsTwiceAndTwiceAtOnce(t *testing.T) {
	writeBerries(t)
	var tasks sync.WaitGroup
	for task := range 12 {
		tasks.Go(func() {
			_, err := corpus.BuildIndexPart(t.Context(), "index", notes, 1+task%3, 3, corpus.IndexOptions{})
			assert.NoError(t, err)
		})
	}
	tasks.Wait()
	require.Equal(t, corpus.IndexReport{Kept: 2}, buildPart(t, 2, 3))
	_, err := merge(t)
	require.NoError(t, err)

	require.Equal(t, corpus.IndexReport{Kept: 2}, buildPart(t, 2, 3))
	require.Empty(t, missingParts(t, 3))
	report, err := merge(t)
	require.NoError(t, err)
	require.Equal(t, corpus.IndexReport{Kept: 6, Shards: 3}, report)
	requireBerries(t, 3)

	missing, _, err := corpus.PlanIndexParts(t.Context(), "index", notes, 3, corpus.IndexOptions{Rebuild: true})
	require.NoError(t, err)
	require.Equal(t, []int{1, 2, 3}, missing)
}

func TestATwinThatOutlivesTheMerge(t *testing.T) {
	for _, overtakenAt := range []string{"start", "end"} {
		writeBerries(t)
		overtake := func(done, _ int64) {
			if (done == 0) == (overtakenAt == "start") {
				buildPart(t, 1, 1)
				_, err := merge(t)
				require.NoError(t, err)
			}
		}
		_, err := corpus.BuildIndexPart(t.Context(), "index", notes, 1, 1, corpus.IndexOptions{Progress: overtake})
		require.NoError(t, err)
		requireBerries(t, 1)
	}
}

func TestMergeRefusesMissingAndForeignParts(t *testing.T) {
	writeBerries(t)
	requireRefusal := func(want string) {
		t.Helper()
		_, err := merge(t)
		require.ErrorContains(t, err, want)
		require.NoFileExists(t, "index/manifest")
	}
	require.Equal(t, []int{1, 2, 3}, missingParts(t, 3))
	requireRefusal("index: there are no parts to merge")
	require.NoDirExists(t, "index")
	buildPart(t, 2, 3)
	requireRefusal("index: parts 1,3 of 3 are missing")
	require.Equal(t, []int{1, 3}, missingParts(t, 3))

	buildPart(t, 1, 3)
	_, err := corpus.BuildIndexPart(t.Context(), "index", notes, 3, 3, corpus.IndexOptions{Counts: corpus.ByLines})
	require.NoError(t, err)
	requireRefusal("part 3/3 was made with other flags")
	writeNote(t, "0", "goosberry!\n")
	buildPart(t, 3, 3)
	requireRefusal("part 3/3 was made from other input")
	require.Equal(t, []int{1, 2}, missingParts(t, 3))

	buildPart(t, 1, 3)
	buildPart(t, 2, 3)
	buildPart(t, 1, 2)
	requireRefusal("part 1/2 was made for another number of parts")
	_, _, err = corpus.PlanIndexParts(t.Context(), "index", notes, 3, corpus.IndexOptions{})
	require.ErrorContains(t, err, "it holds a build in 2 parts, not 3")
	require.NoError(t, os.RemoveAll("index/approx-parts/1-of-2"))

	files, _ := filepath.Glob("index/approx-parts/2-of-3/*")
	require.Len(t, files, 3)
	for i := range files {
		files, _ = filepath.Glob("index/approx-parts/2-of-3/*")
		require.NoError(t, os.Truncate(files[i], 50))
		requireRefusal(files[i] + ": damaged")
		require.Equal(t, []int{2}, missingParts(t, 3))
		require.Equal(t, 2, buildPart(t, 2, 3).Indexed)
	}
	_, err = merge(t)
	require.NoError(t, err)
	requireBerries(t, 3)
}

func TestTheEarlierIndexServesUntilTheMerge(t *testing.T) {
	writeBerries(t)
	buildIndex(t)
	ctx, cancel := context.WithCancel(t.Context())
	opt := corpus.IndexOptions{Progress: func(_, _ int64) { cancel() }}
	_, err := corpus.BuildIndexPart(ctx, "index", notes, 1, 2, opt)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, []int{1, 2}, missingParts(t, 2))
	buildPart(t, 1, 2)
	buildPart(t, 2, 2)
	_, err = corpus.MergeIndex(ctx, "index", nil)
	require.ErrorIs(t, err, context.Canceled)

	buildIndex(t) // neither that merge nor an update harms the parts
	require.Empty(t, missingParts(t, 2))
	_, err = merge(t)
	require.NoError(t, err)
	requireBerries(t, 2)
}

// Only the middle part meets the line that is too long, and the others index their pieces of the file.
func TestAFileThatOnePartCannotTake(t *testing.T) {
	t.Chdir(t.TempDir())
	lines := strings.Repeat("gooseberry\n", 400)
	writeNote(t, "long", lines+strings.Repeat("x", 3000)+"\n"+lines)
	sizes := tuning.Default()
	sizes.Shard = 1000
	for part := 1; part <= 3; part++ {
		_, err := corpus.BuildIndexPart(tuning.With(t.Context(), sizes), "index", notes, part, 3, corpus.IndexOptions{})
		require.NoError(t, err)
	}
	report, err := merge(t)
	require.NoError(t, err)
	require.Len(t, report.Skipped, 1)
	require.Equal(t, filepath.Join("notes", "long"), report.Skipped[0].Path)
	require.ErrorContains(t, report.Skipped[0].Err, "too long")
	opt := corpus.Options{Index: "index", Engine: corpus.Affix}
	require.Len(t, placedLines(t, literal(t, "goosberry", 1, editdist.Options{}), opt), 800)
}
