package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

func (a *app) textCommands() []*cobra.Command {
	return []*cobra.Command{a.index(), a.serve(), a.passages(), a.join(), a.repeats()}
}

const indexExamples = `  approx index src docs           # approxgrep now finds .approx by itself
  approx index                    # bring it up to date
  approx index --slurm 64 -o /shared/index /shared/text
  approx index --passages --field content -o train train-*.jsonl.zst
  approx index --dna -o hg38 hg38.fa.gz
  approx index --dna --error-trees 2 -o plasmid plasmid.fa`

// indexSettings are the flags of approx index.
type indexSettings struct {
	*app
	opt       corpus.IndexOptions
	dir       string
	sequences bool
	passages  passagesIndexFlags
	cluster   clusterFlags
}

func (a *app) index() *cobra.Command {
	s := &indexSettings{app: a}
	const use, short = "index [-o DIR] [FLAGS] [PATH...]", "Build or update the index of files and folders"
	cmd, f := command(use, short, indexExamples, 0, cli.Huge, s.run)
	f.StringVarP(&s.dir, "output", "o", indexdir.Default, "keep the index in `DIR`; without PATH, the nearest one above")
	f.Size(&s.opt.Memory, "memory", "build within `SIZE` of memory (default 2G, or for --dna half of what is available)")
	f.Number(&s.opt.ErrorTrees, "error-trees", "", 1, errortree.MaxErrors, "add error trees for up to `K` errors")
	cli.Choice(f, &s.opt.Counts, "counts", "add what approx count needs, with `UNIT` as the document: files or lines",
		map[string]corpus.Documents{"files": corpus.ByFiles, "lines": corpus.ByLines})
	f.BoolVar(&s.opt.Rebuild, "rebuild", false, "start afresh: forget the paths and flags of the index that is there")
	f.Files(&s.opt.Files)
	s.cluster.declare(cmd, f, "publish the parts in DIR as its index, or name those that are missing")
	dnaIndexFlag(cmd, f, &s.sequences)
	s.passages.declare(cmd, f)
	return cmd
}

func (s *indexSettings) run(cmd *cobra.Command, paths []string) error {
	// A build's arrays hold no pointers, so collecting often costs little, and keeps to --memory.
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	if s.sequences {
		return s.indexDNA(cmd.Context(), s.dir, paths, s.opt)
	}
	if s.cluster.merge && len(paths) > 0 {
		return seeHelp(cmd, errors.New("--merge takes no PATH: it joins the parts in -o DIR"))
	}
	isOnCluster := s.cluster.merge || s.cluster.tasks > 0 || s.cluster.part.Of > 0
	if len(paths) == 0 && !cmd.Flags().Changed("output") && !isOnCluster {
		s.dir = nearestIndex()
	}
	err := s.settleKind()
	switch {
	case err != nil:
		return err
	case s.cluster.tasks > 0:
		return s.indexOnSlurm(cmd, paths)
	case s.passages.wanted:
		return s.indexPassages(cmd.Context(), paths)
	}
	bar := s.progressBar()
	s.opt.Threads = s.threads
	s.opt.Progress = bar.update
	s.opt.Note = func(message string) { s.Warn(name, message) }
	report, err := s.build(cmd, paths)
	bar.close()
	if err != nil {
		return err
	}
	return s.summarize(report)
}

func (s *indexSettings) build(cmd *cobra.Command, paths []string) (corpus.IndexReport, error) {
	part := s.cluster.part
	switch {
	case s.cluster.merge:
		for _, flag := range s.givenFlags(cmd, "merge", "output", "memory", "json", "passages") {
			s.Warn(name, flag+" is for the parts, and has no effect on the merge")
		}
		return corpus.MergeIndex(cmd.Context(), s.dir, s.opt.Note)
	case part.Of > 0:
		return corpus.BuildIndexPart(cmd.Context(), s.dir, paths, part.Number, part.Of, s.opt)
	}
	return corpus.BuildIndex(cmd.Context(), s.dir, paths, s.opt)
}

// nearestIndex returns the path from here to the index that approxgrep would use, or else the default one.
func nearestIndex() string {
	here, _ := os.Getwd()
	if relative, err := filepath.Rel(here, indexdir.Find()); err == nil {
		return relative
	}
	return indexdir.Default
}

// summarize names the files that were skipped, though only the first of the binary ones, and sums up.
func (s *indexSettings) summarize(r corpus.IndexReport) (outcome error) {
	const mostNamed = 10
	binary := 0
	for _, skip := range r.Skipped {
		isBinary := errors.Is(skip.Err, corpus.ErrBinary)
		if isBinary {
			binary++
		} else {
			outcome = errReported
		}
		if !isBinary || binary <= mostNamed {
			s.Warn(name, "skipped "+decode.Blame(skip.Path, skip.Err).Error())
		}
	}
	if binary > mostNamed {
		s.Warn(name, "skipped "+show.Count(binary-mostNamed, "more binary or compressed file"))
	}
	subject := s.dir
	if s.cluster.part.Of > 0 {
		subject += ", part " + s.cluster.part.String()
		if r.Kept > 0 {
			s.Warn(name, subject+": it has been built already")
			return nil
		}
	}
	s.Warn(name, fmt.Sprintf("%s: %s indexed (%s), %d unchanged, %d removed, %d skipped; %s",
		subject, show.Count(r.Indexed, "file"), memory.Format(r.Bytes),
		r.Kept, r.Removed, len(r.Skipped), show.Count(r.Shards, "shard")))
	return outcome
}
