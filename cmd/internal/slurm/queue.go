package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// A queue is Slurm, as its programs show it.
type queue struct {
	cluster []string // the argument that names it, if sbatch has chosen one of several
}

// call runs one of Slurm's programs, and returns its output. An error holds what it said.
func (q *queue) call(ctx context.Context, program string, args ...string) (string, error) {
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), getsInTheWay)
	cmd.Stderr = &messages
	shieldFromTerminal(cmd)
	output, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("--slurm needs Slurm's %s, which is not in PATH", program)
	case err != nil:
		said := strings.ReplaceAll(strings.TrimSpace(messages.String()), "\n", "; ")
		return "", errors.New(cmp.Or(said, program+": "+err.Error()))
	}
	return string(output), nil
}

// getsInTheWay reports whether a variable would hide jobs from squeue or scancel, or make sbatch wait.
func getsInTheWay(variable string) bool {
	return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_") ||
		strings.HasPrefix(variable, "SBATCH_WAIT=")
}

// submit returns the id of a new job. It cannot be interrupted, or there might be a job that nobody knows of.
func (q *queue) submit(userArgs []string, args ...string) (id string, err error) {
	args = slices.Concat([]string{"--parsable"}, userArgs, q.cluster, args)
	output, err := q.call(context.Background(), "sbatch", args...)
	if err != nil {
		return "", err
	}
	id, cluster, err := parseSubmission(output)
	if cluster != "" {
		q.cluster = []string{"--clusters=" + cluster}
	}
	return id, err
}

// parseSubmission reads what sbatch --parsable prints. It names the cluster only if there are several.
func parseSubmission(output string) (id, cluster string, err error) {
	output = strings.TrimSpace(output)
	lastLine := output[strings.LastIndexByte(output, '\n')+1:] // a site's wrapper may print more
	id, cluster, _ = strings.Cut(lastLine, ";")
	_, err = strconv.ParseUint(id, 10, 64)
	if err != nil {
		return "", "", fmt.Errorf("sbatch printed %q, not the number of a job", output)
	}
	return id, cluster, nil
}

func (q *queue) cancel(ids []string) error {
	_, err := q.call(context.Background(), "scancel", slices.Concat([]string{"--quiet"}, q.cluster, ids)...)
	return err
}

// A task is one of a job array.
type task struct {
	job    string
	number int // -1 if squeue gives none
	state  string
	reason string // why it waits
}

// hasEnded reports whether a task is in a state that it does not leave.
func (t task) hasEnded() bool {
	return slices.Contains([]string{
		"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
	}, t.state)
}

// list returns the user's tasks, in hidden partitions too. Slurm forgets one some minutes after it has
// ended. It does not ask by id, since squeue fails for an id that it has forgotten.
func (q *queue) list(ctx context.Context, filters ...string) ([]task, error) {
	args := []string{
		"--noheader", "--all", "--array", "--states=all", "--format=%F %K %T %r", "--user=" + strconv.Itoa(os.Getuid()),
	}
	output, err := q.call(ctx, "squeue", slices.Concat(args, q.cluster, filters)...)
	return parseTasks(output), err
}

// parseTasks reads the lines that list asks for. It passes over others, such as the name of a cluster.
func parseTasks(output string) (tasks []task) {
	for line := range strings.Lines(output) {
		fields := strings.Fields(line)
		if len(fields) < 3 {
			continue
		}
		number, err := strconv.Atoi(fields[1])
		if err != nil {
			number = -1
		}
		tasks = append(tasks, task{job: fields[0], number: number, state: fields[2], reason: strings.Join(fields[3:], " ")})
	}
	return tasks
}
