package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/passages"
)

// passagesIndexFlags are those of approx index --passages.
type passagesIndexFlags struct {
	wanted bool
	source passages.Source
}

func (p *passagesIndexFlags) declare(cmd *cobra.Command, f cli.Flags) {
	f.BoolVar(&p.wanted, "passages", false, "index documents, with their text, for approx passages")
	documentFlags(f, &p.source)
	for _, other := range []string{"dna", "counts", "error-trees"} {
		cmd.MarkFlagsMutuallyExclusive("passages", other)
	}
}

// settleKind finds out whether the index is one of passages, which an update and a merge need not say again.
func (s *indexSettings) settleKind() error {
	var kind string
	switch {
	case s.cluster.merge:
		kind = cmp.Or(indexdir.KindOfParts(s.dir), indexdir.Kind(s.dir))
	case !s.opt.Rebuild && s.cluster.part.Of == 0 && s.cluster.tasks == 0:
		kind = indexdir.Kind(s.dir)
	}
	isForText := s.opt.ErrorTrees > 0 || s.opt.Counts != 0
	s.passages.wanted = s.passages.wanted || kind == indexdir.DocumentIndex && !isForText
	if !s.passages.wanted && s.passages.source.Field+s.passages.source.ID != "" {
		return errors.New("--field and --id are for --passages")
	}
	return nil
}

func (s *indexSettings) passagesOptions() passages.IndexOptions {
	opt := passages.IndexOptions{Source: s.passages.source, Rebuild: s.opt.Rebuild, Memory: s.opt.Memory}
	opt.Files = s.opt.Files
	opt.Threads = cmp.Or(s.opt.Threads, s.threads)
	return opt
}

// indexPassages is approx index --passages.
func (s *indexSettings) indexPassages(ctx context.Context, paths []string) error {
	report, err := s.buildPassages(ctx, paths)
	if err != nil {
		return err
	}
	s.warnOf(report.Notes, report.Problems)
	subject := s.dir
	if s.cluster.part.Of > 0 {
		subject += ", part " + s.cluster.part.String()
	}
	summary := fmt.Sprintf("%s: %s indexed, %d unchanged, %d removed",
		subject, show.Count(report.Indexed, "file"), report.Kept, report.Removed)
	if report.Documents > 0 || report.Bytes > 0 {
		summary += "; it holds " + documentsAndBytes(report.Documents, report.Bytes)
	}
	s.Warn(name, summary)
	if len(report.Problems) > 0 {
		return errReported
	}
	return nil
}

func (s *indexSettings) buildPassages(ctx context.Context, paths []string) (passages.IndexReport, error) {
	bar := s.progressBar()
	defer bar.close()
	opt := s.passagesOptions()
	opt.Progress = bar.update
	part := s.cluster.part
	switch {
	case s.cluster.merge:
		return passages.MergeIndex(ctx, s.dir)
	case part.Of > 0:
		return passages.BuildIndexPart(ctx, s.dir, paths, part.Number, part.Of, opt)
	}
	return passages.BuildIndex(ctx, s.dir, paths, opt)
}
