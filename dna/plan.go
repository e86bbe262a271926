package dna

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/approx/approx/internal/text/decode"
)

// An Engine is a way to find sites. All give the same.
type Engine int

// The engines.
const (
	Auto      Engine = iota // whichever is predicted to be fastest
	Scan                    // read every base, on the vector path
	Affix                   // search the compressed affix tree of an index
	ErrorTree               // walk the error trees of an index that has them
)

// String returns "auto", "scan", "affix" or "errortree".
func (e Engine) String() string {
	if e < Auto || e > ErrorTree {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", "scan", "affix", "errortree"}[e]
}

// A Listener is told what a user may want to know beside the results.
type Listener interface {
	// Warn says why the results may not be what was meant.
	Warn(message string)
	// Explain says which engine runs, and why.
	Explain(engine Engine, reason string)
}

type silence struct{}

func (silence) Warn(string)            {}
func (silence) Explain(Engine, string) {}

func orSilence(l Listener) Listener {
	if l == nil {
		return silence{}
	}
	return l
}

// search yields the hits in a source, in order.
func (l *locator) search(ctx context.Context, source Source) iter.Seq2[stretch, error] {
	err := checkSource(source)
	if err != nil {
		return failure[stretch](err)
	}
	x, _ := source.(*Index)
	engine, reason, err := l.choose(x)
	if err != nil {
		return failure[stretch](err)
	}
	if x != nil {
		l.warnOfLostCodes(x)
		x.queriesSoFar.Add(int64(len(l.queries)))
	}
	if files, ok := source.(Files); ok {
		files.warnOfEmpty(l.Listener)
	}
	if engine == Scan {
		l.Listener.Explain(Scan, reason)
		return l.scan(ctx, source)
	}

	found, err := l.searchIndex(ctx, x, engine)
	if errors.Is(err, errCrowded) && l.mayFallBack() {
		l.Listener.Explain(Scan, "the patterns occur too often for the index")
		return l.scan(ctx, x)
	}
	if err != nil {
		return failure[stretch](err)
	}
	l.Listener.Explain(engine, reason)
	return found
}

// choose is the planner. It returns the engine for a search of an index, which may be nil, and why.
func (l *locator) choose(x *Index) (Engine, string, error) {
	switch {
	case x == nil && l.Engine > Scan:
		return Scan, "", fmt.Errorf("engine %v needs an index; approx index --dna builds one", l.Engine)
	case x == nil:
		return Scan, "there is no index", nil
	case l.Engine == ErrorTree && x.errorTrees() == nil:
		return Scan, "", decode.Blame(x.dir,
			errors.New("this index has no error trees; approx index --dna --error-trees K adds them"))
	}

	engines := []Engine{Scan, Affix}
	if x.errorTrees() != nil {
		engines = append(engines, ErrorTree)
	}
	var times [ErrorTree + 1]time.Duration
	var predictions []string
	for _, engine := range engines {
		times[engine] = l.predict(engine, x)
		predictions = append(predictions, fmt.Sprint(engine, " ", times[engine].Round(time.Microsecond)))
	}
	reason := "predicted " + strings.Join(predictions, ", ")
	if l.Engine != Auto {
		return l.Engine, "forced; " + reason, nil
	}
	return slices.MinFunc(engines, func(a, b Engine) int { return cmp.Compare(times[a], times[b]) }), reason, nil
}

// warnOfLostCodes warns if the sites may differ from those in the files that an index was made of.
// Version 1 holds every ambiguous base as N. A single base matches neither, and N matches both,
// so only a code for two or three bases can tell.
func (l *locator) warnOfLostCodes(x *Index) {
	if x.file.Version > 1 || len(x.unknown) == 0 {
		return
	}
	canTell := func(sets []baseSet) bool {
		return slices.ContainsFunc(sets, func(set baseSet) bool { return set.size() > 1 && set != anyBase })
	}
	inPatterns := slices.ContainsFunc(l.queries, func(q query) bool { return canTell(q.body) || canTell(q.exact) })
	if inPatterns || slices.ContainsFunc(slices.Concat(l.pam5.motifs, l.pam3.motifs), canTell) {
		l.Listener.Warn(x.dir + ": this index is of version 1, which holds ambiguous bases such as R as N; " +
			"if the sequences have any, build it again to let codes match them")
	}
}
