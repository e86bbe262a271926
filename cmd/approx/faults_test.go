package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/store/storetest"
	"github.com/approx/approx/internal/testing/oracle"
)

// eachSaved builds each kind of file afresh.
func eachSaved(t *testing.T, test func(t *testing.T, k savedKind, path string)) {
	t.Chdir("testdata/formats")
	for _, k := range savedKinds {
		t.Run(k.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "saved")
			succeed(t, k.build, path)
			k.requireWhole(t, path)
			test(t, k, path)
		})
	}
}

// eachReader is eachSaved, and then the readers that it leaves out: those of other queries, and those
// of the versions that are no longer written.
func eachReader(t *testing.T, test func(t *testing.T, k savedKind, path string)) {
	eachSaved(t, test)
	for _, k := range otherReaders() {
		t.Run(k.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "saved")
			if k.build == "" {
				copyFixture(t, k.name, path)
			} else {
				succeed(t, k.build, path)
			}
			k.requireWhole(t, path)
			test(t, k, path)
		})
	}
}

// otherReaders have a command that builds their file, or else the name of a fixture.
func otherReaders() []savedKind {
	const site = "one\t0\t8\tTTGATTAC\t0\t+\tTTGATTAC\t8=\n"
	readers := []savedKind{
		{
			// So many occurrences are listed by the coloured range query.
			"list", "index --counts lines -o @ input/repeats.txt",
			"count --no-refresh --list --index @ an", "an\tinput/repeats.txt:1\nan\tinput/repeats.txt:3\n",
		},
		{
			"dna-trees", "index --dna --error-trees 1 -o @ input/genome.fa",
			"locate --engine errortree --index @ -p TTGATTAC", site,
		},
		{"v1/thin-corrected", "", "estimate @ water", "water\t7\t0\t7\n"},
	}
	for _, k := range savedKinds {
		if k.name == "dna" || k.name == "panel" {
			readers = append(readers, savedKind{"v1/" + k.name, "", k.query, k.answer})
		}
	}
	return readers
}

func copyFixture(t *testing.T, fixture, path string) {
	data, err := os.ReadFile(fixture)
	if err == nil {
		require.NoError(t, os.WriteFile(path, data, 0o600))
	} else {
		require.NoError(t, os.CopyFS(path, os.DirFS(fixture)))
	}
}

func TestEveryCutAndEveryDamagedByte(t *testing.T) {
	eachReader(t, func(t *testing.T, k savedKind, path string) {
		faults := 0
		for _, name := range savedFiles(t, path) {
			whole, err := os.ReadFile(name)
			require.NoError(t, err)
			file, err := os.OpenFile(name, os.O_WRONLY, 0)
			require.NoError(t, err)
			write := func(data []byte, at int) {
				_, err := file.WriteAt(data, int64(at))
				require.NoError(t, err)
			}
			check := func(fault string, at int) {
				faults++
				status, _, stderr := call("verify @", path)
				require.Equal(t, cli.Failure, status, "verify missed %s at %d", fault, at)
				require.Contains(t, stderr, path)
				status, stdout, stderr := call(k.query, path)
				if status == cli.Failure {
					require.Contains(t, stderr, path, "%s at %d", fault, at)
				} else if at > 0 || fault != "a cut" { // an empty file is an empty word list
					require.Equal(t, k.answer, stdout, "%s at %d", fault, at)
				}
			}
			step := oracle.Scale(max(61, len(whole)/50), len(whole)/4000) | 1
			for at := 0; at < len(whole); at += step {
				write([]byte{whole[at] ^ 1<<(at%8)}, at)
				check("damage", at)
				require.NoError(t, file.Truncate(int64(at)))
				check("a cut", at)
				write(whole[at:], at)
			}
			require.NoError(t, file.Close())
		}
		require.NotZero(t, faults)
		t.Logf("%d faults", faults)
	})
}

// With right checksums a wrong answer cannot always be noticed, but a command must still end in good
// order, and an error must name the file.
func TestPartsThatDoNotFit(t *testing.T) {
	eachReader(t, func(t *testing.T, k savedKind, path string) {
		refused := 0
		for _, name := range savedFiles(t, path) {
			for change := range storetest.Misfits(t, name) {
				var status int
				var stderr string
				require.NotPanics(t, func() { status, _, stderr = call(k.query, path) }, change)
				if status == cli.Failure {
					refused++
					require.Contains(t, stderr, path, change)
				}
			}
		}
		require.NotZero(t, refused)
		k.requireWhole(t, path)
	})
}

