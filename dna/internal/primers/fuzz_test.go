package primers

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Any file is refused by name, or gives pairs of bases and nothing else.
func FuzzPairs(f *testing.F) {
	f.Add("name,forward,reverse,probe\na,5'-GAT TAC A-3',/5Phos/TG(T/C)AATC,FAM-ACGT-BHQ1\n")
	f.Add("Title\nnote;Sequence;name\nx;GAT TAC A;\"a_F\"\ny;rGrArU;a_R\n")
	f.Add("# primers\na_F\tGATTACA\na_R\tTGI*AA[CT]C\n")
	f.Add("assay GATTACAGATTACA 3'-TGTAATCTGTAATC-5'\n")
	f.Add(">515F\nGATT\n>806R\nAATC\n")
	path := filepath.Join(f.TempDir(), "primers")
	f.Fuzz(func(t *testing.T, input string) {
		require.NoError(t, os.WriteFile(path, []byte(input), 0o600))
		rows, err := Read(path, "", func(string) {})
		if err != nil {
			require.ErrorContains(t, err, path)
			require.NotContains(t, err.Error(), "runtime error")
			return
		}
		pairs, err := Pairs(rows)
		if err != nil {
			return
		}
		require.NotEmpty(t, pairs)
		for _, pair := range pairs {
			for _, bases := range []string{pair.Forward, pair.Reverse} {
				require.NotEmpty(t, bases)
				require.Empty(t, strings.Trim(strings.ToUpper(bases), "ACGTURYSWKMBDHVNI"))
			}
		}
	})
}
