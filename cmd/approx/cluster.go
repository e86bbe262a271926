package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/slurm"
	"github.com/approx/approx/internal/share"
)

// clusterFlags are those of a command whose work can be spread over machines.
type clusterFlags struct {
	part  share.Part
	merge bool

	tasks  int // of --slurm
	sbatch []string
	dryRun bool
}

func (c *clusterFlags) declare(cmd *cobra.Command, f cli.Flags, mergeUsage string) {
	f.Var(&c.part, "part", "do only share `I/N` of the work, with I from 1")
	f.BoolVar(&c.merge, "merge", false, mergeUsage)
	f.Number(&c.tasks, "slurm", "", 1, share.MaxParts,
		"do `N` parts and their merge as Slurm jobs, each on -j cores (default 1), and wait for them")
	f.StringArrayVar(&c.sbatch, "sbatch", nil, "pass `ARG` to sbatch, as in --sbatch=--time=2:00:00")
	f.BoolVar(&c.dryRun, "dry-run", false, "print the script of --slurm, and submit nothing")
	cmd.MarkFlagsMutuallyExclusive("part", "merge", "slurm")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if c.tasks == 0 && (c.dryRun || len(c.sbatch) > 0) {
			return seeHelp(cmd, errors.New("--sbatch and --dry-run go with --slurm"))
		}
		return nil
	}
}

// givenFlags returns those of the command line in their order, each as one word, less those of --slurm and
// any that are named.
func (a *app) givenFlags(cmd *cobra.Command, except ...string) (words []string) {
	except = append(except, "slurm", "sbatch", "dry-run", "threads")
	_ = cmd.Flags().ParseAll(a.args, func(flag *pflag.Flag, value string) error { // it has been parsed once
		switch {
		case slices.Contains(except, flag.Name):
		case flag.NoOptDefVal != "" && value == flag.NoOptDefVal:
			words = append(words, "--"+flag.Name)
		default:
			words = append(words, "--"+flag.Name+"="+value)
		}
		return nil
	})
	return words
}

// coresOfTask is -j. Its default, all cores, would count those of the wrong machine.
func (a *app) coresOfTask() int { return max(a.threads, 1) }

// slurmJob returns a job whose tasks run the command with --part, and whose merge runs it with --merge. They
// start in the current folder, so paths mean to them what they mean here.
func (a *app) slurmJob(cmd *cobra.Command, c *clusterFlags, folder string) (*slurm.Job, error) {
	program, programErr := os.Executable()
	home, homeErr := os.Getwd()
	folder, folderErr := filepath.Abs(folder)
	cores := a.coresOfTask()
	threads := fmt.Sprint("--threads=", cores)
	return &slurm.Job{
		Parts:  c.tasks,
		Task:   []string{program, cmd.Name(), fmt.Sprintf("--part=%s/%d", slurm.Number, c.tasks), threads},
		Merge:  []string{program, cmd.Name(), "--merge", threads},
		Home:   home,
		Folder: folder,
		Cores:  cores,
		Sbatch: c.sbatch,
	}, errors.Join(programErr, homeErr, folderErr)
}

// interruptible returns a context that Ctrl-C or SIGTERM cancels. A second signal ends the process. So does a
// hang-up, which leaves the jobs to go on.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func (a *app) printScript(job *slurm.Job, missing []int) error {
	script, err := job.Script(missing)
	if err != nil {
		return err
	}
	_, err = io.WriteString(a.Out, script)
	return err
}

// runJob ends as the job's merge did.
func (a *app) runJob(ctx context.Context, job *slurm.Job) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	status, err := slurm.Runner{Streams: a.Streams, Command: name}.Run(ctx, job)
	switch {
	case err != nil:
		return err
	case status == cli.NotFound:
		return errNotFound
	case status == cli.Failure:
		return errReported
	}
	return nil
}
