package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/ispell"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// An editorChoice is what the flags of approx spell say about talking to an editor.
type editorChoice struct {
	pipe             bool
	banner           int // with it, the command only describes itself
	listDictionaries bool
	listNames        bool // of the dictionaries, as aspell does
	standsIn         bool // an editor has run approx itself, in place of ispell, aspell or Hunspell
	session          ispell.Session
}

// Editors pass these flags of ispell, aspell and Hunspell, which ask for nothing that approx has.
// A name of one letter is a short flag.
var (
	idleSwitches = strings.Fields(`m B C P S b x r 1 n e L M N O V check-url check-apostrophe backup dont-backup
		camel-case dont-camel-case guess dont-guess time dont-time reverse dont-reverse save-repl dont-save-repl
		ignore-repl dont-ignore-repl ignore-accents dont-ignore-accents byte-offsets dont-byte-offsets
		tex-check-comments dont-tex-check-comments sug-typo-analysis dont-sug-typo-analysis warn dont-warn
		ignore-case dont-ignore-case validate-words dont-validate-words clear-filter`)
	idleSettings = strings.Fields(`w sug-mode run-together-limit run-together-min add-filter rem-filter
		lset-filter add-tex-command rem-tex-command add-html-skip rem-html-skip add-html-check rem-html-check
		add-sgml-skip rem-sgml-skip add-sgml-check rem-sgml-check conf per-conf conf-dir data-dir dict-dir
		home-dir repl keyboard variety jargon size sug-split-char`)
)

func (s *speller) editorFlags(f cli.Flags) {
	f.BoolVarP(&s.pipe, "pipe", "a", false, "speak the ispell pipe protocol")
	f.Switch("dictionaries", "D", "list the Hunspell dictionaries that are installed", func() {
		s.listDictionaries = true
		s.banner++
	})

	// The rest is for editors, and would only crowd the help.
	hideSwitch := func(flag string, set func()) {
		long, short := flagNames(flag)
		f.Switch(long, short, "", set).Hidden = true
	}
	hideSetting := func(flag string, set func(string) error) {
		long, short := flagNames(flag)
		f.Func(long, short, "", set).Hidden = true
	}
	for _, flag := range idleSwitches {
		hideSwitch(flag, func() {})
	}
	for _, flag := range idleSettings {
		hideSetting(flag, func(string) error { return nil })
	}

	hideSwitch("stand-in", func() { s.standsIn = true })
	hideSwitch("dictionary-names", func() {
		s.listNames = true
		s.banner++
	})
	f.CountVarP(&s.banner, "ispell-version", "v", "")
	f.Lookup("ispell-version").Hidden = true
	hideSwitch("run-together", func() { s.session.RunTogether = true })
	hideSwitch("dont-run-together", func() { s.session.RunTogether = false })
	hideSwitch("suggest", func() { s.session.NoSuggestions = false })
	hideSwitch("dont-suggest", func() { s.session.NoSuggestions = true })
	hideSwitch("t", func() { s.mode = spell.TeX })
	hideSwitch("H", func() { s.mode = spell.HTML })
	hideSwitch("X", func() { s.mode = spell.HTML })
	for _, flag := range []string{"W", "ignore"} {
		hideSetting(flag, func(length string) (err error) {
			s.session.IgnoreUpTo, err = cli.ParseNumber(length, 0, cli.Huge)
			return err
		})
	}
	for _, flag := range []string{"lang", "master", "add-extra-dicts"} {
		hideSetting(flag, func(dictionary string) error {
			s.paths = append(s.paths, dictionary)
			return nil
		})
	}
	hideSetting("i", func(name string) error {
		s.session.Encoding = name
		return decode.CheckEncoding(name)
	})
	hideSetting("T", func(kind string) error {
		// It names a formatter, such as tex, or an encoding, such as utf8.
		kind = strings.TrimPrefix(kind, ".")
		if decode.CheckEncoding(kind) == nil {
			s.session.Encoding = kind
		}
		return nil
	})
}

func flagNames(flag string) (long, short string) {
	if len(flag) == 1 {
		return "ispell-" + flag, flag
	}
	return flag, ""
}

