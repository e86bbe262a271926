package approx_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/approx/approx"

// The compiler keeps each package under an owner's internal folder to that owner. This test adds
// the rule that it cannot check: what all packages share depends on none of them.
func TestSharedPackagesImportNoPublicOne(t *testing.T) {
	const shared = module + "/internal/"
	const template = `{{.ImportPath}} {{join .Imports " "}}`
	list := exec.CommandContext(t.Context(), "go", "list", "-f", template, "./internal/...")
	listing, err := list.Output()
	require.NoError(t, err)
	require.Contains(t, string(listing), shared+"text/chars")

	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		for _, imported := range names[1:] {
			isPublic := strings.HasPrefix(imported, module) && !strings.HasPrefix(imported, shared)
			require.False(t, isPublic, "%s imports %s", names[0], imported)
		}
	}
}
