// Package cli holds what both commands share: exit codes, messages and kinds of flag.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"syscall"

	"golang.org/x/term"

	"github.com/approx/approx/internal/text/show"
)

// The exit codes.
const (
	Success  = 0
	NotFound = 1
	Failure  = 2
)

// Streams are a command's standard input, output and error.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Standard returns the streams of the process.
func Standard() Streams { return Streams{os.Stdin, os.Stdout, os.Stderr} }

// Warn writes one line to standard error, under the command's name.
func (s Streams) Warn(command, message string) {
	_, _ = s.Err.Write(append(show.Terminal([]byte(command+": "), []byte(message)), '\n'))
}

// Fail reports err and returns the exit code for it. A closed pipe is no failure.
func (s Streams) Fail(command string, err error) int {
	if errors.Is(err, syscall.EPIPE) {
		return Success
	}
	s.Warn(command, err.Error())
	return Failure
}

// IsTerminal reports whether stream is a terminal.
func IsTerminal[S any](stream S) bool {
	file, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// version is set by the linker for a release.
var version string

// Version returns the line for --version.
func Version(command string) string {
	v := version
	if info, ok := debug.ReadBuildInfo(); v == "" && ok {
		v = info.Main.Version
	}
	return fmt.Sprintf("%s %s", command, v)
}
