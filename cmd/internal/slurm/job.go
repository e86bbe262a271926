// Package slurm runs the parts of a command, and their merge, on a Slurm cluster with a shared file system.
//
// One script does both: as task I of a job array it does part I, and as task 0 it merges. The merge is
// submitted with the parts, to start when they have ended in any way, so the work goes on if this process
// does not. Only the files say what is done. The queue says when to look at them, and why a task failed,
// so nothing depends on accounting.
package slurm

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/text/show"
)

// Number stands for the number of a part in an argument. No real argument can hold it.
const Number = "\x00"

// mergeTask is the number of the task that merges.
const mergeTask = 0

// A Job is work in parts. Its paths are absolute, and the same on every node.
type Job struct {
	Parts int
	Task  []string // the command that does a part, and does nothing if that is done
	Merge []string // the command that merges them, or fails if any is missing
	Home  string   // where both run

	// Missing returns the parts that are not done.
	Missing func(context.Context) ([]int, error)

	Folder string // for the script and the logs; it is removed when the work is done
	Cores  int
	Memory int64    // the bytes that one task's data takes
	Sbatch []string // the user's own arguments, which win over what the script asks for
}

// name is the same for each run of the same work, so that one finds the jobs of another.
func (j *Job) name() string {
	var work share.Fingerprint
	for _, word := range slices.Concat([]string{j.Home, j.Folder}, j.Task, j.Merge) {
		work.Add(word)
	}
	return "approx-" + work.String()[:10]
}

// mebibytes returns the memory to ask for. The program itself, and garbage, come on top of the data.
func (j *Job) mebibytes() int64 { return (j.Memory+j.Memory/4)>>20 + 128 }

// logOf returns the path of a task's log, and that path as a pattern for sbatch's --output. A backslash turns
// all of a pattern into text, and then the tasks must share one log.
func (j *Job) logOf(t task) (path, pattern string) {
	if strings.Contains(j.Folder, `\`) {
		path = filepath.Join(j.Folder, "all.log")
		return path, strings.ReplaceAll(path, `\`, `\\`)
	}
	path = filepath.Join(j.Folder, fmt.Sprintf("%s_%d.log", t.job, t.number))
	return path, filepath.Join(strings.ReplaceAll(j.Folder, "%", "%%"), "%A_%a.log")
}

// gives reports whether the user has given an option of sbatch, by its long name or a letter.
func (j *Job) gives(long, letter string) bool {
	return slices.ContainsFunc(j.Sbatch, func(arg string) bool {
		name, _, _ := strings.Cut(arg, "=")
		return name == "--"+long || letter != "" && strings.HasPrefix(arg, "-"+letter)
	})
}

// check refuses the options of sbatch that would hide the tasks or their logs.
func (j *Job) check() error {
	reserved := []struct{ long, letter string }{
		{"array", "a"}, {"output", "o"}, {"error", "e"}, {"wait", "W"}, {"quiet", "Q"},
		{"wrap", ""}, {"test-only", ""},
	}
	for _, option := range reserved {
		if j.gives(option.long, option.letter) {
			return fmt.Errorf("--sbatch cannot give --%s; --dry-run prints a script to submit as you like", option.long)
		}
	}
	return nil
}

// Script returns the script for some of the parts.
func (j *Job) Script(parts []int) (string, error) {
	if len(parts) == 0 {
		parts = []int{mergeTask}
	}
	lines := []string{
		"#!/bin/sh",
		"#SBATCH --job-name=" + j.name(),
		"#SBATCH --array=" + share.Ranges(parts),
		"#SBATCH --ntasks=1",
		fmt.Sprintf("#SBATCH --cpus-per-task=%d", j.Cores),
	}
	if !j.gives("mem-per-cpu", "") && !j.gives("mem-per-gpu", "") { // sbatch refuses two ways to ask
		lines = append(lines, fmt.Sprintf("#SBATCH --mem=%dM", j.mebibytes()))
	}
	submit := commandLine(append([]string{"sbatch"}, j.Sbatch...))
	submit = string(show.Field(nil, []byte(submit))) // a line end would end the comment
	lines = append(lines,
		"",
		"# The parts:  "+submit+" SCRIPT",
		"# The merge:  "+submit+" --array=0 --dependency=afterany:JOB SCRIPT",
		"",
		"cd "+quote(j.Home)+" || exit 2",
		"mkdir -p -m 700 "+quote(j.Folder),
		`if [ "$SLURM_ARRAY_TASK_ID" != 0 ]; then`,
		"  exec "+commandLine(j.Task),
		"fi",
		"",
		"outcome="+quote(filepath.Join(j.Folder, "merge-"))+`"$SLURM_ARRAY_JOB_ID"`,
		commandLine(j.Merge)+` >"$outcome.out" 2>"$outcome.err"`,
		"status=$?",
		`cat "$outcome.err" >&2`,
		`echo "$status" >"$outcome.status"`,
		`exit "$status"`,
	)
	return strings.Join(lines, "\n") + "\n", j.check()
}

func commandLine(words []string) string {
	var quoted []string
	for _, word := range words {
		quoted = append(quoted, quote(word))
	}
	return strings.Join(quoted, " ")
}

// quote returns a word as the shell must be given it, to take it as text.
func quote(word string) string {
	const harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@"
	if word == "" {
		return "''"
	}
	pieces := strings.Split(word, Number)
	for i, piece := range pieces {
		if strings.Trim(piece, harmless) == "" {
			continue
		}
		piece = strings.ReplaceAll(piece, "'", `'\''`)
		piece = strings.ReplaceAll(piece, "\r", "\r''") // sbatch refuses a script with a line end of DOS
		pieces[i] = "'" + piece + "'"
	}
	return strings.Join(pieces, `"$SLURM_ARRAY_TASK_ID"`)
}