// limited is approx under a storetest.Limit.
const limited = "limited-approx"

// rebuildUnder runs the command that writes every file again.
func (k savedKind) rebuildUnder(t *testing.T, limit storetest.Limit, path string) (*os.ProcessState, string) {
	line := strings.Replace(k.build, "--counts", "--rebuild --counts", 1)
	line = strings.Replace(line, "--passages", "--rebuild --passages", 1)
	cmd := limit.Command(t, limited, words(line, path)...)
	output, _ := cmd.CombinedOutput()
	require.NotNil(t, cmd.ProcessState)
	return cmd.ProcessState, string(output)
}

// eachWrite calls test for each file that a build writes, with a limit that stops that file half-way
// or later, and none before it. Part is in the name of the file.
func eachWrite(t *testing.T, test func(t *testing.T, k savedKind, path, part string, limit uint64)) {
	eachSaved(t, func(t *testing.T, k savedKind, path string) {
		files := savedFiles(t, path)
		last := files[len(files)-1] // the only file, or the shard
		part, _, _ := strings.Cut(filepath.Base(last), "-")
		test(t, k, path, part, sizeOf(t, last)/2)
		if len(files) == 1 {
			return
		}
		// A manifest is written last, so a limit reaches it only if it is the larger file.
		k.build += " " + inputOfLongNames(t, k)
		path = filepath.Join(t.TempDir(), "saved")
		succeed(t, k.build, path)
		k.answer = succeed(t, k.query, path)
		files = savedFiles(t, path)
		require.Len(t, files, 2)
		manifest := sizeOf(t, files[0])
		shard := sizeOf(t, files[1])
		require.Greater(t, manifest, shard)
		test(t, k, path, "manifest", (manifest+shard)/2)
	})
}

func sizeOf(t *testing.T, path string) uint64 {
	info, err := os.Stat(path)
	require.NoError(t, err)
	return uint64(info.Size())
}

// inputOfLongNames returns the path of an input for an index that has next to no text, but long names.
func inputOfLongNames(t *testing.T, k savedKind) string {
	dir := t.TempDir()
	if slices.Contains(strings.Fields(k.build), "--dna") {
		path := filepath.Join(dir, "long.fa")
		require.NoError(t, os.WriteFile(path, []byte(">"+strings.Repeat("n", 20_000)+"\nA\n"), 0o600))
		return path
	}
	for i := range 100 {
		require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%0200d", i)), nil, 0o600))
	}
	return dir
}

func TestEachFailedWriteKeepsTheOldFile(t *testing.T) {
	eachWrite(t, func(t *testing.T, k savedKind, path, part string, limit uint64) {
		before := savedFiles(t, filepath.Dir(path))
		state, output := k.rebuildUnder(t, storetest.Limit{Bytes: limit}, path)
		require.Equal(t, cli.Failure, state.ExitCode(), output)
		require.Regexp(t, part+"[-0-9a-f]*: cannot write it: "+syscall.EFBIG.Error(), output)
		k.requireWhole(t, path)
		require.Equal(t, before, savedFiles(t, filepath.Dir(path)), "nothing is left over")
	})
}

func TestKilledWriterKeepsTheOldFile(t *testing.T) {
	eachWrite(t, func(t *testing.T, k savedKind, path, part string, limit uint64) {
		files := len(savedFiles(t, path))
		state, output := k.rebuildUnder(t, storetest.Limit{Bytes: limit, Kill: true}, path)
		require.False(t, state.Exited(), output)
		left := strings.Join(savedFiles(t, filepath.Dir(path)), "\n")
		require.Regexp(t, part+`[-.0-9a-f]*\.approx-tmp`, left, "it died in the write")
		k.requireWhole(t, path)

		state, output = k.rebuildUnder(t, storetest.Limit{Bytes: 1 << 30}, path)
		require.True(t, state.Success(), output)
		k.requireWhole(t, path)
		require.Len(t, savedFiles(t, path), files, "the next writer clears up")
	})
}
