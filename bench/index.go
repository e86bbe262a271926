package main

import (
	"fmt"
	"index/suffixarray"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"
)

var indexSections = []section{
	{"index", benchIndex},
	{"planner", benchPlanner},
}

// buildIndex builds an index in the scratch folder once, and returns its path, time and peak memory.
func buildIndex(name, flags string, paths ...string) (dir string, elapsed time.Duration, memory float64) {
	dir = filepath.Join(scratch, name)
	start := time.Now()
	memory = command("approx index --rebuild "+flags+" -o "+dir, paths...).peakMemory()
	return dir, time.Since(start), memory
}

func benchIndex() {
	peer("rg", "ripgrep")
	header("Tree", "Text", "Index ÷ text", "Build", "÷ index/suffixarray", "Memory", "Update ÷ build", "rg", "`--no-refresh`", "Faster", "With the check", "Faster")
	for _, root := range []string{filepath.Join(data("linux"), "arch"), "linux"} {
		dir, build, memory := buildIndex("tree", "--hidden --no-ignore", root)
		text, size := fileSize(root), fileSize(dir)
		all := make([]byte, 0, int(text))
		for _, path := range treeFiles(root) {
			all = append(all, must(os.ReadFile(path))...)
		}
		sorting := timed(1, func() { suffixarray.New(all) })
		debug.FreeOSMemory()

		rng := rand.New(rand.NewPCG(5, 5))
		var rg, trusting, checking []time.Duration
		var gains [2][]float64
		for _, name := range identifiers(rng, root, 20) {
			grep := func(flags string) job { return command("approxgrep -n -2 --hidden --no-ignore "+flags, root) }
			pattern := " -e " + misspell(rng, name)
			r := race(command("rg -n -uu -F", name, root), grep("--no-refresh --index "+dir+pattern), grep("--index "+dir+pattern))
			want := grep("--no-index" + pattern).once().output
			agree(name+", trusting the index", r[1].output, want)
			agree(name+", with the check", r[2].output, want)
			rg, trusting, checking = append(rg, r[0].time), append(trusting, r[1].time), append(checking, r[2].time)
			gains[0], gains[1] = append(gains[0], ratio(r[0].time, r[1].time)), append(gains[1], ratio(r[0].time, r[2].time))
		}
		check(os.Chtimes(filepath.Join(root, "Kconfig"), time.Time{}, time.Now()))
		update := command("approx index -o", dir).once().time
		row(root, megabytes(text), figure(size/text), duration(build), figure(ratio(build, sorting)), megabytes(memory), figure(100*ratio(update, build))+"%",
			duration(median(rg)), duration(median(trusting)), spread(gains[0]), duration(median(checking)), spread(gains[1]))
		check(os.RemoveAll(dir))
	}
}

func benchPlanner() {
	rng := rand.New(rand.NewPCG(6, 6))
	dir, _, _ := buildIndex("english", "", data("english.txt"))
	lengths := make([]int, 1000)
	for i := range lengths {
		lengths[i] = 20 + i%11
	}
	many := "approxgrep -n -2 -f " + scratchFile("patterns", phrases(rng, "english.txt", "a-z", lengths...))
	r := race(command(many+" --no-index english.txt"), command(many+" --index "+dir+" english.txt"))
	agree("1,000 patterns", r[1].output, r[0].output)
	header("1,000 patterns on english.txt, k = 2", "Scan", "Index", "Faster")
	row("20 to 30 characters", duration(r[0].time), duration(r[1].time), figure(ratio(r[0].time, r[1].time)))

	small := filepath.Join(scratch, "english-10MB.txt")
	check(os.WriteFile(small, must(os.ReadFile("english.txt"))[:10e6], 0o600))
	trees, _, _ := buildIndex("trees", "--error-trees 1", small)
	tree, _, _ := buildIndex("tree", "", data("linux")+"/arch")
	header("Corpus", "Queries", "`auto` ÷ best forced engine", "Scan best", "Affix best", "Error trees best")
	for _, c := range [][3]string{{"english.txt", dir, "english.txt"}, {"linux/arch", tree, "linux/arch"}, {"10 MB of english.txt, with error trees", trees, small}} {
		var losses []float64
		var wins [3]int
		for _, length := range []int{4, 6, 8, 12, 16, 24, 32, 64} {
			pattern := stretch(rng, c[2], length)
			for k := range min(length/2, 5) {
				grep := func(engine string) job {
					return command(fmt.Sprintf("approxgrep -n --no-refresh -%d --index %s --engine %s -e", k, c[1], engine), pattern, c[2])
				}
				jobs := []job{grep("auto"), grep("scan"), grep("affix")}
				if c[1] == trees && k <= 1 {
					jobs = append(jobs, grep("errortree"))
				}
				r := race(jobs...)
				best := 1
				for i := range r {
					if agree(pattern, r[i].output, r[0].output); i > 0 && r[i].time < r[best].time {
						best = i
					}
				}
				losses = append(losses, ratio(r[0].time, r[best].time))
				wins[best-1]++
			}
		}
		row(c[0], fmt.Sprint(len(losses)), spread(losses), fmt.Sprint(wins[0]), fmt.Sprint(wins[1]), fmt.Sprint(wins[2]))
	}
}
