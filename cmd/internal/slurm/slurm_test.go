//go:build unix

package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/slurm/slurmtest"
)

func TestMain(m *testing.M) { testscript.Main(m, slurmtest.With(map[string]func(){})) }

// A trial is a job of four parts, each of which makes a file, on a mock Slurm.
type trial struct {
	*testing.T
	Job
	out, messages bytes.Buffer
	onMessage     func(string)
}

func newTrial(t *testing.T, fates ...string) *trial {
	t.Chdir(t.TempDir())
	home, err := os.Getwd()
	require.NoError(t, err)
	t.Setenv("MOCK_SLURM", home)
	t.Setenv("SQUEUE_PARTITION", "hides-every-job")
	tr := &trial{T: t, Job: Job{
		Parts:   4,
		Task:    []string{"sh", "-c", `echo "$0" >"part$0"`, Number},
		Merge:   []string{"sh", "-c", "cat part1 part2 part3 part4 || exit 2; echo merged >&2"},
		Home:    home,
		Folder:  filepath.Join(home, "100%A jobs"),
		Cores:   1,
		Missing: missingFiles,
	}}
	tr.write("fates", strings.Join(fates, "\n"))
	return tr
}

func missingFiles(context.Context) (missing []int, err error) {
	for part := 1; part <= 4; part++ {
		if _, err := os.Stat(fmt.Sprint("part", part)); err != nil {
			missing = append(missing, part)
		}
	}
	return missing, nil
}

func (t *trial) write(name, text string) { require.NoError(t, os.WriteFile(name, []byte(text), 0o600)) }

func (t *trial) read(name string) string {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(text)
}

func (t *trial) Write(message []byte) (int, error) {
	if t.onMessage != nil {
		t.onMessage(string(message))
	}
	return t.messages.Write(message)
}

func (t *trial) run(ctx context.Context) (status int, err error) {
	t.out.Reset()
	t.messages.Reset()
	runner := Runner{Streams: cli.Streams{Out: &t.out, Err: t}, Command: "x", Pause: time.Millisecond}
	return runner.Run(ctx, &t.Job)
}

func (t *trial) succeed(messages ...string) {
	t.Helper()
	status, err := t.run(t.Context())
	require.NoError(t, err)
	require.Zero(t, status)
	require.Equal(t, "1\n2\n3\n4\n", t.out.String())
	require.Equal(t, "x: "+strings.Join(messages, "\nx: ")+"\nmerged\n", t.messages.String())
	require.NoDirExists(t, t.Folder)
}

const submittedAll = "submitted parts 1-4 of 4 as job 1, and the merge as job 2"

func TestWhatIsLostIsSubmittedAgain(t *testing.T) {
	tr := newTrial(t, "1_2 NODE_FAIL", "1_4 TIMEOUT", "4_0 PREEMPTED")
	tr.Sbatch = []string{"--time=5"}
	tr.succeed(submittedAll,
		"part 2 of 4 lost its node, with nothing in its log",
		"part 4 of 4 "+causes["TIMEOUT"]+", with nothing in its log",
		"submitted parts 2,4 of 4 as job 3, and the merge as job 4",
		"the merge was preempted, with nothing in its log",
		"all parts are done; submitted the merge as job 5")
	require.Regexp(t, `sbatch --parsable --time=5 --array=0 .* --dependency=afterany:3 `, tr.read("calls"))
}

func TestAFailureIsReportedWithItsLogAndThenGivenUp(t *testing.T) {
	for _, folder := range []string{"100%A", `back\slash`} {
		tr := newTrial(t)
		tr.Folder = filepath.Join(tr.Home, folder)
		tr.Task[2] = `[ "$0" = 3 ] && [ ! -e mended ] && seq 30 && printf '\033[2Jdisk full\n' && exit 2; ` + tr.Task[2]
		_, err := tr.run(t.Context())
		require.ErrorContains(t, err, "part 3 of 4 failed 3 times; the logs are in "+tr.Folder)
		require.Equal(t, 3, strings.Count(tr.messages.String(), "x:   30\nx:   \\x1b[2Jdisk full\n"), tr.messages.String())
		require.NotContains(t, tr.messages.String(), "x:   20\n")

		tr.write("mended", "")
		tr.succeed("submitted part 3 of 4 as job 7, and the merge as job 8")
	}
}

