package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"

	"github.com/approx/approx/editdist"
)

var regexSections = []section{
	{"regex", benchRegex},
	{"regex-extremes", benchRegexExtremes},
	{"regex-ugrep", benchRegexBesideUgrep},
	{"regex-index", benchRegexIndex},
}

// usualExpressions have alternatives, classes, counts, and gaps between words.
var usualExpressions = []string{
	`colou?r(ed|ing) (glass|paper)`,
	`[A-Z][a-z]+ville`,
	`(north|south)(east|west)ern`,
	`[0-9]{4}-[0-9]{2}`,
	`whale.*harpoon`,
	`king.{0,20}England`,
	`(January|February|March|April) [0-9]{1,2}, [0-9]{4}`,
	`(sulph|sulf)(ate|ide|uric) of [a-z]+`,
	`Sherlock|Watson|Moriarty`,
	`[a-z]+ing of the (heart|lungs|liver)`,
	`[a-z]+@[a-z]+\.(com|org|edu)`,
	`[0-9]+ (feet|inches|miles) (long|high|wide)`,
}

// hardExpressions leave the filter nothing to look for. The last has endless deterministic states too.
var hardExpressions = []string{
	`^.{76,}$`,
	`([a-z]+ +){13}[a-z]+`,
	`[aeiou].{20}[aeiou].{20}[aeiou][0-9]{3}`,
}

// regexCell returns an expression as a cell of a Markdown table.
func regexCell(expr string) string {
	return "`" + strings.ReplaceAll(expr, "|", `\|`) + "`"
}

func regexJob(expr string, k int, file string) job {
	return command(fmt.Sprint("approxgrep -c -E -", k), expr, data(file))
}

// unfilteredRegexCount decides every line of english.txt, with no filter.
func unfilteredRegexCount(expr string, k int) (count int) {
	set := editdist.NewRegexpSet(must(editdist.CompileRegexp(expr, k, editdist.Options{})))
	for line := range bytes.Lines(must(os.ReadFile(data("english.txt")))) {
		if _, ok := set.Cost(line); ok {
			count++
		}
	}
	return count
}

func benchRegex() {
	peer("rg", "ripgrep")
	const file = "english-x10.txt"
	header("Expression, on "+file, "rg, exact", "k = 1 ÷ rg", "k = 2 ÷ rg", "Lines at k = 0, 1, 2")
	var ratios [3][]float64 // by k
	for _, expr := range usualExpressions {
		r := race(command("rg --no-mmap -c", expr, data(file)), regexJob(expr, 1, file), regexJob(expr, 2, file))
		agree(expr, regexJob(expr, 0, file).once().output, r[0].output)
		cells := []string{regexCell(expr), duration(r[0].time)}
		for k := 1; k <= 2; k++ {
			agree(expr, total(r[k].output), 10*unfilteredRegexCount(expr, k))
			ratios[k] = append(ratios[k], ratio(r[k].time, r[0].time))
			cells = append(cells, figure(ratio(r[k].time, r[0].time)))
		}
		row(append(cells, fmt.Sprintf("%d, %d, %d", total(r[0].output), total(r[1].output), total(r[2].output)))...)
	}
	row("Median (range)", "", spread(ratios[1]), spread(ratios[2]), "")
}

func benchRegexExtremes() {
	peer("rg", "ripgrep")
	header("Hard expression, on english.txt", "rg, exact", "k = 1 ÷ rg", "k = 2 ÷ rg")
	for _, expr := range hardExpressions {
		file := data("english.txt")
		r := race(command("rg --no-mmap -c", expr, file), regexJob(expr, 1, file), regexJob(expr, 2, file))
		times := func(k int) string { return figure(ratio(r[k].time, r[0].time)) }
		row(regexCell(expr), duration(r[0].time), times(1), times(2))
	}

	header("Literal, k = 2", "Time with -E ÷ without")
	for _, literal := range []string{"whale", "photosynthesis"} {
		file := data("english-x10.txt")
		r := race(command("approxgrep -c -2", literal, file), regexJob(literal, 2, file))
		agree(literal, r[1].output, r[0].output)
		row("`"+literal+"`", figure(ratio(r[1].time, r[0].time)))
	}
}

// benchRegexBesideUgrep runs each search once. On some expressions ugrep would take far longer than
// all others together, so it is stopped after two seconds, and the gain is then a lower bound.
func benchRegexBesideUgrep() {
	peer("ugrep", "ugrep")
	const file = "english-x10.txt"
	header("Expressions, on "+file, "Faster than ugrep -Z, at least", "ugrep was stopped")
	for k := 1; k <= 2; k++ {
		var gains []float64
		stopped := 0
		for _, expr := range usualExpressions {
			ours := regexJob(expr, k, file).once()
			ugrep := command("sh -c", `timeout 2 ugrep -ac "$@" || true`, "sh", fmt.Sprint("-Z", k), expr, file).once()
			gains = append(gains, ratio(ugrep.time, ours.time))
			if ugrep.output == "" {
				stopped++
			}
		}
		row(fmt.Sprintf("%d, k = %d", len(usualExpressions), k), spread(gains), fmt.Sprint(stopped))
	}
}

// kernelExpressions are searches of source code that have selective parts.
var kernelExpressions = []string{
	`(spin|raw_spin)_lock_irq(save)?\(&dev->\w+`,
	`k[mz]alloc\(sizeof\(\*\w+\), GFP_ATOMIC\)`,
	`EXPORT_SYMBOL(_GPL)?\(usb_\w+_urb\)`,
	`copy_(from|to)_user\(&?\w+, argp`,
	`static (const )?struct file_operations \w+_proc_fops`,
}

func benchRegexIndex() {
	peer("rg", "ripgrep")
	dir := linuxIndex()
	header("Expression, on linux, k = 1", "rg, exact", "`--no-refresh`", "Faster")
	for _, expr := range kernelExpressions {
		grep := func(flags string) job {
			return command("approxgrep -nE -1 --hidden --no-ignore "+flags, expr, "linux")
		}
		r := race(command("rg -n -uu", expr, "linux"), grep("--no-refresh --index "+dir))
		agree(expr, r[1].output, grep("--no-index").once().output)
		row(regexCell(expr), duration(r[0].time), duration(r[1].time), figure(ratio(r[0].time, r[1].time)))
	}
}
