package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A shelf is where dictionaries are installed.
type shelf struct {
	wordList string   // the system's
	folders  []string // of Hunspell dictionaries, in the order in which they are searched
	locale   string   // the name of the user's language
}

func systemShelf() shelf {
	folders := filepath.SplitList(os.Getenv("DICPATH"))
	if home, err := os.UserHomeDir(); err == nil {
		data := cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share"))
		folders = append(folders, filepath.Join(data, "hunspell"), filepath.Join(home, "Library", "Spelling"))
	}
	folders = append(folders, "/usr/local/share/hunspell", "/usr/share/hunspell", "/usr/share/myspell",
		"/usr/share/myspell/dicts", "/opt/homebrew/share/hunspell", "/Library/Spelling")

	locale := cmp.Or(os.Getenv("DICTIONARY"), os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	if !strings.ContainsAny(locale, `/\`) {
		locale, _, _ = strings.Cut(strings.ReplaceAll(locale, "@", "."), ".") // de_DE.UTF-8@euro
	}
	if locale == "" || locale == "C" || locale == "POSIX" {
		locale = "en_US"
	}
	return shelf{"/usr/share/dict/words", folders, locale}
}

// resolve returns the files that the values of -d stand for, or the default dictionary.
func (s shelf) resolve(names []string) ([]string, error) {
	if len(names) == 0 {
		if isFile(s.wordList) {
			return []string{s.wordList}, nil
		}
		if path := s.localeDictionary(); path != "" {
			return []string{path}, nil
		}
		return nil, fmt.Errorf("there is no word list at %s, and no Hunspell dictionary for %s; %s",
			s.wordList, s.locale, installAdvice(s.locale))
	}

	var paths []string
	for _, list := range names {
		if isFile(list) || list == "-" {
			paths = append(paths, list)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			path, err := s.find(name)
			if err != nil {
				return nil, err
			}
			paths = append(paths, path)
		}
	}
	return paths, nil
}

// find returns the file with a name, or else the Hunspell dictionary.
func (s shelf) find(name string) (string, error) {
	if isFile(name) {
		return name, nil
	}
	if path := s.findHunspell(name); path != "" {
		return path, nil
	}
	_, err := os.Stat(name)
	if !errors.Is(err, os.ErrNotExist) {
		return name, nil // opening it says what is wrong
	}
	return "", fmt.Errorf("%s: no such file or directory, and no Hunspell dictionary has this name; %s",
		name, installAdvice(name))
}

// localeDictionary returns the Hunspell dictionary for the user's region or language, or "".
func (s shelf) localeDictionary() string {
	language, _, _ := strings.Cut(s.locale, "_")
	return cmp.Or(s.findHunspell(s.locale), s.findHunspell(language))
}

// usualNames are Hunspell's names for ispell's, and for the languages whose main region has other letters.
var usualNames = map[string]string{
	"american": "en_US", "english": "en_US", "en": "en_US", "british": "en_GB", "canadian": "en_CA",
	"brasileiro": "pt_BR", "castellano": "es_ES", "castellano8": "es_ES", "spanish": "es_ES",
	"czech": "cs_CZ", "dansk": "da_DK", "deutsch": "de_DE", "deutsch8": "de_DE", "german": "de_DE",
	"german8": "de_DE", "ngerman": "de_DE", "dutch": "nl_NL", "nederlands": "nl_NL", "nederlands8": "nl_NL",
	"francais": "fr_FR", "french": "fr_FR", "italian": "it_IT", "italiano": "it_IT", "polish": "pl_PL",
	"portugues": "pt_PT", "russian": "ru_RU", "svenska": "sv_SE", "swedish": "sv_SE", "sv": "sv_SE",
}

// findHunspell returns the .dic file for a name such as en_US, en-US, en or english, or "".
func (s shelf) findHunspell(name string) string {
	if isHunspell(name) {
		return name + ".dic"
	}
	if name == "" || strings.ContainsAny(name, `/\`) {
		return ""
	}
	installed := s.installed()
	for _, wanted := range []string{
		name,
		strings.ReplaceAll(name, "-", "_"),
		usualNames[name],
		name + "_" + strings.ToUpper(name),
		name + "_*",
	} {
		for _, base := range installed {
			start, anyRegion := strings.CutSuffix(wanted, "*")
			if filepath.Base(base) == wanted || anyRegion && strings.HasPrefix(filepath.Base(base), start) {
				return base + ".dic"
			}
		}
	}
	return ""
}

// installed returns the paths of all Hunspell dictionaries, without their extension.
func (s shelf) installed() []string {
	var bases []string
	for _, folder := range s.folders {
		folder, _ = filepath.Abs(folder)
		files, _ := os.ReadDir(folder)
		for _, file := range files {
			base, isDic := strings.CutSuffix(filepath.Join(folder, file.Name()), ".dic")
			if isDic && isHunspell(base) && !slices.Contains(bases, base) {
				bases = append(bases, base)
			}
		}
	}
	return bases
}

// names returns those that -d takes for the installed dictionaries, in order.
func (s shelf) names() (names []string) {
	for _, base := range s.installed() {
		names = append(names, filepath.Base(base))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func isHunspell(base string) bool { return isFile(base+".dic") && isFile(base+".aff") }

// isFile reports whether path can be read as a file. That may be a pipe, but not a folder.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// installAdvice names the packages for a language, as far as name shows one.
func installAdvice(name string) string {
	const advice = "name a word list by -d, or install a dictionary (on Debian: %s)"
	language, region, _ := strings.Cut(strings.ToLower(cmp.Or(usualNames[name], name)), "_")
	switch {
	case len(language) != 2, language == "en" && region == "us":
		return fmt.Sprintf(advice, "apt install wamerican, or hunspell-en-us")
	case language == "de" || language == "en" || language == "pt":
		return fmt.Sprintf(advice, "apt install hunspell-"+language+"-"+cmp.Or(region, language))
	}
	return fmt.Sprintf(advice, "apt install hunspell-"+language)
}
