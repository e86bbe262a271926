package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/store/container"
)

// A savedKind says how to make one kind of saved file from testdata/formats, and what it must answer.
type savedKind struct{ name, build, query, answer string }

var savedKinds = []savedKind{
	{"spell", "dict --only spell -o @ input/words.txt", "spell -d @ --closest bandanna", "bandanna\tbandana\t1\t4\n"},
	{"words", "dict --only words -o @ input/words.txt", "words -d @ *ana", "banana\nbandana\ncabana\n"},
	{
		"text", "index --counts lines --error-trees 1 -o @ input/words.txt",
		"count --no-refresh --index @ ana", "ana\t4\t3\n",
	},
	{
		"dna", "index --dna -o @ input/genome.fa",
		"locate --index @ -p TTGATTAC", "one\t0\t8\tTTGATTAC\t0\t+\tTTGATTAC\t8=\n",
	},
	{
		"passages", "index --passages -o @ input/documents.jsonl",
		"passages -f input/passage.txt --index @",
		"query\tpath\tdocument\tstart\tend\terrors\trate\n1\tinput/documents.jsonl\tb\t4\t48\t1\t0.023256\n",
	},
	{
		"panel", "geno index -o @ input/panel.csv",
		"geno pairs --engine trie @", "sample1\tsample2\tmismatches\tcompared\trate\nA\tB\t0\t3\t0.000000\n",
	},
	{"cpst", "sketch --threshold 2 -o @ input/words.txt", "estimate @ ana", "ana\t4\t4\t4\n"},
	{"apx", "sketch --kind apx --threshold 1 -o @ input/words.txt", "estimate @ ana", "ana\t4\t4\t4\n"},
	{"pst", "sketch --kind pst --threshold 2 -o @ input/words.txt", "estimate @ ana", "ana\t4\t4\t4\n"},
	{"thin", "sketch --kind thin --level 1 -o @ input/words.txt", "estimate @ cab", "cab\t1\t0\t1\n"},
}

// words splits a command line, and puts path in place of @.
func words(line, path string) []string {
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "@", path)
	}
	return args
}

func call(line, path string) (status int, stdout, stderr string) {
	var out, messages bytes.Buffer
	status = run(words(line, path), cli.Streams{In: strings.NewReader(""), Out: &out, Err: &messages})
	return status, out.String(), messages.String()
}

func succeed(t *testing.T, line, path string) string {
	t.Helper()
	status, stdout, stderr := call(line, path)
	require.Equal(t, cli.Success, status, stderr)
	return stdout
}

func (k savedKind) requireWhole(t *testing.T, path string) {
	t.Helper()
	require.Equal(t, k.answer, succeed(t, k.query, path))
	succeed(t, "verify @", path)
}

// savedFiles returns path, or if it is the folder of an index, its manifest and shards.
func savedFiles(t *testing.T, path string) (files []string) {
	require.NoError(t, filepath.WalkDir(path, func(file string, entry os.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && container.Is(file) {
			files = append(files, file)
		}
		return err
	}))
	return files
}

// The fixtures are never written again: a new version of a format gets a new folder.
func TestEveryReleasedFormatOpens(t *testing.T) {
	t.Chdir("testdata/formats")
	formats := map[container.Format]int{}
	for _, k := range savedKinds {
		k.requireWhole(t, "v1/"+k.name)
	}
	// Water occurs 4 times and war 3. The divisor in version 1 would make that 3.5, and so is passed over.
	savedKind{query: "estimate @ water", answer: "water\t7\t0\t7\n"}.requireWhole(t, "v1/thin-corrected")
	savedKind{query: "estimate @ water", answer: "water\t4\t0\t4\n"}.requireWhole(t, "v2/thin")

	for _, path := range savedFiles(t, ".") {
		f, err := container.Inspect(path)
		require.NoError(t, err)
		formats[f.Format]++
		require.NoError(t, f.Close())
	}
	v1 := func(kind string) container.Format { return container.Format{Kind: kind, Version: 1} }
	require.Equal(t, map[container.Format]int{
		v1("dictionary"):             2,
		v1("text index"):             1,
		v1("text shard"):             1,
		v1("dna index"):              1,
		v1("dna shard"):              1,
		v1("doc index"):              1,
		v1("doc shard"):              1,
		v1("panel"):                  1,
		v1("sketch"):                 5,
		{Kind: "sketch", Version: 2}: 1,

		// Those of TestReleasedPartsMerge:
		v1("part label"):                 2,
		v1("text part"):                  2,
		{Kind: "text shard", Version: 2}: 2,
	}, formats)
}

func TestVerifySaysHowToMendATextShard(t *testing.T) {
	t.Chdir("testdata/formats")
	dir := filepath.Join(t.TempDir(), "saved")
	succeed(t, "index -o @ input/words.txt", dir)
	shard := savedFiles(t, dir)[1]
	data, err := os.ReadFile(shard)
	require.NoError(t, err)
	data[len(data)-1]++
	require.NoError(t, os.WriteFile(shard, data, 0o600))

	_, _, stderr := call("verify @", dir)
	require.Contains(t, stderr, "remove this shard, and approx index builds it again")
	require.NoError(t, os.Remove(shard))
	succeed(t, "index -o @", dir)
	succeed(t, "verify @", dir)
}
