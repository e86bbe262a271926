package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/slurm"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages"
)

// jobsPrefix starts the name of the folder, in the current one, that holds the parts of a search and their logs.
const jobsPrefix = ".approx-jobs-"

// searchOnSlurm is approx passages --slurm.
func (c *passagesCommand) searchOnSlurm(cmd *cobra.Command, paths []string) error {
	err := requireFiles(append([]string{c.queryFile}, paths...))
	if err != nil {
		return err
	}
	flags := c.givenFlags(cmd, "html", "output")
	if c.opt.Files.Hidden {
		c.opt.Files.ExcludeDirs = append(c.opt.Files.ExcludeDirs, jobsPrefix+"*")
		flags = append(flags, "--exclude-dir="+jobsPrefix+"*")
	}
	queries, err := c.prepare(paths)
	if err != nil {
		return err
	}
	c.opt.Threads = c.coresOfTask()
	search, memory, err := passages.PlanParts(cmd.Context(), queries, paths, c.opt)
	if err != nil {
		return err
	}
	folder := jobsFolder(search, c.cluster.tasks)
	job, err := c.slurmJob(cmd, &c.cluster, folder)
	if err != nil {
		return err
	}
	var parts []string
	for number := 1; number <= job.Parts; number++ {
		parts = append(parts, filepath.Join(folder, strconv.Itoa(number)))
	}
	job.Task = slices.Concat(job.Task, flags, []string{"--output=" + filepath.Join(folder, slurm.Number), "--"}, paths)
	job.Merge = slices.Concat(job.Merge, c.mergeFlags(), parts)
	job.Memory = memory
	job.Missing = func(context.Context) ([]int, error) { return absent(parts), nil }
	if c.cluster.dryRun {
		return c.printScript(job, absent(parts))
	}
	return c.runJob(cmd.Context(), job)
}

// requireFiles refuses pipes, which the tasks cannot read.
func requireFiles(paths []string) error {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == decode.Stdin || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
			return decode.Blame(path, errors.New("every node must read this, so save it as a file first"))
		}
	}
	return nil
}

// jobsFolder returns a name that follows from all that the parts depend on, so that none of other work is in it.
func jobsFolder(search string, parts int) string {
	var work share.Fingerprint
	work.Add(search, int64(parts))
	return jobsPrefix + work.String()
}

func (c *passagesCommand) mergeFlags() (flags []string) {
	if c.html != "" {
		flags = append(flags, "--html="+c.html)
	}
	if c.output != "" {
		flags = append(flags, "--output="+c.output)
	}
	return flags
}

// absent returns the numbers, from 1, of the files that are not there. A part's file appears when it is whole.
func absent(files []string) (numbers []int) {
	for i, file := range files {
		_, err := os.Stat(file)
		if err != nil {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}
