// Package scripttest runs the testscript files of a command, with a few more verbs.
package scripttest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Run runs the scripts in testdata. Their strings may hold Go's escapes.
//
//	write FILE TEXT      makes a file
//	status N COMMAND...  runs a command that must exit with N
//	prints LINE...       checks all of the last command's standard output
func Run(t *testing.T) {
	verbs := map[string]func(*testscript.TestScript, bool, []string){"write": write, "status": status, "prints": prints}
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: verbs})
}

func write(ts *testscript.TestScript, _ bool, args []string) {
	path := ts.MkAbs(args[0])
	ts.Check(os.MkdirAll(filepath.Dir(path), 0o700))
	ts.Check(os.WriteFile(path, []byte(unescape(ts, args[1])), 0o600))
}

func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

func prints(ts *testscript.TestScript, _ bool, args []string) {
	var want strings.Builder
	for _, line := range args {
		want.WriteString(unescape(ts, line) + "\n")
	}
	if got := ts.ReadFile("stdout"); got != want.String() {
		ts.Fatalf("printed %q, want %q", got, want.String())
	}
}

func unescape(ts *testscript.TestScript, s string) string {
	s, err := strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
	ts.Check(err)
	return s
}
