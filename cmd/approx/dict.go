package main

import (
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/spell"
)

const dictExamples = `  approx dict -o english.dict /usr/share/dict/words
  approx spell -d english.dict recieve`

// A dictionarySaver is approx dict.
type dictionarySaver struct {
	build  spell.Options
	output string
}

func (a *app) dict() *cobra.Command {
	d := &dictionarySaver{build: spell.Options{Errors: 2, Log: a.warnings()}}
	cmd, f := command("dict -o FILE [-k N] [--only spell|words] LIST...",
		"Save word lists as a dictionary that opens at once", dictExamples, 1, cli.Huge, d.run)
	outputFlag(cmd, &d.output)
	f.Number(&d.build.Errors, "max-errors", "k", 0, errortree.MaxErrors,
		"make look-ups fast for up to `N` errors (default 2)")
	cli.Choice(f, &d.build.Only, "only", "keep only what this `COMMAND` needs: spell or words",
		map[string]spell.Use{"both": spell.Both, "spell": spell.Spelling, "words": spell.Wildcards})
	f.BoolVar(&d.build.FastWords, "fast", false, "make approx words faster, in two thirds more space")
	treeFlags(f, &d.build)
	return cmd
}

func (d *dictionarySaver) run(_ *cobra.Command, lists []string) error {
	err := notAnInput(d.output, lists)
	if err != nil {
		return err
	}
	d.build.Errors = max(d.build.Errors, 1)
	dictionary, err := spell.Open(lists, d.build)
	if err != nil {
		return err
	}
	defer dictionary.Close()
	return dictionary.Save(d.output)
}

// treeFlags adds the flags for building a dictionary from lists.
func treeFlags(f cli.Flags, opt *spell.Options) {
	f.Number(&opt.WeakDepth, "weak-depth", "", 1, cli.Huge,
		"cut the error trees at depth `N` (folded: at most 8, default 6)")
	f.Size(&opt.Memory, "memory",
		"refuse error trees that need more than `SIZE` (default: half of what is available)")
	f.Encoding(&opt.Encoding)
}

// openDictionary opens the dictionaries that -d has named, or the default one.
func openDictionary(names []string, opt spell.Options) (*spell.Dictionary, error) {
	paths, err := systemShelf().resolve(names)
	if err != nil {
		return nil, err
	}
	if cache, err := os.UserCacheDir(); err == nil {
		opt.Cache = filepath.Join(cache, name)
	}
	return spell.Open(paths, opt)
}

// warnings returns a logger whose lines become warnings of the command.
func (a *app) warnings() *log.Logger { return log.New(warningWriter{a.Streams}, "", 0) }

type warningWriter struct{ streams cli.Streams }

func (w warningWriter) Write(line []byte) (int, error) {
	w.streams.Warn(name, strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}
