package approx_test

import (
	"cmp"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/approx/approx"

// layers lists every folder of the module, lowest layer first. What all packages share is the lowest,
// and so depends on none of them.
var layers = []string{
	"internal",
	"editdist rmq",
	"suffixtree affix permuterm doccount estimate triesearch analysis weaktrie errortree",
	". corpus genotype dna spell passages",
	"cmd bench",
}

func folderOf(importPath string) string {
	below, _ := strings.CutPrefix(importPath, module)
	folder, _, _ := strings.Cut(strings.TrimPrefix(below, "/"), "/")
	return cmp.Or(folder, ".")
}

func TestNoPackageImportsUpward(t *testing.T) {
	layerOf := map[string]int{}
	for layer, folders := range layers {
		for folder := range strings.FieldsSeq(folders) {
			layerOf[folder] = layer
		}
	}
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	listing, err := list.Output()
	require.NoError(t, err)
	require.Contains(t, string(listing), module+"/internal/text/chars")

	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		folder := folderOf(names[0])
		require.Contains(t, layerOf, folder, "give this folder a layer")
		for _, imported := range names[1:] {
			if strings.HasPrefix(imported, module) {
				require.LessOrEqual(t, layerOf[folderOf(imported)], layerOf[folder], "%s imports %s", names[0], imported)
			}
		}
	}
}
