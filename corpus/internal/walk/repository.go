package walk

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A repository is what git's settings add to the .gitignore files of a work tree.
type repository struct {
	excludeFiles []string // weakest first
	foldCase     bool     // core.ignoreCase
}

// openRepository reads the settings for the work tree at root. Like git, it passes over a file that
// it cannot read.
func (o *Options) openRepository(root string) *repository {
	// In a submodule or a linked work tree, .git is a file that names the folder. That of a linked
	// work tree names in turn the folder that all work trees share.
	gitDir := Join(root, ".git")
	if info, err := os.Stat(gitDir); err == nil && !info.IsDir() {
		pointer, _ := o.readIfThere(gitDir)
		gitDir = resolve(root, strings.TrimPrefix(pointer, "gitdir:"))
		common, _ := o.readIfThere(filepath.Join(gitDir, "commondir"))
		gitDir = resolve(gitDir, common)
	}

	home, _ := os.UserHomeDir()
	userFolder := filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git")
	settings := map[string]string{"core.excludesfile": filepath.Join(userFolder, "ignore")}
	if os.Getenv("GIT_CONFIG_NOSYSTEM") == "" {
		o.readSettings(settings, cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"), 0)
	}
	if global := os.Getenv("GIT_CONFIG_GLOBAL"); global != "" {
		o.readSettings(settings, global, 0)
	} else {
		o.readSettings(settings, filepath.Join(userFolder, "config"), 0)
		o.readSettings(settings, filepath.Join(home, ".gitconfig"), 0)
	}
	o.readSettings(settings, filepath.Join(gitDir, "config"), 0)

	r := &repository{}
	if excludes := settings["core.excludesfile"]; excludes != "" {
		r.excludeFiles = append(r.excludeFiles, resolve(root, excludes))
	}
	r.excludeFiles = append(r.excludeFiles, filepath.Join(gitDir, "info", "exclude"))
	r.foldCase = slices.Contains([]string{"true", "yes", "on", "1"}, strings.ToLower(settings["core.ignorecase"]))
	return r
}

// resolve returns a path that one of git's files gives relative to a folder.
func resolve(folder, path string) string {
	path = strings.TrimSpace(path)
	if rest, inHome := strings.CutPrefix(path, "~/"); inHome {
		home, _ := os.UserHomeDir()
		return filepath.Join(home, rest)
	}
	if filepath.IsAbs(path) {
		return path
	}
	return Join(folder, path)
}

// readSettings adds those of one file, and of the files that it always includes, by lower-case names.
func (o *Options) readSettings(settings map[string]string, path string, depth int) {
	const deepest = 10 // git's own limit
	text, _ := o.readIfThere(path)
	section := ""
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if header, opens := strings.CutPrefix(line, "["); opens {
			section, line, _ = strings.Cut(header, "]")
		}
		key, value, hasValue := strings.Cut(line, "=")
		name := strings.ToLower(section + "." + strings.TrimSpace(key))
		switch {
		case !hasValue:
			settings[name] = "true"
		case name == "include.path" && depth < deepest:
			o.readSettings(settings, resolve(filepath.Dir(path), unquote(value)), depth+1)
		default:
			settings[name] = unquote(value)
		}
	}
}

// unquote returns the value of a setting without its quotes, its escapes and a comment after it.
func unquote(value string) string {
	var plain []byte
	quoted := false
	for i := 0; i < len(value); i++ {
		switch b := value[i]; {
		case b == '"':
			quoted = !quoted
		case b == '\\' && i+1 < len(value):
			i++
			plain = append(plain, value[i])
		case !quoted && (b == '#' || b == ';'):
			i = len(value)
		default:
			plain = append(plain, b)
		}
	}
	return strings.TrimSpace(string(plain))
}
