package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/store/storetest"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

func write(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

func build(t *testing.T, paths ...string) corpus.IndexReport {
	return buildWith(t, tuning.Default(), corpus.IndexOptions{}, paths...)
}

func buildWith(t *testing.T, sizes tuning.Settings, opt corpus.IndexOptions, paths ...string) corpus.IndexReport {
	report, err := corpus.BuildIndex(tuning.With(t.Context(), sizes), ".approx", paths, opt)
	require.NoError(t, err)
	return report
}

// smallShards returns settings with which even a small index is worth using.
func smallShards(shard int64, chunk int) tuning.Settings {
	sizes := tuning.Default()
	sizes.Shard = shard
	sizes.Chunk = chunk
	sizes.IndexStart = 0
	return sizes
}

var treeFiles = []string{"t/a", "t/a.c", "t/b/x", "t/b/y.c", "t/b.c", "t/.hidden", "t/c/d/e", "t/.ignore"}

func changeFiles(t *testing.T, s *oracle.Source, words []string, n int) {
	for range n {
		path := oracle.Pick(s, treeFiles...)
		text := s.Text(oracle.Pick(s, 0, 100, 3000), oracle.Pick(s, 10, 10, 300), words, 2)
		text = typeset(s, text)
		if path == "t/.ignore" {
			text = oracle.Pick(s, "*.c", "b", "")
		}
		switch s.IntN(12) {
		case 0:
			_ = os.Remove(path)
		case 1:
			_ = os.Rename(path, oracle.Pick(s, treeFiles...))
		case 2:
			write(t, path, byteOrderMark+text)
		case 3:
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			write(t, path, wide)
		default:
			write(t, path, strings.ReplaceAll(text, "\x00", oracle.Pick(s, "", "", "\x00")))
		}
	}
}

// randomSearch returns the arguments of a search for some of the words.
func randomSearch(s *oracle.Source, words []string) []string {
	args := slices.DeleteFunc(randomModel(s).args, func(arg string) bool { return arg == "-a" })
	args = args[:slices.Index(args, "-e")]
	args = append(args, "-e", s.Mutate(oracle.Pick(s, words...), 1))
	args = append(args, oracle.Pick(s, "t", "t", "./t/", ".", "t/a"))
	args = append(args, oracle.Pick(s, "-F", "-a", "--hidden", "--include=*.c", "--exclude-dir=b", "--ignore-accents",
		"--json", "--include=b/*", "-g*.c", "-g!b/", "-tc", "--max-depth=2", "-uuu", "--search-zip"))
	args = append(args, oracle.Pick(s, "-F", "-F", "-F", "-U", "-U", "--records=^a", "-z"))
	args = append(args, oracle.Pick(s, "-F", "-F", "--ignore-typography"))
	for range oracle.Pick(s, 0, 0, 0, 0, 1, 5, 5, 130) {
		args = append(args, "-e", s.Mutate(oracle.Pick(s, words[1:]...), 2))
	}
	return args
}

// Every engine must print what the scan does: with any flags, across shards, and while files change.
func TestEnginesAgainstScan(t *testing.T) {
	seeds := oracle.Scale(5, 60)
	narrowed := 0
	for seed := range seeds {
		t.Chdir(t.TempDir())
		s := oracle.NewSource(seed)
		sizes := smallShards(oracle.Pick[int64](s, 1500, 1<<20), 1+s.IntN(60))
		sizes.Block = oracle.Pick(s, 1+s.IntN(200), 1<<18) // so that a file's regions make several jobs
		words := []string{s.Word(6), s.Word(11), s.Word(20)}
		write(t, "t/a", "")
		changeFiles(t, s, words, 10)
		files := corpus.Files{Hidden: s.OneIn(3), Binary: s.OneIn(2)}
		opt := corpus.IndexOptions{Files: files, ErrorTrees: 1, Threads: 1 + s.IntN(4)}
		for round := range 6 {
			isFresh := round%2 == 0
			if isFresh {
				buildWith(t, sizes, opt, "t")
			} else {
				changeFiles(t, s, words, 2)
			}
			for range 8 {
				args := randomSearch(s, words)
				want, wantMessages, wantStatus := grepWith(sizes, "", append(args, "--no-index")...)
				for _, engine := range []string{"auto", "affix", "errortree"} {
					flags := slices.Concat(args, []string{"--engine", engine, "--explain"})
					if isFresh && s.OneIn(2) {
						flags = append(flags, "--no-refresh")
					}
					got, messages, status := grepWith(sizes, "", flags...)
					explanation, messages, _ := strings.Cut(messages, "\n")
					require.Equal(t, want, got, "seed %d: %q", seed, flags)
					require.Equal(t, wantMessages, messages, "seed %d: %q", seed, flags)
					require.Equal(t, wantStatus, status, "seed %d: %q", seed, flags)
					narrowed += strings.Count(explanation, "to read")
				}
			}
		}
	}
	require.Greater(t, narrowed, 30*seeds, "too few searches went through the index")
}

func shardFiles(t *testing.T) []string {
	shards, err := filepath.Glob(".approx/shard-*")
	require.NoError(t, err)
	return shards
}

func TestUpdatesReadOnlyWhatChangedAndReclaimSpace(t *testing.T) {
	t.Chdir(t.TempDir())
	for i := range 20 {
		write(t, fmt.Sprint("t/", i), strings.Repeat("some words\n", 100))
	}
	require.Equal(t, corpus.IndexReport{Indexed: 20, Bytes: 22000, Shards: 1}, build(t, "t"))
	write(t, "t/0", "gooseberry\n")
	out, _, _ := grep("", "--no-refresh", "--engine", "affix", "gooseberry", "t")
	require.Empty(t, out)
	require.Equal(t, corpus.IndexReport{Indexed: 1, Kept: 19, Bytes: 11, Shards: 2}, build(t))
	for i := range 12 {
		write(t, fmt.Sprint("t/new", i), "more\n")
		require.Less(t, build(t).Shards, 8)
	}
	for i := 1; i < 19; i++ {
		require.NoError(t, os.Remove(fmt.Sprint("t/", i)))
	}
	report := build(t)
	require.Equal(t, 18, report.Removed)
	require.Positive(t, report.Indexed, "the shard that is mostly dead is built anew")
	require.Len(t, shardFiles(t), report.Shards)

	// The index moves with its folder, and is found from below.
	here, err := os.Getwd()
	require.NoError(t, err)
	moved := filepath.Join(t.TempDir(), "moved")
	require.NoError(t, os.Rename(here, moved))
	t.Chdir(filepath.Join(moved, "t"))
	out, messages, _ := grep("", "-r", "--explain", "--engine", "affix", "goosberry")
	require.Equal(t, "0:gooseberry\n", out)
	require.Contains(t, messages, "1 chunk in 1 file")
	out, _, _ = grep("", "--index", "../.approx", "goosberry")
	require.Equal(t, "0:gooseberry\n", out)
}

// updateIndex is a program that brings the index up to date, in shards of a few lines.
func updateIndex() {
	ctx := tuning.With(context.Background(), smallShards(100, 10))
	if _, err := corpus.BuildIndex(ctx, ".approx", nil, corpus.IndexOptions{Threads: 1}); err != nil {
		log.Fatal(err)
	}
}

// Whichever write of an update fails, the old index must still be there. Between the writes of one
// that succeeds, a search must be right and a second writer refused.
func TestUpdateNeverLeavesAGap(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t/old", "gooseberry\n")
	build(t, "t")
	write(t, "t/a", "x"+strings.Repeat(" ", 80)+"\n") // its shard is smaller than the later ones
	write(t, "t/new", strings.Repeat("filler\n", 50))
	before := shardFiles(t)
	searchWorks := func() {
		out, messages, _ := grep("", "--engine", "affix", "-h", "goosberry", "t")
		require.Equal(t, "gooseberry\n", out, messages)
	}

	failures := 0
	for limit := uint64(0); ; limit += oracle.Scale[uint64](300, 40) {
		output, err := storetest.Limit{Bytes: limit}.Command(t, "limited-update").CombinedOutput()
		searchWorks()
		if err == nil {
			break
		}
		failures++
		require.Contains(t, string(output), "file too large")
		require.Equal(t, before, shardFiles(t))
	}
	require.Greater(t, failures, 3)

	steps := 0
	meanwhile := func(_, _ int64) {
		steps++
		searchWorks()
		_, err := corpus.BuildIndex(t.Context(), ".approx", nil, corpus.IndexOptions{})
		require.ErrorContains(t, err, "another process is writing")
	}
	write(t, "t/new", strings.Repeat("others\n", 50))
	buildWith(t, smallShards(100, 10), corpus.IndexOptions{Threads: 1, Progress: meanwhile})
	require.Greater(t, steps, 4)
}

func TestDamagedIndexWarnsAndScans(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t/a", "gooseberry\n")
	build(t, "t")
	require.NoError(t, os.Truncate(shardFiles(t)[0], 100))
	out, messages, _ := grep("", "-h", "goosberry", "t")
	require.Equal(t, "gooseberry\n", out)
	require.Contains(t, messages, "damaged")
	_, _, status := grep("", "--engine", "affix", "goosberry", "t")
	require.Equal(t, cli.Failure, status)
	require.Equal(t, 1, build(t).Indexed)
}

// A file that the index rules out still gets the warning that a scan would give.
func TestIndexRemembersItsWarnings(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "t/latin", "d\xe9j\xe0 vu\n")
	write(t, "t/mac", "one\rtwo\r")
	build(t, "t")
	for _, flag := range []string{"--engine=scan", "--engine=affix", "--no-refresh"} {
		var messages strings.Builder
		args := []string{"-0", "--engine=affix", flag, "séparément", "t"}
		require.Equal(t, cli.NotFound, run(t.Context(), args, cli.Streams{Out: io.Discard, Err: &messages}))
		require.Regexp(t, "latin: .*--encoding.*\n.*mac: .*CR alone", messages.String(), flag)
	}
}

// Where one shard of a large file gives up, the others still narrow the search.
func TestScanOfOneShardOfAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	sizes := smallShards(1<<20, 2000)
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Alphabets[3]
	filler := func() string { return s.Text(900<<10, 80, []string{"filler"}, 1) }
	write(t, "big", filler()+strings.Repeat("gooseberry\n", 150_000)+filler()+"goosberry\n")
	buildWith(t, sizes, corpus.IndexOptions{}, "big")
	want, _, _ := grep("", "-n", "--no-index", "gooseberry", "big")
	got, messages, _ := grepWith(sizes, "", "-n", "-j1", "--explain", "gooseberry", "big")
	require.True(t, got == want)
	require.Regexp(t, "cheaper for [123] of 4 shards", messages)
}
