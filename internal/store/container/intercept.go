package container

import "io"

// intercept, if set, makes each write to a file.
var intercept func(file io.Writer, p []byte) (int, error)

// Intercept has write make each write to a file, until restore is called. Tests use it to make them fail.
func Intercept(write func(file io.Writer, p []byte) (int, error)) (restore func()) {
	intercept = write
	return func() { intercept = nil }
}

type intercepted struct{ file io.Writer }

func (w intercepted) Write(p []byte) (int, error) {
	if intercept != nil {
		return intercept(w.file, p)
	}
	return w.file.Write(p)
}
