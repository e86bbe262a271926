package main

import (
	"context"
	"errors"
	"io"
	"iter"
	"maps"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// A documentChoice is what the flags of approx spell say about which files to read, and how.
type documentChoice struct {
	mode  spell.Mode
	files corpus.Files
}

var modes = map[string]spell.Mode{
	"text": spell.Text, "markdown": spell.Markdown, "rst": spell.RST,
	"html": spell.HTML, "tex": spell.TeX, "code": spell.Code,
}

// aspellModes are the further names that editors pass.
var aspellModes = map[string]spell.Mode{
	"none": spell.Text, "url": spell.Text, "email": spell.Text, "nroff": spell.Text, "texinfo": spell.Text,
	"sgml": spell.HTML, "ccpp": spell.Code, "perl": spell.Code, "comment": spell.Code,
}

func (s *speller) documentFlags(f cli.Flags) {
	const usage = "read files as `MODE`: text, markdown, rst, html, tex or code (default: by their extension)"
	names := maps.Clone(modes)
	maps.Copy(names, aspellModes)
	cli.Choice(f, &s.mode, "mode", usage, names)

	// Of approxgrep's flags for files, these choose among those of a folder.
	grep := cli.Flags{FlagSet: pflag.NewFlagSet("", pflag.ContinueOnError)}
	grep.Files(&s.files)
	for _, flag := range []string{"include", "exclude", "exclude-dir", "hidden", "no-ignore"} {
		f.AddFlag(grep.Lookup(flag))
	}
}

// documents yields the files that paths name, and the documents in the folders that they name.
// An error concerns one path, and more may follow it.
func (s *speller) documents(ctx context.Context, paths []string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, path := range paths {
			if !isFolder(path) {
				if !yield(path, nil) {
					return
				}
				continue
			}
			count := 0
			for file, err := range corpus.List(ctx, []string{path}, corpus.Options{Files: s.files}) {
				if err == nil && !s.isDocument(file) {
					continue
				}
				count++
				if !yield(file, err) {
					return
				}
			}
			if count == 0 && !yield("", decode.Blame(path, errNoDocuments)) {
				return
			}
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != decode.Stdin && err == nil && info.IsDir()
}

// isDocument reports whether a file that was found in a folder is to be read. Data in a format
// that we do not know would be taken for prose, so it is read only if --include asks for it.
func (s *speller) isDocument(path string) bool {
	_, known := spell.Document{Name: path}.Detect()
	isAskedFor := slices.ContainsFunc(s.files.Filters, func(f corpus.Filter) bool { return !f.Exclude })
	return (known || isAskedFor) && !s.isBinary(path)
}

// isBinary leaves it to whoever reads the file to report an error.
func (s *speller) isBinary(path string) (binary bool) {
	_ = s.input.Read(path, func(text io.Reader) error {
		head, _ := io.ReadAll(io.LimitReader(text, decode.BinaryWindow))
		binary = decode.IsBinary(head, 0)
		return nil
	})
	return binary
}

var errNoDocuments = errors.New("it holds no documents of a known kind; name them, or use --include")