// editorArguments turns a command line that is meant for ispell, aspell or Hunspell into one of
// approx spell, since editors can be given a program but no subcommand. It leaves all others alone.
func editorArguments(root *cobra.Command, args []string) []string {
	if slices.Equal(args, []string{"dump", "dicts"}) {
		return []string{"spell", "--dictionary-names"}
	}
	jobs := map[string]string{
		"-a": "-a", "pipe": "-a", "--pipe": "-a", "list": "-l", "--list": "-l", "-vv": "-vv", "-D": "-D",
	}
	if len(args) == 0 || !strings.HasPrefix(args[0], "-") && jobs[args[0]] == "" {
		return args
	}

	translated := []string{"spell", "--stand-in"}
	hasJob := false
	bareL := -1 // where -l is among them
	for i, arg := range args {
		switch {
		case i > 0 && (args[i-1] == "-d" || args[i-1] == "-p"): // a file may have any name
		case slices.ContainsFunc(root.Commands(), func(cmd *cobra.Command) bool { return cmd.Name() == arg }):
			return args
		case jobs[arg] != "":
			arg = jobs[arg]
			hasJob = true
		case arg == "-l":
			bareL = len(translated)
		case arg == "--encoding" || strings.HasPrefix(arg, "--encoding="): // of the text, and not of the lists
			arg = "--ispell-i" + strings.TrimPrefix(arg, "--encoding")
		case arg == "": // Emacs passes one to Hunspell
			continue
		}
		translated = append(translated, arg)
	}

	// To ispell, -l is a job. To aspell, which is given its job apart, it names the language.
	switch {
	case !hasJob && bareL < 0:
		return args
	case hasJob && bareL >= 0:
		translated[bareL] = "--lang"
	}
	return translated
}

// printBanner answers -v and -D, with which an editor finds out what it is talking to.
func (s *speller) printBanner() error {
	text := s.bannerLine()
	switch {
	case s.listDictionaries:
		text = s.dictionaryListing()
	case s.listNames:
		text = strings.Join(systemShelf().names(), "\n")
	}
	_, err := fmt.Fprintln(s.Out, text)
	return err
}

// bannerLine claims Hunspell's abilities only if there is a dictionary that an editor can start with.
func (s *speller) bannerLine() string {
	if s.standsIn && systemShelf().localeDictionary() != "" {
		return ispell.HunspellBanner(cli.Version(name))
	}
	return ispell.Banner(cli.Version(name))
}

// dictionaryListing has the headings of hunspell -D, which editors look for.
func (s *speller) dictionaryListing() string {
	shelf := systemShelf()
	lines := []string{"SEARCH PATH:", strings.Join(shelf.folders, string(filepath.ListSeparator))}
	lines = append(lines, "AVAILABLE DICTIONARIES:")
	lines = append(lines, shelf.installed()...)

	chosen := []string{shelf.localeDictionary()}
	if len(s.paths) > 0 {
		chosen, _ = shelf.resolve(s.paths)
	}
	for _, path := range chosen {
		absolute, _ := filepath.Abs(path)
		if base, ok := strings.CutSuffix(absolute, ".dic"); ok && isHunspell(base) {
			lines = append(lines, "LOADED DICTIONARY:", base+".aff", base+".dic")
		}
	}
	return strings.Join(lines, "\n")
}

// adaptToEditor applies the editors' flags that bear on more than the session.
func (s *speller) adaptToEditor() error {
	if s.standsIn && len(s.paths) == 0 {
		// It is the one that -D has told the editor of.
		if path := systemShelf().localeDictionary(); path != "" {
			s.paths = []string{path}
		}
	}
	if s.standsIn {
		s.query.KeepCapitals = true // Emacs asks -a only about the words that -l has listed
	}
	// Emacs reads both streams from one pipe, and would take a warning for a reply.
	if (s.pipe || s.standsIn) && isSameFile(s.Out, s.Err) && !cli.IsTerminal(s.Err) {
		s.build.Log = nil
	}
	if s.pipe || s.session.Encoding == "" {
		return nil
	}
	s.input = decode.Options{Encoding: s.session.Encoding, Strict: true}
	named, err := decode.Named(s.session.Encoding)
	if named != nil && s.list {
		s.Out = encoding.ReplaceUnsupported(named.NewEncoder()).Writer(s.Out)
	}
	return err
}

func isSameFile(a, b io.Writer) bool {
	var infos []os.FileInfo
	for _, stream := range []io.Writer{a, b} {
		if file, ok := stream.(*os.File); ok {
			if info, err := file.Stat(); err == nil {
				infos = append(infos, info)
			}
		}
	}
	return len(infos) == 2 && os.SameFile(infos[0], infos[1])
}

func (s *speller) servePipe() error {
	session := &s.session
	session.Dictionary = s.dictionary
	session.Query = s.query
	session.Personal = s.personalFile()
	session.Encoding = cmp.Or(session.Encoding, s.build.Encoding)
	session.Out = s.Out
	session.Mode = s.mode
	session.Modes = modes
	session.Language = systemShelf().locale
	if len(s.paths) > 0 {
		session.Language = strings.TrimSuffix(filepath.Base(s.paths[0]), ".dic")
	}
	return session.Serve(s.In, s.bannerLine())
}
