package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/ispell"
)

// An editorChoice is what the flags of approx spell say about talking to an editor.
type editorChoice struct {
	pipe   bool
	banner int
}

func (s *speller) editorFlags(f cli.Flags) {
	f.BoolVarP(&s.pipe, "pipe", "a", false, "speak the ispell pipe protocol")
	// Editors pass these to any ispell.
	f.CountVarP(&s.banner, "ispell-version", "v", "")
	f.Lookup("ispell-version").Hidden = true
	for _, short := range []string{"m", "B", "C", "S"} {
		f.Switch("ispell-"+short, short, "", func() {}).Hidden = true
	}
}

func (s *speller) printBanner() error {
	_, err := fmt.Fprintln(s.Out, ispell.Banner(cli.Version(name)))
	return err
}

func (s *speller) servePipe() error {
	home, _ := os.UserHomeDir()
	session := ispell.Session{
		Dictionary: s.dictionary,
		Query:      s.query,
		Personal:   cmp.Or(s.personal, filepath.Join(home, ".approx-words")),
		Out:        s.Out,
	}
	return session.Serve(s.In, ispell.Banner(cli.Version(name)))
}
