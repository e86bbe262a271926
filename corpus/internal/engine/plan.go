package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/corpus/internal/snapshot"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/internal/tuning"
)

// A Request is what the engines need to know of a search.
type Request struct {
	Index   *index.Index
	Paths   []string
	Files   *source.Options
	Format  *records.Format
	Matcher matcher.Matcher
	Threads int

	Snapshot *snapshot.Snapshot // if not nil, it lists the files, and Index is the one that it is paired with

	Forced       string // the name of an engine, or "" for the one that is predicted to be fastest
	Invert       bool
	NoRefresh    bool // take the files to be as they were when they were indexed
	OnlyMatching bool // a file that cannot match need not be listed
}

// A Plan says where to look, and why.
type Plan struct {
	Explanation string
	Places      *Places // nil for everywhere
}

// ScanBecause returns the plan to read every file.
func ScanBecause(reason string) Plan { return Plan{Explanation: "engine scan: " + reason} }

// Plan asks the index where to look. It reads now all that the search will need of it, while a fault
// can still be made good by scanning.
func (r *Request) Plan(ctx context.Context) (plan Plan, err error) {
	defer r.Index.File.Guard(&err)
	rootKeys, covered := r.locateRoots()
	if !covered {
		return ScanBecause("the index does not cover these paths"), nil
	}
	j, obstacle, err := r.newJob(ctx)
	if j == nil {
		return ScanBecause(obstacle), err
	}

	engines := j.engines()
	chosen := choose(engines)
	why := describe(engines)
	if r.Forced != "" {
		chosen = engines[slices.IndexFunc(engines, func(e engine) bool { return e.name() == r.Forced })]
		why = "forced; " + why
	}
	answers, err := chosen.propose(ctx)
	if answers == nil {
		return ScanBecause(why), err
	}
	scanned := countGivenUp(answers)
	if scanned > 0 && scanned == len(answers) {
		return ScanBecause(why + ", but the index's counts were too high"), nil
	}

	places := newPlaces(j, rootKeys, answers, tuning.From(ctx).Block)
	explanation := fmt.Sprintf("engine %s: %s; %s in %s to read; a scan is cheaper for %d of %s",
		chosen.name(), why,
		show.Count(places.chunks, "chunk"), show.Count(len(places.regions), "file"),
		scanned, show.Count(len(answers), "shard"))
	return Plan{Explanation: explanation, Places: places}, nil
}

// locateRoots returns the key of each path, and whether the index has a file at any of them.
func (r *Request) locateRoots() (keys []string, covered bool) {
	if r.Snapshot != nil { // it has looked up each file already
		return nil, r.Snapshot.Unindexed() < r.Snapshot.Len()
	}
	for _, path := range r.Paths {
		key, err := r.Index.KeyOf(path)
		if err != nil || path == decode.Stdin {
			key = index.NoKey
		}
		from, to := r.Index.Span(key)
		covered = covered || from < to
		keys = append(keys, key)
	}
	return keys, covered
}

var errNoTrees = errors.New("this index has no error trees; approx index --error-trees K adds them")

// newJob opens the shards. If they cannot help, it returns no job, and why.
func (r *Request) newJob(ctx context.Context) (j *job, obstacle string, err error) {
	shards, err := r.Index.Shards()
	switch {
	case err != nil:
		return nil, "", err
	case r.Forced == ErrorTree && r.Index.ErrorTrees == 0:
		return nil, "", decode.Blame(r.Index.Dir, errNoTrees)
	case r.Invert:
		return nil, "an inverted search reads every line anyway", nil
	case !decode.SameEncoding(r.Index.Files.Encoding, r.Files.Encoding):
		return nil, "the index was built for another encoding", nil
	}
	needles, ok := r.Matcher.Needles()
	if !ok {
		return nil, shard.Unselective, nil
	}
	query, ok := shard.NewQuery(needles, r.Format.Form())
	if !ok {
		return nil, shard.Unselective, nil
	}

	j = &job{Request: r, query: query, shards: shards, indexStart: tuning.From(ctx).IndexStart}
	j.byteCost = readCost + r.Matcher.ScanCost()
	for number, s := range shards {
		if obstacle := s.Obstacle(query); obstacle != "" {
			return nil, obstacle, nil
		}
		j.sharesFile = append(j.sharesFile, r.Index.ContinuesFile(number) || r.Index.ContinuesFile(number+1))
	}
	return j, "", nil
}

// describe lists what the engines predict.
func describe(engines []engine) string {
	var predictions []string
	for _, e := range engines {
		if e.cost() < never {
			rounded := time.Duration(min(e.cost(), 1<<62)).Round(10 * time.Microsecond)
			predictions = append(predictions, fmt.Sprint(e.name(), " ", rounded))
		}
	}
	return "predicted " + strings.Join(predictions, ", ")
}

func countGivenUp(answers []answer) (n int) {
	for _, a := range answers {
		if a.gaveUp {
			n++
		}
	}
	return n
}
