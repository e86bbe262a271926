// Package storetest makes the faults that saved files must survive: writes that fail, writers that
// are killed, and files whose checksums are right but whose parts do not fit together.
package storetest

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// A Limit is how large a child process may make any one file. The write that crosses it is made in
// part, and then fails with syscall.EFBIG, as one on a full disk fails with ENOSPC.
type Limit struct {
	Bytes uint64
	Kill  bool // the system kills the process in that write instead, so that nothing is cleared up
}

const limitVariable = "STORETEST_LIMIT"

// Command returns the command that runs a program under the limit. The program must be one that
// Limited has made. Where the system has no such limit, the test is skipped.
func (l Limit) Command(t testing.TB, program string, args ...string) *exec.Cmd {
	if runtime.GOOS != "linux" {
		t.Skip("limits on the size of files are set only on Linux")
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env = append(cmd.Environ(), fmt.Sprintf("%s=%d %t", limitVariable, l.Bytes, l.Kill))
	return cmd
}

// Limited returns a main function, for testscript.Main, that takes on the limit of Command and then calls main.
func Limited(main func()) func() {
	return func() {
		var l Limit
		_, err := fmt.Sscan(os.Getenv(limitVariable), &l.Bytes, &l.Kill)
		if err != nil {
			log.Fatalf("reading %s: %v", limitVariable, err)
		}
		err = l.apply()
		if err != nil {
			log.Fatalf("limiting the size of files: %v", err)
		}
		main()
	}
}
