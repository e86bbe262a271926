package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/testing/oracle"
)

func TestInputPastALimitIsRefused(t *testing.T) {
	const crowded = "reading it has taken .* of memory so far"
	const vcfHeader = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tX\n"
	for i, c := range []struct{ line, head, repeated, want string }{
		{"geno pairs @", vcfHeader, "1\t1\t.\tA\tG\t.\t.\t.\tGT\t0/1\n", crowded + "|holding more sites needs"},
		{"geno pairs @", "id,m1\n", "A,1\n", crowded},
		{"spell -d @ word", "", "word\n", crowded},
		{"words --records @ a b", "", "a\tb\n", crowded},
		{"locate -f @ genome.fa", "", "ACGT\n", crowded},
		{"locate -f @ genome.fa", ">long\n", "A", "pattern long has 16777216 characters, and the limit is 100000"},
		{"sketch -o @.sketch @", "", "a", "sketching it needs about"},
		{"repeats @", "", "a", "finding its repeats needs about"},
	} {
		if !oracle.Exhaustive && i%3 != 1 { // each reads 16 MiB
			continue
		}
		path := filepath.Join(t.TempDir(), "input")
		text := c.head + strings.Repeat(c.repeated, 16<<20/len(c.repeated))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		runtime.GC()
		usual := debug.SetMemoryLimit(48 << 20)
		status, _, stderr := call(c.line, path)
		debug.SetMemoryLimit(usual)
		require.Equal(t, cli.Failure, status, c.line)
		require.Regexp(t, c.want, stderr, c.line)
	}
}
