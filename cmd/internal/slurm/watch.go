package slurm

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/text/show"
)

// A busy or restarting controller does not answer for a while. So many failures in a row are put up with.
const mostSilences = 20

// wait returns when the jobs have ended.
func (r *run) wait(ctx context.Context) error {
	// Each look is a call to the one controller of the cluster, so they get rarer as the work goes on.
	const longestPause = 30 * time.Second
	shortestPause := cmp.Or(r.Pause, 500*time.Millisecond)
	start := time.Now()
	silences := 0
	for len(r.ids) > 0 {
		tasks, err := r.queue.list(ctx)
		silences++
		if err == nil {
			silences = 0
			r.update(tasks)
		}
		if silences > mostSilences {
			return fmt.Errorf("%w; jobs %s may go on, and the same command waits for them", err, strings.Join(r.ids, " "))
		}
		if len(r.ids) == 0 {
			break
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(max(time.Since(start)/20, shortestPause), longestPause)):
		}
	}
	return nil
}

// update takes note of the queue. If none of the jobs' tasks is left in it, it forgets their ids.
func (r *run) update(tasks []task) {
	var left []task
	for _, t := range tasks {
		if !slices.Contains(r.ids, t.job) {
			continue
		}
		r.tasks[t.number] = t
		if !t.hasEnded() {
			left = append(left, t)
			r.tellReason(t)
		}
	}
	if len(left) == 0 {
		r.ids = nil
		return
	}
	r.showProgress(left)
}

// tellReason says once why tasks wait, unless it is only for their turn: they may wait for ever.
func (r *run) tellReason(t task) {
	usual := []string{"", "None", "Priority", "Resources", "Dependency", "BeginTime", "JobArrayTaskLimit", "Cleaning"}
	if t.state == "PENDING" && !slices.Contains(usual, t.reason) && !r.reasonsTold[t.reason] {
		r.reasonsTold[t.reason] = true
		r.note(fmt.Sprintf("job %s is waiting: %s", t.job, t.reason))
	}
}

func (r *run) showProgress(left []task) {
	if !cli.IsTerminal(r.Err) {
		return
	}
	r.clearProgress()
	fmt.Fprintf(r.Err, "%s: %s", r.Command, r.progress(left))
	r.hasProgress = true
}

func (r *run) progress(left []task) string {
	var running, waiting, failed int
	for _, t := range left {
		switch {
		case t.number == mergeTask:
		case t.state == "PENDING":
			waiting++
		default:
			running++
		}
	}
	for _, t := range r.tasks {
		if t.number != mergeTask && t.hasEnded() && t.state != "COMPLETED" {
			failed++
		}
	}
	return fmt.Sprintf("%d of %d parts done, %d running, %d waiting, %d failed; %v",
		max(r.Parts-running-waiting-failed, 0), r.Parts, running, waiting, failed, time.Since(r.start).Round(time.Second))
}

func (r *run) clearProgress() {
	if r.hasProgress {
		fmt.Fprint(r.Err, "\r\x1b[K")
		r.hasProgress = false
	}
}

func (r *run) note(message string) {
	r.clearProgress()
	r.Warn(r.Command, message)
}

// describe names some parts, or the merge if there are none.
func (r *run) describe(parts []int) string {
	switch {
	case len(parts) == 0 || parts[0] == mergeTask:
		return "the merge"
	case len(parts) == 1:
		return fmt.Sprintf("part %d of %d", parts[0], r.Parts)
	}
	return fmt.Sprintf("parts %s of %d", share.Ranges(parts), r.Parts)
}

// reportFailures shows the ends of the first few logs. If no part is missing, it was the merge that failed.
func (r *run) reportFailures(missing []int) {
	const mostShown = 3
	failed := slices.DeleteFunc(slices.Clone(missing), func(number int) bool { return r.tasks[number].job == "" })
	if len(failed) < len(missing) {
		r.note("parts that were done no longer count: the input has changed, or they were removed")
	}
	if len(missing) == 0 {
		failed = []int{mergeTask}
	}
	for _, number := range failed[:min(len(failed), mostShown)] {
		r.reportFailure(r.tasks[number])
	}
	if len(failed) > mostShown {
		r.note(show.Count(len(failed)-mostShown, "more part") + " failed")
	}
}

var causes = map[string]string{
	"COMPLETED":     "left nothing for the input as it is now",
	"CANCELLED":     "was cancelled",
	"NODE_FAIL":     "lost its node",
	"PREEMPTED":     "was preempted",
	"TIMEOUT":       "ran out of time (give more parts, or --sbatch=--time=LIMIT)",
	"OUT_OF_MEMORY": "ran out of memory (give --sbatch=--mem=SIZE)",
}

func (r *run) reportFailure(t task) {
	what := r.describe([]int{t.number}) + " " + cmp.Or(causes[t.state], "failed")
	log, _ := r.logOf(t)
	lines, err := lastLines(log)
	switch {
	case err != nil && t.state == "FAILED":
		r.note(fmt.Sprintf("%s, and left no log; can the nodes write to %s?", what, r.Folder))
	case len(lines) == 0 && t.state == "FAILED": // a task that fails by itself says why
		r.note(r.describe([]int{t.number}) + " was killed, with nothing in its log")
	case len(lines) == 0:
		r.note(what + ", with nothing in its log")
	default:
		r.note(fmt.Sprintf("%s; %s ends:", what, log))
		for _, line := range lines {
			r.note("  " + line)
		}
	}
}

func lastLines(path string) ([]string, error) {
	const mostLines, mostBytes = 10, 4 << 10
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	_, _ = file.Seek(-mostBytes, io.SeekEnd) // a shorter file stays at its start
	end, err := io.ReadAll(file)
	lines := strings.FieldsFunc(string(end), func(c rune) bool { return c == '\n' })
	return lines[max(len(lines)-mostLines, 0):], err
}
