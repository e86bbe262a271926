package corpus

import (
	"context"
	"errors"
	"fmt"

	"github.com/approx/approx/corpus/internal/engine"
	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/search"
)

// An Engine is a way to find matches. All give the same results.
type Engine int

// The engines.
const (
	Auto      Engine = iota // whichever is predicted to be fastest
	Scan                    // read every file
	Affix                   // search the compressed affix tree, and read only where it points
	ErrorTree               // likewise with error trees, if the index has them
)

// String returns "auto", "scan", "affix" or "errortree".
func (e Engine) String() string {
	if e < Auto || e > ErrorTree {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", engine.Scan, engine.Affix, engine.ErrorTree}[e]
}

// An Index is open for many searches, which name it in Options.Opened. If all of it would fit in memory, it
// keeps what they have read. It is safe for concurrent use, and goes on answering as it was when it was
// opened, even while BuildIndex updates its folder. Reopen follows an update.
type Index struct{ index *index.Index }

// OpenIndex opens the index in dir. Close it when no search uses it any more.
func OpenIndex(dir string) (*Index, error) {
	x, err := index.Open(dir, index.ManySearches)
	if err != nil {
		return nil, err
	}
	return &Index{x}, nil
}

// Reopen opens the index that is in x's folder now. The shards that both have are shared, with all that has
// been read of them, so this is quick after a small update. Each of the two needs its own Close.
func (x *Index) Reopen() (*Index, error) {
	next, err := x.index.Reopen()
	if err != nil {
		return nil, err
	}
	return &Index{next}, nil
}

// Load reads all of the index into memory, so that no search has to wait for a part of it. Searches may run
// meanwhile. It fails if the index is damaged or does not fit, and searches then read what they need.
func (x *Index) Load(ctx context.Context) error { return x.index.Load(ctx) }

// Close releases the files.
func (x *Index) Close() error {
	x.index.Close()
	return nil
}

// Coverage returns the paths that the index in dir covers, and how it chose their files.
// The path "" is the current folder.
func Coverage(dir string) (paths []string, files Files, err error) {
	x, err := index.Open(dir, index.OneSearch)
	if err != nil {
		return nil, Files{}, err
	}
	defer x.Close()
	for _, root := range x.Roots {
		paths = append(paths, x.PathOf(root))
	}
	return paths, filesOf(&x.Files), nil
}

// plan decides where a search has to look.
func (o *Options) plan(ctx context.Context, m Matcher, run search.Options) (engine.Plan, error) {
	request := engine.Request{
		Paths:        run.Paths,
		Files:        run.Files,
		Format:       run.Format,
		Matcher:      m.matcher,
		Threads:      run.Threads,
		Invert:       o.Invert,
		NoRefresh:    o.NoRefresh,
		OnlyMatching: o.OnlySelected,
	}
	if o.Engine != Auto {
		request.Forced = o.Engine.String()
	}
	switch {
	case o.Engine == Scan:
		return engine.ScanBecause("forced"), nil
	case run.Snapshot != nil && run.Snapshot.Index == nil:
		return engine.ScanBecause("the snapshot has no index"), nil
	case run.Snapshot != nil:
		request.Snapshot = run.Snapshot
		request.Index = run.Snapshot.Index
		request.NoRefresh = true
	case o.Opened != nil:
		request.Index = o.Opened.index
	case o.Index != "":
		x, err := index.Open(o.Index, index.OneSearch)
		if err != nil {
			return engine.Plan{}, err
		}
		defer x.Close()
		request.Index = x
	case o.Engine != Auto:
		return engine.Plan{}, errors.New("engine " + o.Engine.String() + " needs an index; approx index builds one")
	default:
		return engine.ScanBecause("there is no index"), nil
	}
	return request.Plan(ctx)
}
