package walk

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// newRepository makes the current folder a new work tree, with settings of its own and some files.
func newRepository(t *testing.T, files []string) {
	if _, err := exec.LookPath("git"); err != nil || filepath.Separator != '/' {
		t.Skip("this compares with git, on a system that allows any name")
	}
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", "")
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Chdir(t.TempDir())
	git(t, "", "init", "-q")
	for _, file := range files {
		write(t, file, "")
	}
}

func write(t *testing.T, path, text string) {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}

func git(t *testing.T, input string, args ...string) string {
	cmd := exec.CommandContext(t.Context(), "git", args...)
	cmd.Stdin = strings.NewReader(input)
	output, _ := cmd.Output()
	require.Contains(t, []int{0, 1}, cmd.ProcessState.ExitCode(), "git %q", args) // 1 is for "none is ignored"
	return string(output)
}

// requireSameAsGit compares the walk with git check-ignore, and returns how many files are ignored.
func requireSameAsGit(t *testing.T, files []string, about string) int {
	answer := git(t, "./"+strings.Join(files, "\x00./"), "check-ignore", "-z", "--stdin")
	var want, got []string
	for _, file := range files {
		if !strings.Contains("\x00"+answer, "\x00./"+file+"\x00") {
			want = append(want, file)
		}
	}
	for e := range (&Options{}).Files([]string{""}) {
		require.NoError(t, e.Err)
		if slices.Contains(files, e.Path) {
			got = append(got, e.Path)
		}
	}
	require.ElementsMatch(t, want, got, about)
	return len(files) - len(want)
}

// Before 2.52, git took stars after a plain start, as in a**/b, for a ** of its own, against its manual.
var gitErrs = regexp.MustCompile(`^[^*?[\\]*[^*?[\\/]\*\*`)

func TestGeneratedRulesAgainstGit(t *testing.T) {
	var files []string
	for _, folder := range []string{"", "d/", "d/d/", "e/a/", "{d}/"} {
		for name := range strings.SplitSeq(`b|ab|B|1|-|]|[|!|#|^|\|*|é|a.c|{a,b}|b | b|a:`, "|") {
			files = append(files, folder+name)
		}
	}
	newRepository(t, files)
	atoms := strings.Split(`a|b|b|d|d/|e/|/|/|*|*|**|**/|/**|?|??|!|#| |\ |\|\*|\[|\!|é|.c|{a,b}|{d}|[|]|-|[ab]|[!b]|[^a-c]|`+
		`[b-a]|[]]|[!]]|[a-]|[-b]|[\]]|[+-\]]|[[:alpha:]]|[![:digit:]]|[[:punct:]]|[[:upper:]1]|[[:no:]]|[[:a]|[é]|[/]`, "|")
	ignoredFiles := 0
	seeds := oracle.Scale(100, 1500)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		s.Alphabet = atoms
		about := ""
		for _, path := range []string{".gitignore", "d/.gitignore", ".git/info/exclude"} {
			text := ""
			for range s.IntN(4) {
				if line := s.Word(1 + s.IntN(4)); !gitErrs.MatchString(strings.TrimPrefix(line, "!")) {
					text += oracle.Pick(s, "", "", "", "!") + line + oracle.Pick(s, "\n", "\n", "\r\n")
				}
			}
			write(t, path, text)
			about += path + ":\n" + text
		}
		ignoredFiles += requireSameAsGit(t, files, about)
	}
	require.Greater(t, ignoredFiles, 5*seeds)
}

func TestSettingsAndLinkedWorkTreesAgainstGit(t *testing.T) {
	files := []string{"user", "named", "shared", "UPPER", "kept"}
	newRepository(t, files)
	home := os.Getenv("HOME")
	write(t, home+"/.config/git/ignore", "user\nkept\n")
	write(t, ".git/info/exclude", "shared\nupper\n!kept\n")
	require.Equal(t, 2, requireSameAsGit(t, files, "the user's default file"))

	write(t, home+"/my rules", "\uFEFFnamed\n")
	write(t, home+"/more", "[Core]\n\texcludesFile = \"~/my rules\" ; a comment\n")
	write(t, home+"/.gitconfig", "[include]\npath = more\n[user]\nname = a\nemail = a@example.org\n")
	require.Equal(t, 2, requireSameAsGit(t, files, "core.excludesFile"))

	git(t, "", "config", "core.ignoreCase", "true")
	require.Equal(t, 3, requireSameAsGit(t, files, "core.ignoreCase"))

	linked := filepath.Join(t.TempDir(), "linked")
	git(t, "", "commit", "-q", "--allow-empty", "-m", "start")
	git(t, "", "worktree", "add", "-q", linked)
	t.Chdir(linked)
	for _, file := range files {
		write(t, file, "")
	}
	require.Equal(t, 3, requireSameAsGit(t, files, "a linked work tree"))
}
