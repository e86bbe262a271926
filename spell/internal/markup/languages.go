package markup

import (
	"bytes"
	"path/filepath"
	"strings"
)

// A Language says how the comments and strings of a programming language are written.
type Language struct {
	names    list // extensions, and whole names of files
	line     list // what starts a comment that runs to the end of the line
	block    [2]string
	quotes   list // around strings of one line
	long     list // around strings of several
	raw      list // around strings that are data more often than prose, and are left out
	patterns bool // regular expressions stand between slashes
}

var cBlock = [2]string{"/*", "*/"}

var languages = []Language{
	{names: ".c .h .cc .cpp .cxx .hh .hpp .hxx .cu .m .mm .rs .zig .proto .dts .dtsi",
		line: "//", block: cBlock, quotes: `"`},
	{names: ".java .cs .kt .kts .scala .swift", line: "//", block: cBlock, quotes: `"`, long: `"""`},
	{names: ".go", line: "//", block: cBlock, quotes: `"`, raw: "`"},
	{names: ".js .jsx .mjs .cjs .ts .tsx", line: "//", block: cBlock, quotes: `" '`, long: "`", patterns: true},
	{names: ".dart .groovy .gradle", line: "//", block: cBlock, quotes: `" '`, long: `""" '''`},
	{names: ".php", line: "// #", block: cBlock, quotes: `" '`},
	{names: ".css .scss .less", block: cBlock, raw: `" '`},
	{names: ".py .pyi .jl .ex .exs", line: "#", quotes: `" '`, long: `""" '''`},
	{names: ".rb .pl .pm .awk", line: "#", quotes: `" '`, patterns: true},
	{names: ".sh .bash .zsh .r .ps1 .tcl", line: "#", quotes: `" '`},
	{names: ".yaml .yml .toml .mk .cmake .conf .cfg makefile dockerfile kconfig cmakelists.txt requirements.txt",
		line: "#"},
	{names: ".sql", line: "--", block: cBlock, quotes: "'"},
	{names: ".lua", line: "--", block: [2]string{"--[[", "]]"}, quotes: `" '`},
	{names: ".hs .elm", line: "--", block: [2]string{"{-", "-}"}, quotes: `"`},
	{names: ".ml .mli", block: [2]string{"(*", "*)"}, quotes: `"`},
	{names: ".el .lisp .scm .clj", line: ";", long: `"`},
	{names: ".erl", line: "%", quotes: `"`},
	{names: ".f90", line: "!", quotes: `" '`},
}

// LanguageOf returns the language of a file, by its name or its #! line. For an unknown one it
// returns the commonest conventions.
func LanguageOf(path string, source []byte) (_ Language, known bool) {
	name := strings.ToLower(filepath.Base(path))
	extension := filepath.Ext(name)
	if extension == "" && bytes.HasPrefix(source, []byte("#!")) {
		extension = ".sh"
		if bytes.Contains(source[:lineEnd(source, 0)], []byte("python")) {
			extension = ".py"
		}
	}
	for _, language := range languages {
		if language.names.has(name) || language.names.has(extension) {
			return language, true
		}
	}
	return Language{line: "// #", block: cBlock, quotes: `"`, long: `"""`}, false
}
