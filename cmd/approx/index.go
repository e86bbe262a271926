package main

import (
	"errors"
	"fmt"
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
	return []*cobra.Command{a.index(), a.join(), a.repeats()}
}

const indexExamples = `  approx index src docs           # approxgrep now finds .approx by itself
  approx index                    # bring it up to date
  approx index --dna -o hg38 hg38.fa.gz
  approx index --dna --error-trees 2 -o plasmid plasmid.fa`

func (a *app) index() *cobra.Command {
	var opt corpus.IndexOptions
	var dir string
	var sequences bool
	cmd, f := command("index [-o DIR] [FLAGS] [PATH...]", "Build or update the index of files and folders", indexExamples, 0, cli.Huge,
		func(cmd *cobra.Command, paths []string) error {
			// A build's arrays hold no pointers, so collecting often costs little, and keeps to --memory.
			defer debug.SetGCPercent(debug.SetGCPercent(20))
			if sequences {
				return a.indexDNA(cmd.Context(), dir, paths, opt)
			}
			bar := a.progressBar()
			opt.Threads, opt.Progress, opt.Note = a.threads, bar.update, func(message string) { a.Warn(name, message) }
			report, err := corpus.BuildIndex(cmd.Context(), dir, paths, opt)
			if bar.close(); err != nil {
				return err
			}
			return a.summarize(dir, report)
		})
	f.StringVarP(&dir, "output", "o", indexdir.Default, "keep the index in `DIR`")
	f.Size(&opt.Memory, "memory", "build within `SIZE` of memory (default 2G, or for --dna half of what is available)")
	f.Number(&opt.ErrorTrees, "error-trees", "", 1, errortree.MaxErrors, "add error trees for up to `K` errors")
	cli.Choice(f, &opt.Counts, "counts", "add what approx count needs, with `UNIT` as the document: files or lines",
		map[string]corpus.Documents{"files": corpus.ByFiles, "lines": corpus.ByLines})
	f.BoolVar(&opt.Rebuild, "rebuild", false, "start afresh: forget the paths and flags of the index that is there")
	f.Files(&opt.Files)
	dnaIndexFlag(cmd, f, &sequences)
	return cmd
}

func (a *app) summarize(dir string, r corpus.IndexReport) (outcome error) {
	const mostNamed = 10
	binary := 0
	for _, skip := range r.Skipped {
		if !errors.Is(skip.Err, corpus.ErrBinary) {
			outcome = errReported
		} else if binary++; binary > mostNamed {
			continue
		}
		a.Warn(name, "skipped "+decode.Blame(skip.Path, skip.Err).Error())
	}
	if binary > mostNamed {
		a.Warn(name, "skipped "+show.Count(binary-mostNamed, "more binary or compressed file"))
	}
	a.Warn(name, fmt.Sprintf("%s: %s indexed (%s), %d unchanged, %d removed, %d skipped; %s",
		dir, show.Count(r.Indexed, "file"), memory.Format(r.Bytes), r.Kept, r.Removed, len(r.Skipped), show.Count(r.Shards, "shard")))
	return outcome
}
