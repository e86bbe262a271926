package slurm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/replace"
	"github.com/approx/approx/internal/text/decode"
)

// attempts is how often a task is submitted before the work is given up.
const attempts = 3

// A Runner sees jobs through.
type Runner struct {
	cli.Streams
	Command string        // the name before each message
	Pause   time.Duration // the shortest time between two looks at the queue; 0 is half a second
}

// A run is the state of one call of Run.
type run struct {
	Runner
	*Job
	queue queue
	start time.Time

	// Of the latest attempt:
	ids   []string     // the jobs
	tasks map[int]task // by number, as each was last seen

	reasonsTold map[string]bool
	hasProgress bool // a line of it is on the terminal
}

// Run does what is left of a job. It passes on the output and the messages of the merge, and returns its exit
// status. If the context is cancelled, so are the jobs.
func (r Runner) Run(ctx context.Context, job *Job) (status int, err error) {
	state := &run{Runner: r, Job: job, start: time.Now(), reasonsTold: map[string]bool{}}
	status, err = state.complete(ctx)
	state.clearProgress()
	if err == nil || ctx.Err() == nil {
		return status, err
	}
	if len(state.ids) == 0 {
		return 0, errors.New("interrupted")
	}
	jobs := strings.Join(state.ids, " ")
	err = state.queue.cancel(state.ids)
	if err != nil {
		return 0, fmt.Errorf("interrupted, and scancel %s failed: %w", jobs, err)
	}
	return 0, fmt.Errorf("interrupted: cancelled jobs %s; the same command does what is left", jobs)
}

func (r *run) complete(ctx context.Context) (status int, err error) {
	err = r.check()
	if err != nil {
		return 0, err
	}
	err = r.adoptEarlierJobs(ctx)
	if err != nil {
		return 0, err
	}
	for attempt := 1; ; attempt++ {
		err = r.wait(ctx)
		if err != nil {
			return 0, err
		}
		status, hasMerged := r.mergeStatus()
		var missing []int
		if !hasMerged || status == cli.Failure { // that is for broken input as well as for a missing part
			missing, err = r.Missing(ctx)
		}
		if err != nil {
			return 0, err
		}
		if hasMerged && len(missing) == 0 {
			return status, r.finish(status)
		}
		if attempt > 1 {
			err := r.afterFailure(missing, attempt)
			if err != nil {
				return 0, err
			}
		}
		err := ctx.Err()
		if err != nil {
			return 0, err
		}
		err = r.submit(missing)
		if err != nil {
			return 0, err
		}
	}
}

// adoptEarlierJobs takes over those that a run of the same work has left in the queue.
func (r *run) adoptEarlierJobs(ctx context.Context) error {
	tasks, err := r.queue.list(ctx, "--name="+r.name())
	r.tasks = map[int]task{}
	for _, t := range tasks {
		if !t.hasEnded() && !slices.Contains(r.ids, t.job) {
			r.ids = append(r.ids, t.job)
		}
	}
	if len(r.ids) > 0 {
		r.note("waiting for the jobs of an earlier run: " + strings.Join(r.ids, " "))
	}
	return err
}

// afterFailure reports what failed, and returns an error unless there is to be another attempt.
func (r *run) afterFailure(missing []int, attempt int) error {
	isCancelled := func(number int) bool { return r.tasks[number].state == "CANCELLED" }
	if isCancelled(mergeTask) && slices.ContainsFunc(missing, isCancelled) {
		return errors.New("the jobs were cancelled; the same command does what is left")
	}
	r.reportFailures(missing)
	if attempt > attempts {
		return fmt.Errorf("%s failed %d times; the logs are in %s, and the same command does what is left",
			r.describe(missing), attempts, r.Folder)
	}
	return nil
}

// submit submits some parts, and the merge.
func (r *run) submit(parts []int) error {
	script, err := r.writeScript(parts)
	if err != nil {
		return err
	}
	r.ids = nil
	r.tasks = map[int]task{}
	var mergeArgs []string
	if len(parts) > 0 {
		err := r.submitTasks(parts, script)
		if err != nil {
			return err
		}
		mergeArgs = []string{"--dependency=afterany:" + r.ids[0]}
	}
	err = r.submitTasks([]int{mergeTask}, append(mergeArgs, script)...)
	switch {
	case err != nil && len(parts) > 0:
		return errors.Join(err, r.queue.cancel(r.ids))
	case err != nil:
		return err
	case len(parts) > 0:
		r.note(fmt.Sprintf("submitted %s as job %s, and the merge as job %s", r.describe(parts), r.ids[0], r.ids[1]))
	default:
		r.note("all parts are done; submitted the merge as job " + r.ids[0])
	}
	return nil
}

func (r *run) writeScript(parts []int) (path string, err error) {
	script, err := r.Script(parts)
	if err != nil {
		return "", err
	}
	err = os.MkdirAll(filepath.Dir(r.Folder), 0o777)
	if err != nil {
		return "", decode.Blame(r.Folder, err)
	}
	// The logs name files, and the output quotes them.
	err = os.MkdirAll(r.Folder, 0o700)
	if err != nil {
		return "", decode.Blame(r.Folder, err)
	}
	err = os.WriteFile(filepath.Join(r.Folder, ".gitignore"), []byte("*\n"), 0o600)
	if err != nil {
		return "", err
	}
	path = filepath.Join(r.Folder, "job.sh")
	return path, replace.File(path, func(file io.Writer) error {
		_, err := io.WriteString(file, script)
		return err
	})
}

func (r *run) submitTasks(numbers []int, more ...string) error {
	_, log := r.logOf(task{})
	args := []string{"--array=" + share.Ranges(numbers), "--output=" + log, "--error=" + log, "--open-mode=append"}
	id, err := r.queue.submit(r.Sbatch, append(args, more...)...)
	if err != nil && strings.Contains(err.Error(), "Invalid job array specification") {
		return fmt.Errorf("%w; N must be less than MaxArraySize, which scontrol show config prints", err)
	}
	if err != nil {
		return err
	}
	r.ids = append(r.ids, id)
	for _, number := range numbers {
		r.tasks[number] = task{job: id, number: number}
	}
	return nil
}

func (r *run) mergeFile(extension string) string {
	return filepath.Join(r.Folder, "merge-"+r.tasks[mergeTask].job+extension)
}

// mergeStatus returns the exit status of the latest merge, if it ran to its end.
func (r *run) mergeStatus() (status int, ok bool) {
	text, _ := os.ReadFile(r.mergeFile(".status"))
	status, err := strconv.Atoi(strings.TrimSpace(string(text)))
	return status, err == nil && status <= cli.Failure
}

// finish passes on what the merge printed. After an error the folder stays, as it may hold the parts.
func (r *run) finish(status int) error {
	r.clearProgress()
	err := copyFile(r.Out, r.mergeFile(".out"))
	if err != nil {
		return err
	}
	err = copyFile(r.Err, r.mergeFile(".err"))
	if err != nil {
		return err
	}
	if status == cli.Failure {
		r.note("the logs are in " + r.Folder)
		return nil
	}
	_ = os.RemoveAll(r.Folder) // what stays does no harm
	return nil
}

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return decode.Blame(path, err)
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}
