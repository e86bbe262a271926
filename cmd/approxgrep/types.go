package main

import (
	"fmt"
	"strings"
)

// fileTypes has a line for each type: its names, a colon, and the globs for its files.
const fileTypes = `asciidoc: *.adoc *.asc *.asciidoc
asm: *.asm *.s *.S
awk: *.awk
c: *.[chH] *.[chH].in
clojure: *.clj *.cljc *.cljs
cmake: *.cmake CMakeLists.txt
config: *.cfg *.conf *.config *.ini
cpp: *.[ChH] *.cc *.[ch]pp *.[ch]xx *.hh *.inl
cs csharp: *.cs
css: *.css *.scss
csv: *.csv
cuda: *.cu *.cuh
dart: *.dart
devicetree dts: *.dts *.dtsi
diff: *.diff *.patch
docker: *Dockerfile*
elisp: *.el
elixir: *.ex *.exs
erlang: *.erl *.hrl
fasta: *.fa *.faa *.fasta *.fna
fish: *.fish
fortran: *.[fF] *.[fF]77 *.[fF]90 *.[fF]95
go: *.go
gradle: *.gradle
groovy: *.gradle *.groovy
h: *.h *.hh *.hpp
haskell: *.hs *.lhs
html: *.htm *.html
java: *.java *.jsp *.properties
js: *.cjs *.js *.jsx *.mjs *.vue
json: *.json
jsonl: *.jsonl
julia: *.jl
jupyter: *.ipynb
kotlin: *.kt *.kts
lisp: *.el *.lisp *.lsp *.scm
log: *.log
lua: *.lua
make: *.mak *.mk [Mm]akefile [Mm]akefile.{am,in} GNUmakefile
man: *.[0-9]
markdown md: *.markdown *.md *.mdx *.mkd
nix: *.nix
objc: *.h *.m
ocaml: *.ml *.mli
org: *.org
perl: *.pl *.pm *.t
php: *.php *.phtml
po: *.po
protobuf: *.proto
ps: *.ps1 *.psm1
py python: *.py *.pyi
r: *.[Rr] *.Rmd *.Rnw
readme: README* *README
rst: *.rst
ruby: *.gemspec *.rb Gemfile Rakefile
rust: *.rs
scala: *.sbt *.scala
sh: *.bash *.ksh *.sh *.zsh .bash_profile .bashrc .profile .zshrc
sql: *.psql *.sql
svg: *.svg
swift: *.swift
tex: *.bib *.cls *.dtx *.ltx *.sty *.tex
tf: *.tf
toml: *.toml
ts typescript: *.cts *.mts *.ts *.tsx
txt: *.txt
vim: *.vim .vimrc
xml: *.dtd *.xhtml *.xml *.xsd *.xsl *.xslt
yaml: *.yaml *.yml
zig: *.zig
`

// eachType yields the name of each type, and its globs.
func eachType(yield func(name string, globs []string) bool) {
	for line := range strings.Lines(fileTypes) {
		names, globs, _ := strings.Cut(line, ":")
		for name := range strings.FieldsSeq(names) {
			if !yield(name, strings.Fields(globs)) {
				return
			}
		}
	}
}

// addType returns the function that adds the globs of a type to a list. The type "all" has every one.
func addType(list *[]string) func(wanted string) error {
	return func(wanted string) error {
		before := len(*list)
		for name, globs := range eachType {
			if name == wanted || wanted == "all" {
				*list = append(*list, globs...)
			}
		}
		if len(*list) == before {
			return fmt.Errorf("there is no type %q; --type-list names them", wanted)
		}
		return nil
	}
}

func typeList() string {
	var list strings.Builder
	for name, globs := range eachType {
		fmt.Fprintf(&list, "%s: %s\n", name, strings.Join(globs, ", "))
	}
	return list.String()
}
