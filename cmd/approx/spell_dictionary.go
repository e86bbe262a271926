package main

import (
	"runtime/debug"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/spell"
)

// A dictionaryChoice is what the flags of approx spell say about the dictionary.
type dictionaryChoice struct {
	paths    []string
	build    spell.Options
	personal string
}

func (s *speller) dictionaryFlags(f cli.Flags) {
	s.build.Only = spell.Spelling
	f.StringArrayVarP(&s.paths, "dict", "d", nil,
		"use `DICT`, a word list or a saved dictionary; may be repeated (default: the system's list)")
	f.StringVarP(&s.personal, "personal", "p", "", "with -a, keep your own words in `FILE` (default ~/.approx-words)")
	cli.Choice(f, &s.build.Layout, "layout",
		"for a list, build the error trees in this `LAYOUT`: folded (the default) or full",
		map[string]errortree.Layout{"folded": errortree.Folded, "full": errortree.Full})
	treeFlags(f, &s.build)
}

// openDictionary sets s.dictionary, which the caller closes.
func (s *speller) openDictionary() (err error) {
	s.build.Metric = s.query.Metric
	if s.query.Errors <= errortree.MaxErrors {
		s.build.Errors = max(s.query.Errors, 1)
	}
	// Loading a dictionary grows the heap tenfold without making any garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(1000))
	s.dictionary, err = openDictionary(s.paths, s.build)
	return err
}
