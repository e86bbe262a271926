package main

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/ispell"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/spell"
)

// ownWordsName is that of the user's word file at home, and of a project's.
const ownWordsName = ".approx-words"

// A dictionaryChoice is what the flags of approx spell say about the dictionary.
type dictionaryChoice struct {
	paths    []string
	build    spell.Options
	personal string
}

func (s *speller) dictionaryFlags(f cli.Flags) {
	s.build.Only = spell.Spelling
	f.StringArrayVarP(&s.paths, "dict", "d", nil, "use `DICT`: a word list, a saved dictionary, or a Hunspell one "+
		"such as en_US; may be repeated (default: the system's list, or the locale's dictionary)")
	f.StringVarP(&s.personal, "personal", "p", "", "your own words are in `FILE` (default ~/"+ownWordsName+")")
	cli.Choice(f, &s.build.Layout, "layout",
		"for a list, build the error trees in this `LAYOUT`: folded (the default) or full",
		map[string]errortree.Layout{"folded": errortree.Folded, "full": errortree.Full})
	treeFlags(f, &s.build)
}

// openDictionary sets s.dictionary, which the caller closes.
func (s *speller) openDictionary() error {
	if s.list && !s.json {
		s.query.Errors = 0 // no suggestions are printed, so a Hunspell dictionary needs no trees
	}
	s.build.Metric = s.query.Metric
	if s.query.Errors <= errortree.MaxErrors {
		s.build.Errors = max(s.query.Errors, 1)
	}
	s.build.Log = s.warnings()
	err := s.adaptToEditor()
	if err != nil {
		return err
	}
	own, err := s.ownWords()
	if err != nil {
		return err
	}

	postponeCollection()
	named, err := openDictionary(s.paths, s.build)
	if err != nil {
		return err
	}
	s.dictionary, err = named.With(ispell.Entries(own))
	if err != nil {
		_ = named.Close()
	}
	return err
}

// postponeCollection lets the heap grow tenfold before its first collection. A run for a few words
// makes hardly any garbage, and would spend a tenth of its time looking for some.
var postponeCollection = sync.OnceFunc(func() {
	usual := debug.SetGCPercent(1000)
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
})

// ownWords returns the words of the project and of the user. An editor's session reads the
// user's itself, since it adds to them.
func (s *speller) ownWords() ([]string, error) {
	var words []string
	if project := projectWordFile(); project != "" {
		found, err := ispell.ReadWords(project)
		if err != nil {
			return nil, err
		}
		words = found
	}
	if s.pipe {
		return words, nil
	}
	if s.personal != "" && !s.list && !isFile(s.personal) && !isFolder(s.personal) {
		s.Warn(name, s.personal+": there is no such word file")
	}
	personal, err := ispell.ReadWords(s.personalFile())
	return append(words, personal...), err
}

func (s *speller) personalFile() string {
	home, _ := os.UserHomeDir()
	return cmp.Or(s.personal, filepath.Join(home, ownWordsName))
}

// projectWordFile returns the nearest word file in the current folder or above it, or "". The search
// ends with the root of a repository, and before the home folder, whose file is the user's.
func projectWordFile() string {
	home, _ := os.UserHomeDir()
	folder, err := os.Getwd()
	for err == nil && folder != home {
		path := filepath.Join(folder, ownWordsName)
		if isFile(path) {
			return path
		}
		_, noRepository := os.Stat(filepath.Join(folder, ".git"))
		if noRepository == nil || folder == filepath.Dir(folder) {
			break
		}
		folder = filepath.Dir(folder)
	}
	return ""
}
