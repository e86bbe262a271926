package corpus

import (
	"context"
	"iter"

	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// Files says which files in a folder count, and how to read them. The zero value
// skips hidden, ignored and binary files, and reads UTF-8 or whatever a byte-order mark says.
type Files struct {
	Hidden   bool // take names that start with a dot
	NoIgnore bool // disregard .ignore and git's rules
	Binary   bool // treat a file as text even with a NUL byte in its first 64 KiB
	// The last filter that matches a file decides. If none does, the file is
	// left out only if the first filter is one that includes.
	Filters     []Filter
	ExcludeDirs []string // globs for the folders to skip
	// Encoding is the WHATWG or IANA name for files without a byte-order mark. Of several, parted by
	// commas, each file is read in the first that fits it.
	Encoding string
}

// A Filter includes or excludes the files that match a glob. One with a slash is for the end of the
// path, and any other for the name.
type Filter struct {
	Glob    string
	Exclude bool
}

// Walk holds the ways to choose files that only a search has, and an index has not. They are
// ripgrep's, and do not apply to a file that is named.
type Walk struct {
	// Globs are written like lines of .gitignore, but a plain one takes files and one after ! leaves
	// them out. They outrank the ignore rules and Files.Hidden.
	Globs           []string
	Types, NotTypes []string // globs for the names of the only files to take, and of those to leave out
	MaxDepth        int      // if positive, the most levels of folders to enter; if negative, none
	Follow          bool     // follow symbolic links
	Unpack          bool     // unpack compressed files
}

func (f *Files) source() *source.Options {
	opt := &source.Options{Binary: f.Binary, Encoding: f.Encoding}
	opt.Hidden = f.Hidden
	opt.NoIgnore = f.NoIgnore
	opt.ExcludeDirs = f.ExcludeDirs
	for _, filter := range f.Filters {
		opt.Filters = append(opt.Filters, walk.Filter(filter))
	}
	return opt
}

func filesOf(opt *source.Options) Files {
	f := Files{
		Hidden:      opt.Hidden,
		NoIgnore:    opt.NoIgnore,
		Binary:      opt.Binary,
		ExcludeDirs: opt.ExcludeDirs,
		Encoding:    opt.Encoding,
	}
	for _, filter := range opt.Filters {
		f.Filters = append(f.Filters, Filter(filter))
	}
	return f
}

func (o *Options) source() *source.Options {
	opt := o.Files.source()
	opt.Globs = o.Walk.Globs
	opt.Types = o.Walk.Types
	opt.NotTypes = o.Walk.NotTypes
	opt.MaxDepth = o.Walk.MaxDepth
	opt.Follow = o.Walk.Follow
	opt.Unpack = o.Walk.Unpack
	opt.Threads = parallel.Threads(o.Threads)
	return opt
}

// List yields the paths of the files that a search with the options would look at, in order, without
// opening them. So it lists binary files too. Errors are as in Matcher.Search.
func List(ctx context.Context, paths []string, opt Options) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		files := opt.source()
		err := files.Check()
		if err != nil {
			yield("", err)
			return
		}
		for entry := range files.Files(orCurrentFolder(paths)) {
			err := ctx.Err()
			if err != nil {
				yield("", err)
				return
			}
			if !yield(entry.Path, decode.Blame(entry.Path, entry.Err)) {
				return
			}
		}
	}
}
