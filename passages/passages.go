// Package passages finds thousands of long passages, nearly verbatim, in a collection of documents.
//
// For each query and each document it gives the substring with the least edit distance, if that is within
// the query's bound. It misses none. One pass over the text serves all queries, in memory that does not
// grow with the text. BuildIndex saves the text in a form that needs far less than a pass.
//
// A document is a field of a record of JSON Lines, a cell of Parquet, or a whole text file. Any of them
// may be compressed with gzip, zstd, xz or bzip2.
//
// Queries and documents are compared as flowed text: a run of white space is one space, and nothing at
// either end, and a hyphen that breaks a word at the end of a line vanishes. Accents are composed.
package passages

import (
	"cmp"
	"errors"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/finder"
)

// A Source says what the documents in some files are.
type Source struct {
	// Field holds the text of a record, and ID its name. They default to "text" and "id". Dots lead into
	// nested objects. The values in a list are joined by line feeds.
	Field, ID string
	// Files chooses among the files in a folder. Symbolic links are always followed, and ignore files
	// never read: data sets are what people keep out of git.
	Files corpus.Files
}

const (
	defaultField = "text"
	defaultID    = "id"
)

func (s *Source) documents(settings tuning.Settings, overlap int) *documents.Options {
	return &documents.Options{
		Field:     cmp.Or(s.Field, defaultField),
		Names:     []string{cmp.Or(s.ID, defaultID)},
		Files:     s.Files,
		BatchSize: max(settings.Block, 2*overlap),
		Overlap:   overlap,
	}
}

// Options shape a search. The zero value allows one error in ten characters.
type Options struct {
	Source
	Index string // the folder of an index, to search in place of files

	// Errors returns the most insertions, deletions and substitutions for a query of so many characters.
	Errors func(length int) int

	IgnoreCase       bool
	IgnoreAccents    bool
	IgnoreTypography bool // ligatures, curly quotes, dashes and special spaces equal their plain forms

	// Window, if positive, also cuts each query into windows of so many characters, and tries each alone.
	// The last one ends where the query does.
	Window   int
	KeepText bool // fill in Match.Text and Match.Compared

	// If Parts is not 0, only share number Part, from 1, of the input is searched. See Result.Save and Merge.
	Part, Parts int
	Tag         string // whatever else the parts must agree on. The merged Result has it

	Threads  int                     // 0 is one for each core
	Progress func(done, total int64) // told of bytes of files; the total is 0 if it is unknown
}

func (o *Options) part() share.Part { return share.Part{Number: o.Part, Of: o.Parts} }

func (o *Options) check(paths []string) error {
	switch {
	case o.Window < 0:
		return errors.New("a window cannot be negative")
	case o.Index == "" && len(paths) == 0:
		return errors.New("give the files or folders to search, or an index")
	case o.Index != "" && len(paths) > 0:
		return errors.New("give either files or an index, not both: an index holds its own text")
	case o.Index != "" && len(o.Files.Filters)+len(o.Files.ExcludeDirs) > 0:
		return errors.New("an index is searched whole: choose its files when building it")
	case o.part() != share.Part{}:
		return o.part().Check()
	}
	return nil
}

func (o *Options) finder(queries []Query) *finder.Finder {
	opt := finder.Options{
		Form:       finder.Form{IgnoreAccents: o.IgnoreAccents, IgnoreTypography: o.IgnoreTypography},
		IgnoreCase: o.IgnoreCase,
		Errors:     o.Errors,
		Window:     o.Window,
		KeepText:   o.KeepText || o.Parts > 0, // the merge may want it
	}
	if opt.Errors == nil {
		opt.Errors = func(length int) int { return length / 10 }
	}
	texts := make([]string, len(queries))
	for i := range queries {
		texts[i] = queries[i].Text
	}
	return finder.New(texts, opt)
}
