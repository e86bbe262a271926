package dna

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/store/storetest"
)

// The indexes in testdata hold genome.fa, each as the release of its version wrote it. They are never written again.
var fixtureSource = Files{filepath.Join("testdata", "genome.fa")}

func openFixture(t *testing.T, name string, version uint32) *Index {
	x, err := OpenIndex(filepath.Join("testdata", name))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, x.Close()) })
	require.Equal(t, version, x.file.Version)
	return x
}

func TestVersion1IsRightOrWarns(t *testing.T) {
	t.Parallel()
	x := openFixture(t, "v1", 1)
	search := func(bases string) (got, want []siteRow, warnings []string) {
		var heard transcript
		patterns := []Pattern{{Bases: bases}}
		got = locateRows(t, x, patterns, LocateOptions{Errors: 1, Listener: &heard})
		want = locateRows(t, fixtureSource, patterns, LocateOptions{Errors: 1})
		for i := range want {
			want[i].matched = plainLetters([]byte(want[i].matched))
		}
		require.NotEmpty(t, want)
		return got, want, heard.warnings
	}
	for _, bases := range []string{"GATTACAG", "GATTNCAG"} {
		got, want, warnings := search(bases)
		require.Equal(t, want, got)
		require.Empty(t, warnings)
	}
	got, want, warnings := search("GATTRCAG")
	require.NotEqual(t, want, got)
	require.Len(t, warnings, 1)
	require.Contains(t, warnings[0], "version 1, which holds ambiguous bases such as R as N")
}

func TestVersion2Opens(t *testing.T) {
	t.Parallel()
	x := openFixture(t, "v2", 2)
	patterns := []Pattern{{Bases: "GATTRCAG"}}
	want := locateRows(t, fixtureSource, patterns, LocateOptions{Errors: 1})
	require.NotEmpty(t, want)
	for _, engine := range []Engine{Scan, Affix, ErrorTree} {
		require.Equal(t, want, locateRows(t, x, patterns, LocateOptions{Errors: 1, Engine: engine}))
	}
	require.Equal(t, "genome.fa", x.fileOf(1))
}

// Files whose parts do not fit together may give wrong sites or an error, but no panic.
func TestMisfitsDoNotPanic(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "v2"))))
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	patterns := []Pattern{{Bases: "GATTRCAG"}, {Bases: "CGATTACAGCCTTGATTACAGAAAAGGC"}, {Bases: "AC"}}
	refused := 0
	for _, file := range files {
		for range storetest.Misfits(t, filepath.Join(dir, file.Name())) {
			x, err := OpenIndex(dir)
			if err != nil {
				refused++
				continue
			}
			for _, engine := range []Engine{Scan, Affix, ErrorTree} {
				_ = firstError(Locate(t.Context(), x, patterns, LocateOptions{Errors: 1, Engine: engine, Threads: 1}))
			}
			require.NoError(t, x.Close())
		}
	}
	require.Positive(t, refused)
}

// A manifest with right checksums may still not fit its shards.
func TestUnfitManifestIsRefused(t *testing.T) {
	t.Parallel()
	for what, spoil := range map[string]func(*genome){
		"starts":        func(g *genome) { g.starts[0] = -1 },
		"shard-names":   func(g *genome) { g.shardSize = 10 },
		"affix":         func(g *genome) { g.starts[2]++ },
		"unknown":       func(g *genome) { g.unknown[0][1] = 1000 },
		"codes":         func(g *genome) { g.codes[0] = 16 },
		"files":         func(g *genome) { g.files = nil },
		"first-records": func(g *genome) { g.firstRecords[0] = 1 },
	} {
		x := indexOf(t, fixtureSource, IndexOptions{})
		spoil(&x.genome)
		dir := t.TempDir()
		require.NoError(t, os.CopyFS(dir, os.DirFS(x.dir)))
		require.NoError(t, container.Save(indexdir.Manifest(dir), indexFormat, x.parts))
		_, err := OpenIndex(dir)
		require.ErrorIs(t, err, container.ErrDamaged, what)
		require.ErrorContains(t, err, what)
	}
}

func TestLongCallsCanBeCancelled(t *testing.T) {
	t.Parallel()
	x := indexOf(t, fixtureSource, IndexOptions{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, source := range []Source{fixtureSource, x} {
		sites := Locate(ctx, source, []Pattern{{Bases: "GGGGGGGG"}}, LocateOptions{})
		require.ErrorIs(t, firstError(sites), context.Canceled)
		products := Amplicons(ctx, source, []Pair{{Forward: "GGGG", Reverse: "GGGG"}}, AmpliconOptions{})
		require.ErrorIs(t, firstError(products), context.Canceled)
		require.ErrorIs(t, firstError(Hairpins(ctx, source, HairpinOptions{})), context.Canceled)
		require.ErrorIs(t, BuildIndex(ctx, t.TempDir(), source, IndexOptions{}), context.Canceled)
	}
}

func TestNilAndZeroArguments(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	patterns := []Pattern{{Bases: "GATTACAG"}}
	pairs := []Pair{{Forward: "GATTACAG", Reverse: "TTGATGCC"}}
	for _, source := range []Source{nil, (*Index)(nil), new(Index), (*Sequence)(nil), (*Files)(nil)} {
		require.Error(t, firstError(Locate(ctx, source, patterns, LocateOptions{})))
		require.Error(t, firstError(Amplicons(ctx, source, pairs, AmpliconOptions{})))
		require.Error(t, firstError(Hairpins(ctx, source, HairpinOptions{})))
		require.Error(t, BuildIndex(ctx, t.TempDir(), source, IndexOptions{}))
	}
	require.NoError(t, (*Index)(nil).Close())
	require.NoError(t, new(Index).Close())

	for _, source := range []Source{Files{}, Sequence{}, indexOf(t, Sequence{}, IndexOptions{})} {
		require.Empty(t, locateRows(t, source, patterns, LocateOptions{Circular: true}))
		require.Empty(t, collect(t, Hairpins(ctx, source, HairpinOptions{})))
	}
	for _, source := range []Source{fixtureSource, indexOf(t, fixtureSource, IndexOptions{})} {
		require.Empty(t, locateRows(t, source, nil, LocateOptions{}))
		require.Empty(t, productRows(t, source, nil, AmpliconOptions{}))
		require.Len(t, productRows(t, source, pairs, AmpliconOptions{}), 1)
	}

	require.ErrorContains(t, firstError(Locate(ctx, fixtureSource, []Pattern{{}}, LocateOptions{})), "1 is empty")
	require.ErrorContains(t, firstError(Amplicons(ctx, fixtureSource, []Pair{{}}, AmpliconOptions{})), "pair 1 needs")
	swaps := LocateOptions{Metric: editdist.Damerau}
	require.ErrorContains(t, firstError(Locate(ctx, fixtureSource, patterns, swaps)), "edit or hamming")
	require.ErrorContains(t, BuildIndex(ctx, "", fixtureSource, IndexOptions{}), "needs a folder")
}
