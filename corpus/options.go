package corpus

import (
	"io"
	"io/fs"

	"github.com/approx/approx/corpus/internal/snapshot"
)

// Options shape a search. The zero value reports every line that matches. What they say of lines holds
// for any kind of record.
type Options struct {
	Files
	Invert bool // select the lines that do not match
	// BestMatch lowers the patterns' bounds to the least cost of any line. It reads the
	// input twice, and for that keeps a pipe's bytes in a temporary file.
	BestMatch     bool
	MaxCount      int64 // if positive, leave a file after so many selected lines
	Before, After int   // lines of context
	CountOnly     bool  // report no lines, only each file's Summary
	LineNumbers   bool  // fill in Event.Number
	Threads       int   // 0 uses every core
	// OnlySelected says that the Summary of a file without selected lines may be left out.
	OnlySelected bool

	// Index is the folder of an index to use for the files that it covers. Those that are new or
	// have changed since it was built are scanned, so the results are the same with and without it.
	Index     string
	NoRefresh bool // take the index to be up to date: do not look for new or changed files
	Engine    Engine

	Stdin  io.Reader   // what the path "-" reads; nil is os.Stdin
	Output fs.FileInfo // the file that results go to, if any; searching it is an error

	Records Records // what is matched and counted; the zero value is lines
	Walk    Walk    // more ways to choose the files in a folder
	// ReportBinary searches a binary file in a folder as it would a named one: its Summary tells
	// whether it matches.
	ReportBinary bool
	Opened       *Index // if not nil, it takes the place of Index
	Explain      bool   // yield an Explanation first

	snapshot *snapshot.Snapshot // only Snapshot.Search sets it
}
