package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/store/container"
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

func TestEveryCutAndEveryDamagedByte(t *testing.T) {
	eachSaved(t, func(t *testing.T, k savedKind, path string) {
		faults, step := 0, 1
		if testing.Short() {
			step = 97
		}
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

// breakWrite lets n writes of saved files pass. It makes half of the next, and then calls fail.
func breakWrite(n int, fail func() error) (undo func()) {
	return container.Intercept(func(file io.Writer, p []byte) (int, error) {
		if n--; n >= 0 {
			return file.Write(p)
		}
		written, _ := file.Write(p[:len(p)/2])
		return written, fail()
	})
}

// rebuild returns the command line that writes every file again.
func (k savedKind) rebuild() string {
	return strings.Replace(k.build, "--counts", "--rebuild --counts", 1)
}

func TestEachFailedWriteKeepsTheOldFile(t *testing.T) {
	eachSaved(t, func(t *testing.T, k savedKind, path string) {
		for n := 0; ; n++ {
			undo := breakWrite(n, func() error { return syscall.ENOSPC })
			status, _, stderr := call(k.rebuild(), path)
			undo()
			if k.requireWhole(t, path); status == cli.Success {
				require.Len(t, savedFiles(t, filepath.Dir(path)), n, "each file fails once, and none is left over")
				return
			}
			require.Contains(t, stderr, syscall.ENOSPC.Error())
		}
	})
}

// doomed is approx, killed in the middle of the write that its first argument numbers.
const doomed = "doomed-approx"

func mainUntilKilled() {
	n, _ := strconv.Atoi(os.Args[1])
	self, _ := os.FindProcess(os.Getpid())
	breakWrite(n, func() error {
		_ = self.Kill()
		select {}
	})
	os.Exit(run(os.Args[2:], cli.Standard()))
}

func TestKilledWriterKeepsTheOldFile(t *testing.T) {
	eachSaved(t, func(t *testing.T, k savedKind, path string) {
		files := len(savedFiles(t, path))
		for n := range files + 1 {
			err := exec.CommandContext(t.Context(), doomed, words(strconv.Itoa(n)+" "+k.rebuild(), path)...).Run()
			require.Equal(t, n < files, err != nil, "write %d: %v", n, err)
			k.requireWhole(t, path)
		}
		require.Len(t, savedFiles(t, path), files, "the next writer clears up")
	})
}
