package main

import (
	"bytes"
	"cmp"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A job is a command line, and optionally its input file and further environment.
type job struct {
	args  []string
	stdin string
	env   []string
}

func command(words string, more ...string) job {
	return job{args: append(strings.Fields(words), more...)}
}

// A result is what a job printed and how long it took.
type result struct {
	output string
	time   time.Duration
}

func (j job) once() result { return j.into(new(bytes.Buffer)) }

// into runs the job with a buffer for its output.
func (j job) into(out *bytes.Buffer) result {
	out.Reset()
	var messages bytes.Buffer
	cmd := exec.Command(j.args[0], j.args[1:]...)
	cmd.Stdout = out
	cmd.Stderr = &messages
	cmd.Env = slices.Concat(os.Environ(), []string{"LC_ALL=C.UTF-8"}, j.env)
	if j.stdin != "" {
		file := must(os.Open(j.stdin))
		defer file.Close()
		cmd.Stdin = file
	}
	start := time.Now()
	err := cmd.Run()
	elapsed := time.Since(start)
	if err != nil && cmd.ProcessState.ExitCode() != 1 && j.args[0] != "agrep" { // agrep exits with its count
		log.Panicf("%q: %v: %s", j.args, err, &messages)
	}
	return result{out.String(), elapsed}
}

// race runs the jobs in turn, so that drift hits all alike, and returns each one's median.
// A job runs up to nine times, and no more once it has used a second and a half.
func race(jobs ...job) []result { return raceFor(1500*time.Millisecond, jobs...) }

// quickRace is the allowance for sections of many slow jobs.
const quickRace = 600 * time.Millisecond

// raceFor is race with another allowance of time for each job.
func raceFor(allowance time.Duration, jobs ...job) []result {
	results := make([]result, len(jobs))
	times := make([][]time.Duration, len(jobs))
	var out bytes.Buffer // growing a new one to a few megabytes would add 20 ms to each run
	for round := range 9 {
		for i, j := range jobs {
			if round == 0 || results[i].time*time.Duration(round) < allowance {
				results[i] = j.into(&out)
				times[i] = append(times[i], results[i].time)
			}
		}
	}
	for i := range results {
		results[i].time = median(times[i])
	}
	return results
}

// A usage is a result, with what the job took of the machine. Other work disturbs that little.
type usage struct {
	result
	processor time.Duration // user and system
	memory    float64       // the largest resident size, in bytes
}

// measured runs the job once. GNU time starts it, because a child's memory begins at that of its parent.
func (j job) measured() usage {
	peer("/usr/bin/time", "time")
	report := filepath.Join(must(os.MkdirTemp(scratch, "")), "usage")
	j.args = append([]string{"/usr/bin/time", "-q", "-f", "%U %S %M", "-o", report}, j.args...)
	r := j.once()
	var user, system, kibibytes float64
	must(fmt.Sscan(string(must(os.ReadFile(report))), &user, &system, &kibibytes))
	return usage{result: r, processor: time.Duration((user + system) * 1e9), memory: 1024 * kibibytes}
}

func (j job) peakMemory() float64 { return j.measured().memory }

func median[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

// figure rounds to three digits, or to a whole number.
func figure(x float64) string {
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(max(x, 0.1))))), 64)
}

func spread(values []float64) string {
	if len(values) == 0 {
		return ""
	}
	return fmt.Sprintf("%s (%s–%s)", figure(median(values)), figure(slices.Min(values)), figure(slices.Max(values)))
}

func duration(d time.Duration) string {
	switch {
	case d >= time.Second:
		return figure(d.Seconds()) + " s"
	case d >= time.Millisecond:
		return figure(d.Seconds()*1e3) + " ms"
	}
	return figure(d.Seconds()*1e6) + " µs"
}

func megabytes(n float64) string { return figure(n/1e6) + " MB" }

// timed returns the median time of a few calls, each on a heap that was just given back.
func timed(rounds int, f func()) time.Duration {
	times := make([]time.Duration, rounds)
	for i := range times {
		debug.FreeOSMemory()
		start := time.Now()
		f()
		times[i] = time.Since(start)
	}
	return median(times)
}
