// Package slurmtest has stand-ins for sbatch, squeue and scancel, for testscript.Main. They keep their files in
// the folder that $MOCK_SLURM names:
//
//	calls    gets each command line
//	queue    gets a line for each task: job, number, state, reason and name
//	fates    may have lines such as "1_3 NODE_FAIL": task 3 of job 1 does not run, and is in that state
//	         and "2 REFUSED": sbatch fails for job 2
//	silence  if it is there, squeue fails once for each byte in it
//
// Jobs are numbered from 1. Sbatch runs their tasks before it returns.
package slurmtest

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// With returns some programs, and the stand-ins.
func With(programs map[string]func()) map[string]func() {
	for name, program := range map[string]func(){"sbatch": sbatch, "squeue": squeue, "scancel": scancel} {
		programs[name] = func() {
			log.SetFlags(0)
			add("calls", name+" "+strings.Join(os.Args[1:], " "))
			program()
		}
	}
	return programs
}

func path(name string) string { return filepath.Join(os.Getenv("MOCK_SLURM"), name) }

func read(name string) string {
	text, _ := os.ReadFile(path(name)) // none is as good as empty
	return string(text)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func write(name, text string) { check(os.WriteFile(path(name), []byte(text), 0o600)) }

func add(name, line string) { write(name, read(name)+line+"\n") }

// option returns the last value that the command line gives to one.
func option(name string) (value string) {
	for _, arg := range os.Args {
		if rest, ok := strings.CutPrefix(arg, "--"+name+"="); ok {
			value = rest
		}
	}
	return value
}

func fateOf(subject string) string {
	for line := range strings.Lines(read("fates")) {
		if fate, ok := strings.CutPrefix(strings.TrimSpace(line), subject+" "); ok {
			return fate
		}
	}
	return ""
}

func sbatch() {
	job := strconv.Itoa(strings.Count(read("calls"), "sbatch --parsable"))
	if fateOf(job) == "REFUSED" {
		log.Fatal("sbatch: error: Batch job submission failed")
	}
	script := os.Args[len(os.Args)-1]
	text, err := os.ReadFile(script)
	check(err)
	name := regexp.MustCompile(`#SBATCH --job-name=(.*)`).FindSubmatch(text)[1]
	for _, number := range expand(option("array")) {
		state := fateOf(job + "_" + number)
		if state == "" {
			state = runTask(script, job, number)
		}
		add("queue", fmt.Sprintf("%s %s %s %s %s", job, number, state, reasonFor(state), name))
	}
	fmt.Println(job)
}

func reasonFor(state string) string {
	if state == "PENDING" {
		return "PartitionDown"
	}
	return "None"
}

// expand returns the numbers of 1,3-5.
func expand(ranges string) (numbers []string) {
	for item := range strings.SplitSeq(ranges, ",") {
		var first, last int
		_, _ = fmt.Sscanf(item, "%d-%d", &first, &last) // one number leaves last at 0
		for n := first; n <= max(first, last); n++ {
			numbers = append(numbers, strconv.Itoa(n))
		}
	}
	return numbers
}

func runTask(script, job, number string) (state string) {
	pattern := strings.NewReplacer("%%", "%", `\\`, `\`, "%A", job, "%a", number)
	output, err := os.OpenFile(pattern.Replace(option("output")), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	check(err)
	defer output.Close()
	cmd := exec.Command("sh", script)
	cmd.Dir = os.TempDir()
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_JOB_ID="+job, "SLURM_ARRAY_TASK_ID="+number)
	cmd.Stdout = output
	cmd.Stderr = output
	if cmd.Run() != nil {
		return "FAILED"
	}
	return "COMPLETED"
}

func squeue() {
	if silence := read("silence"); silence != "" {
		write("silence", silence[1:])
		log.Fatal("slurm_load_jobs error: Unable to contact slurm controller")
	}
	for line := range strings.Lines(read("queue")) {
		fields := strings.Fields(line)
		isWanted := option("name") == "" || option("name") == fields[4]
		if isWanted && os.Getenv("SQUEUE_PARTITION") == "" {
			fmt.Println(strings.Join(fields[:4], " "))
		}
	}
}

func scancel() {
	var queue string
	for line := range strings.Lines(read("queue")) {
		if slices.Contains(os.Args, strings.Fields(line)[0]) {
			line = strings.Replace(line, "PENDING", "CANCELLED", 1)
		}
		queue += line
	}
	write("queue", queue)
}
