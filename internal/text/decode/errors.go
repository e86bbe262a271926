package decode

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// Name returns how messages and results call a path.
func Name(path string) string {
	if path == Stdin {
		return "(standard input)"
	}
	return path
}

// A FileError is a fault in one input. It reads "path: cause".
type FileError struct {
	Path string
	Err  error
}

func (e *FileError) Error() string { return Name(e.Path) + ": " + e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// Blame returns err as a FileError, or nil.
func Blame(path string, err error) error {
	if err == nil {
		return nil
	}
	if blamed, ok := errors.AsType[*FileError](err); ok && blamed.Path == path {
		return err
	}
	if system, ok := errors.AsType[*fs.PathError](err); ok && (system.Path == path || path == Stdin) {
		err = system.Err
	}
	return &FileError{path, err}
}

// InLine returns the error for a fault in a line. Blame adds the file.
func InLine(line int, err error) error { return fmt.Errorf("line %d: %w", line, err) }

// UnlessEOF returns err, or nil if that is just the end of the input.
func UnlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
