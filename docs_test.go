package approx

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console(\n.*?)\n```")
	localLink    = regexp.MustCompile(`\]\(([^:)#]+)[)#]`)
	goBlock      = regexp.MustCompile("(?s)```go(\n.*?)\n```")
)

// Each line after a prompt must print what follows it.
// The README's run here, and a page's in a copy of the samples.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a POSIX shell")
	}
	bin := t.TempDir()
	const linkQuickly = "-ldflags=-s -w"
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", linkQuickly, "-o", bin, "./cmd/...")
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	pages, err := filepath.Glob("docs/*.md")
	require.NoError(t, err)
	examples := 0
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, link := range localLink.FindAllStringSubmatch(string(text), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), link[1]))
			require.NoError(t, err, page)
		}
		dir := "."
		if page != "README.md" {
			dir = t.TempDir()
			require.NoError(t, os.CopyFS(dir, os.DirFS("docs/samples")))
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
			for _, example := range strings.Split(block[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(example+"\n", "\n")
				var messages strings.Builder
				cmd := exec.CommandContext(t.Context(), "sh", "-c", line+" || [ $? = 1 ]")
				cmd.Dir = dir
				cmd.Stderr = &messages
				got, err := cmd.Output()
				require.NoError(t, err, "%s: %s: %s", page, line, &messages)
				require.Equal(t, want, string(got), "%s: %s", page, line)
				examples++
			}
		}
	}
	require.Greater(t, examples, 20)
}

// The Go code in the docs is the body of Example, which is compiled and run.
func TestDocsShowTheExample(t *testing.T) {
	source, err := os.ReadFile("example_test.go")
	require.NoError(t, err)
	example := strings.ReplaceAll(string(source), "\n\t", "\n")
	shown := 0
	for _, page := range []string{"README.md", "docs/library.md"} {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, block := range goBlock.FindAllStringSubmatch(string(text), -1) {
			require.Contains(t, example, block[1], page)
			shown++
		}
	}
	require.NotZero(t, shown)
}
