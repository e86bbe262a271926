package slurm

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

const (
	submission = "a site's greeting\n41;north\n"
	listing    = "CLUSTER: north\n41 2 PENDING ReqNodeNotAvail, Reserved for maintenance\n7 N/A RUNNING None\n"
)

func TestOutputOfSeveralClusters(t *testing.T) {
	id, cluster, err := parseSubmission(submission)
	require.NoError(t, err)
	require.Equal(t, []string{"41", "north"}, []string{id, cluster})
	require.Equal(t, []task{
		{job: "41", number: 2, state: "PENDING", reason: "ReqNodeNotAvail, Reserved for maintenance"},
		{job: "7", number: -1, state: "RUNNING", reason: "None"},
	}, parseTasks(listing))
}

// An id goes into paths and arguments, so it is all digits. No other job's task is taken for one of it.
func FuzzOutputOfSlurm(f *testing.F) {
	f.Add(submission, listing)
	f.Fuzz(func(t *testing.T, submission, listing string) {
		id, _, err := parseSubmission(submission)
		if err != nil {
			return
		}
		require.NotEmpty(t, id)
		require.Empty(t, strings.Trim(id, "0123456789"))

		r := run{Job: &Job{Parts: 3}, ids: []string{id}, tasks: map[int]task{}, reasonsTold: map[string]bool{}}
		r.Streams = cli.Streams{Err: io.Discard}
		r.update(parseTasks(listing))
		for _, task := range r.tasks {
			require.Equal(t, id, task.job)
		}
	})
}
