package approx

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const module = "github.com/approx/approx"

// layers lists every package, lowest layer first.
var layers = []string{
	`internal/broadword internal/chars internal/container internal/decode internal/dot internal/escape internal/fanout
	internal/genofile internal/indexdir internal/kernel internal/memory internal/myers internal/oracle internal/paged
	internal/parallel internal/plural internal/radix internal/rawfile internal/sais internal/scripttest internal/seqio
	internal/sieve internal/slips internal/succinct internal/table internal/tuning internal/walk internal/wildcard`,
	`editdist rmq`,
	`suffixtree affix permuterm doccount estimate triesearch analysis weaktrie errortree internal/scheme internal/fmindex`,
	`internal/shard corpus genotype dna spell`,
	`internal/cli internal/chart internal/ispell internal/manual internal/printer cmd/approxgrep cmd/approx bench`,
}

func TestNoPackageImportsUpward(t *testing.T) {
	layerOf := map[string]int{module: 0}
	for layer, names := range layers {
		for name := range strings.FieldsSeq(names) {
			layerOf[module+"/"+name] = layer
		}
	}
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	require.NoError(t, err)
	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		require.Contains(t, layerOf, names[0], "give this package a layer")
		for _, imported := range names[1:] {
			require.LessOrEqual(t, layerOf[imported], layerOf[names[0]], "%s imports %s", names[0], imported)
		}
	}
	require.Equal(t, len(layerOf), strings.Count(string(listing), "\n"), "a listed package is gone")
}