func TestTheMergeGivesTheStatus(t *testing.T) {
	for want := range 3 {
		tr := newTrial(t)
		tr.Merge[2] += fmt.Sprint("; exit ", want)
		status, err := tr.run(t.Context())
		require.NoError(t, err)
		require.Equal(t, want, status)
		require.Equal(t, "1\n2\n3\n4\n", tr.out.String())
		require.Equal(t, 2, strings.Count(tr.read("calls"), "sbatch"))
	}
}

func TestInterruptingCancelsTheJobs(t *testing.T) {
	tr := newTrial(t, "1_4 PENDING", "2_0 PENDING")
	tr.write("queue", "99 1 PENDING Priority another\n")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	tr.onMessage = func(message string) {
		if message == "x: job 1 is waiting: PartitionDown\n" {
			interrupt()
		}
	}
	_, err := tr.run(ctx)
	require.ErrorContains(t, err, "interrupted: cancelled jobs 1 2")
	require.Equal(t, 1, strings.Count(tr.read("queue"), "PENDING"))
	tr.succeed("submitted part 4 of 4 as job 3, and the merge as job 4")
}

func TestASilentControllerAndTheJobsOfAnEarlierRun(t *testing.T) {
	tr := newTrial(t, "1_4 PENDING", "2_0 PENDING")
	tr.onMessage = func(string) { tr.write("silence", strings.Repeat(".", mostSilences+1)) }
	_, err := tr.run(t.Context())
	require.ErrorContains(t, err, "Unable to contact slurm controller; jobs 1 2 may go on")

	// The controller comes back having forgotten them.
	tr.onMessage = func(message string) {
		if strings.Contains(message, "earlier run") {
			tr.write("silence", "...")
			tr.write("queue", "")
		}
	}
	tr.succeed("waiting for the jobs of an earlier run: 1 2", "submitted part 4 of 4 as job 3, and the merge as job 4")
}

func TestJobsThatSomeoneCancelledStayCancelled(t *testing.T) {
	_, err := newTrial(t, "1_4 CANCELLED", "2_0 CANCELLED").run(t.Context())
	require.ErrorContains(t, err, "the jobs were cancelled")
}

func TestRefusals(t *testing.T) {
	tr := newTrial(t, "1_1 PENDING", "2 REFUSED")
	_, err := tr.run(t.Context())
	require.EqualError(t, err, "sbatch: error: Batch job submission failed")
	require.NotContains(t, tr.read("queue"), "PENDING")

	tr.Sbatch = []string{"-a1-2"}
	_, err = tr.run(t.Context())
	require.ErrorContains(t, err, "--sbatch cannot give --array")

	tr.Sbatch = nil
	t.Setenv("PATH", tr.Home)
	_, err = tr.run(t.Context())
	require.ErrorContains(t, err, "--slurm needs Slurm's squeue")
}

func TestTheScriptAsksForResourcesAndKeepsTextAsText(t *testing.T) {
	words := []string{"", "a b", "it's", `"$(touch x)"`, "`touch x`", "*", "~", "a\n#SBATCH -H\r\n", `\`, "é\xff", "#", ";"}
	tr := newTrial(t)
	tr.Task = append([]string{"printf", "<%s>", "'" + Number + "'"}, words...)
	tr.Sbatch = []string{"--comment=\ntouch x"}
	tr.Cores = 3
	tr.Memory = 400 << 20
	script, err := tr.Script([]int{1, 2, 3, 7})
	require.NoError(t, err)
	require.Contains(t, script, "--array=1-3,7\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task=3\n#SBATCH --mem=628M\n")

	t.Setenv("SLURM_ARRAY_TASK_ID", "7")
	output, err := exec.Command("sh", "-c", script).CombinedOutput()
	require.NoError(t, err)
	require.Equal(t, "<'7'><"+strings.Join(words, "><")+">", string(output))
	require.NoFileExists(t, "x")

	tr.Sbatch = []string{"--mem-per-cpu=1G"}
	script, err = tr.Script(nil)
	require.NoError(t, err)
	require.NotContains(t, script, "--mem=")
}

func TestProgress(t *testing.T) {
	r := run{Job: &Job{Parts: 9}, start: time.Now(), tasks: map[int]task{1: {number: 1, state: "TIMEOUT"}}}
	left := []task{{number: 0, state: "PENDING"}, {number: 2, state: "RUNNING"}, {number: 3, state: "PENDING"}}
	require.Contains(t, r.progress(left), "6 of 9 parts done, 1 running, 1 waiting, 1 failed; ")
}
