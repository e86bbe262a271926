// Command bench measures the commands beside their peers on real data, checks the
// answers, and prints the tables of docs/performance.md.
//
//	go run ./bench [SECTION...]
//
// It needs Debian or Ubuntu. It installs missing peers if it runs as root, and unpacks its
// data into $APPROX_DATA, or approx-data in the user's cache.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A section prints one heading's tables. It runs in the data folder.
type section struct {
	name string
	run  func()
}

var sections = slices.Concat(
	scanSections,
	regexSections,
	treeSections,
	spellSections,
	indexSections,
	passageSections,
	serveSections,
	clusterSections,
	dnaSections,
	genotypeSections,
	countSections,
	rankSections,
)

// scratch is a folder for the built commands and whatever they write.
var scratch string

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	wanted := os.Args[1:]
	checkNames(wanted)
	scratch = must(os.MkdirTemp("", "approx-bench-"))
	defer os.RemoveAll(scratch)
	shell(`CGO_ENABLED=0 go build -o "$1/" github.com/approx/approx/cmd/...`, scratch)
	check(os.Setenv("PATH", scratch+string(filepath.ListSeparator)+os.Getenv("PATH")))
	check(os.Chdir(dataFolder()))
	for _, s := range sections {
		if len(wanted) == 0 || slices.Contains(wanted, s.name) {
			s.run()
		}
	}
}

func checkNames(wanted []string) {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			log.Fatalf("no section is called %q; there are %s", name, strings.Join(names, ", "))
		}
	}
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// agree stops the run if an answer is wrong.
func agree[T comparable](what string, got, want T) {
	if got != want {
		log.Panicf("%s: got %v, want %v", what, got, want)
	}
}

// header starts a Markdown table.
func header(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }
