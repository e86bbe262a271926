package cli

import (
	"cmp"
	"errors"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/text/decode"
)

// CoveredPaths returns those of an index that was named, and adds the flags that chose its files to files.
func CoveredPaths(dir string, files *corpus.Files) ([]string, error) {
	paths, built, err := corpus.Coverage(dir)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, decode.Blame(dir, errors.New("this index covers nothing"))
	}
	files.Hidden = files.Hidden || built.Hidden
	files.NoIgnore = files.NoIgnore || built.NoIgnore
	files.Binary = files.Binary || built.Binary
	files.ExcludeDirs = append(files.ExcludeDirs, built.ExcludeDirs...)
	files.Encoding = cmp.Or(files.Encoding, built.Encoding)
	if len(files.Filters) == 0 {
		files.Filters = built.Filters
	}
	return paths, nil
}
