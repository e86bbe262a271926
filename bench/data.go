package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A recipe makes a data set, as the file or folder "out", from Debian packages that
// are unpacked in the current folder. $DATA holds the sets that it needs.
type recipe struct{ packages, needs, script string }

var recipes = map[string]recipe{
	"english.txt":      {"dict-gcide", "", `gzip -dc <usr/share/dictd/gcide.dict.dz >out`},
	"english-x10.txt":  {"", "english.txt", `yes "$DATA/english.txt" | head -n 10 | xargs -d '\n' cat >out`},
	"russian.txt":      {"fortunes-ru", "", joinRussian},
	"russian-x50.txt":  {"", "russian.txt", `yes "$DATA/russian.txt" | head -n 50 | xargs -d '\n' cat >out`},
	"chinese.txt":      {"fortunes-zh", "", `mv usr/share/games/fortunes/chinese out`},
	"chinese-x100.txt": {"", "chinese.txt", `yes "$DATA/chinese.txt" | head -n 100 | xargs -d '\n' cat >out`},
	"ecoli.fa":         {"bowtie-examples", "", `gzip -dc <usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz >out`},
	"words-100k.txt":   {"wamerican", "", `mv usr/share/dict/american-english out`},
	"words-660k.txt":   {"wamerican-insane", "", `mv usr/share/dict/american-english-insane out`},
	"words-german.txt": {"wngerman", "", `mv usr/share/dict/ngerman out`},
	"misspellings.tsv": {"codespell", "", plainMisspellings},
	"python-docs":      {"python3.11-doc", "", `mv usr/share/doc/python3.11/html/_sources out`},
	"postgresql-docs":  {"postgresql-doc-15", "", `mv usr/share/doc/postgresql-doc-15/html out`},
	"git-docs":         {"git-doc", "", `mkdir out; cp usr/share/doc/git-doc/*.txt out`},
	"chrx.fa":          {"smalt-examples", "", `gzip -dc <usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz >out`},
	"eur.vcf.gz":       {"bio-eagle-examples", "", `mv usr/share/doc/bio-eagle/examples/EUR_test.vcf.gz out`},
	"mouse.bed":        plinkRecipe("mouse_hs1940", "mouse"),
	"hlc.bed":          plinkRecipe("HLC", "hlc"),
	"linux-joined.txt": {"", "linux", joinLinux},
	"linux":            {"linux-source-6.1", "", `tar -xf usr/src/linux-source-6.1.tar.xz && mv linux-source-6.1 out`},
}

const (
	joinRussian       = `find usr/share/games/fortunes/ru -type f -not -name '*.dat' | LC_ALL=C sort | xargs cat >out`
	plainMisspellings = `grep -xE '[a-z]+->[a-z]+' $(find . -name dictionary.txt) | sed 's/->/\t/' >out`
)

// Linux's C files end to end, over and over: one huge file, whose repeats are too far apart to meet in a shard.
const joinLinux = `for round in 1 2 3; do find "$DATA/linux" -type f -name '*.[ch]' | LC_ALL=C sort; done |
	xargs -d '\n' cat 2>/dev/null | head -c 2750000000 >out`

func plinkRecipe(theirs, ours string) recipe {
	return recipe{"gemma-doc", "", `from=usr/share/doc/gemma/example/` + theirs + `; gzip -dc <$from.bed.gz >out
		for part in bim fam; do gzip -dc <$from.$part.gz >"$DATA/` + ours + `.$part"; done`}
}

func dataFolder() string {
	folder := os.Getenv("APPROX_DATA")
	if folder == "" {
		folder = filepath.Join(must(os.UserCacheDir()), "approx-data")
	}
	check(os.MkdirAll(folder, 0o750))
	return folder
}

// data makes the named set unless it is there, and returns its name.
func data(name string) string {
	_, err := os.Stat(name)
	if err == nil {
		return name
	}
	r, known := recipes[name]
	if !known {
		log.Panicf("%s is in no Debian package: put it into %s (see docs/performance.md)", name, must(os.Getwd()))
	}
	for need := range strings.FieldsSeq(r.needs) {
		data(need)
	}
	log.Printf("unpacking %s", name)
	shell(`DATA=$PWD; work=$(mktemp -d -p "$DATA"); trap 'rm -rf "$work"' EXIT; cd "$work"
		for package in $2; do
			apt-get download "$package" || { apt-get update; apt-get download "$package"; }
			dpkg -x "$package"_*.deb .
		done
		`+r.script+`; mv out "$DATA/$1"`, name, r.packages)
	return name
}

// peer makes sure that a program is installed.
func peer(program string, packages ...string) {
	_, err := exec.LookPath(program)
	if err == nil {
		return
	}
	if os.Geteuid() != 0 {
		log.Panicf("%s is missing: apt-get install %s", program, strings.Join(packages, " "))
	}
	shell(`apt-get update; apt-get install -y "$@"`, packages...)
}

func shell(script string, args ...string) {
	cmd := exec.Command("sh", append([]string{"-ec", script, "sh"}, args...)...)
	cmd.Stdout = os.Stderr
	cmd.Stderr = os.Stderr
	check(cmd.Run())
}
