package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/passages"
)

// The default of --memory for a task. What is available where the job is submitted says nothing about the nodes.
const taskMemory = 2 << 30

// indexOnSlurm is approx index --slurm.
func (s *indexSettings) indexOnSlurm(cmd *cobra.Command, paths []string) error {
	job, err := s.slurmJob(cmd, &s.cluster, filepath.Join(s.dir, indexdir.JobsName))
	if err != nil {
		return err
	}
	s.opt.Memory = cmp.Or(s.opt.Memory, taskMemory)
	s.opt.Threads = job.Cores
	memory := fmt.Sprint("--memory=", s.opt.Memory)
	job.Task = slices.Concat(job.Task, s.givenFlags(cmd, "memory"), []string{memory, "--"}, paths)
	job.Merge = append(job.Merge, "--output="+s.dir)

	missing, need, err := s.planParts(cmd.Context(), paths)
	if err != nil {
		return err
	}
	job.Memory = need
	if s.cluster.dryRun {
		return s.printScript(job, missing)
	}
	if len(missing) == 0 && indexdir.IsMerged(s.dir) {
		s.Warn(name, s.dir+": the index is up to date")
		return nil
	}
	// From here on, a merge that has left its receipt is that of this job.
	indexdir.MakeWay(s.dir, missing, job.Parts)
	job.Missing = func(ctx context.Context) (missing []int, err error) {
		if !indexdir.IsMerged(s.dir) {
			missing, _, err = s.planParts(ctx, paths)
		}
		return missing, err
	}
	return s.runJob(cmd.Context(), job)
}

func (s *indexSettings) planParts(ctx context.Context, paths []string) (missing []int, memory int64, err error) {
	if s.passages.wanted {
		return passages.PlanIndexParts(ctx, s.dir, paths, s.cluster.tasks, s.passagesOptions())
	}
	return corpus.PlanIndexParts(ctx, s.dir, paths, s.cluster.tasks, s.opt)
}
