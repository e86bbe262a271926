package genotype

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Any two files that can be read are compared, merged and saved without a crash, and both engines agree.
// Package genofile has the targets for each format by itself.
func FuzzTwoFiles(f *testing.F) {
	vcf := vcfOf("X Y", "1 10 rs1 A G,C . . GT 0/2 1/1", "1 11 . A <*> . END=30 GT 0/0 ./.", "X 5 rs2 AT A . PR GT 0 1")
	f.Add(vcf, vcfOf("X", "1 10 . A C . . GT 0/1", "1 20 . C T . . GT 1/1"), uint8(0))
	f.Add(vcf, "rsid,chromosome,position,genotype\nrs1,1,10,TC\nrs2,23,5,DI\nrs3,1,11,AA\n", uint8(3))
	f.Add("id,rs1,rs2\nX,0,2\nZ,1,NA\n", "id,rs1,rs2\nX,AB,BB\n", uint8(12))
	f.Fuzz(func(t *testing.T, first, second string, flags uint8) {
		opt := Options{
			AllowFlip:   flags&1 != 0,
			AbsentIsRef: flags&2 != 0,
			ByID:        flags&4 != 0,
			Parent:      flags&8 != 0,
			FitBound:    flags&16 != 0,
			MaxRate:     0.5,
			Threads:     1,
		}
		paths := writeFiles(t, "first", first, "second", second)
		panel, err := OpenAll(paths[:1], ReadOptions{}, opt)
		if err != nil {
			return
		}
		queries, err := OpenQueries(panel, paths[1:], ReadOptions{}, opt)
		if err != nil {
			return
		}
		requireEnginesAgree(t, panel, queries[0], opt)

		merged, err := OpenAll(paths, ReadOptions{}, opt)
		if err != nil {
			return
		}
		saved := filepath.Join(filepath.Dir(paths[0]), "saved")
		require.NoError(t, merged.Save(saved))
		requireEnginesAgree(t, mustOpen(t, opt, saved), nil, opt)
	})
}

func requireEnginesAgree(t *testing.T, panel, query *Panel, opt Options) {
	_, err := Compare(panel, query, opt)
	if err != nil {
		require.ErrorContains(t, err, "no site")
		return
	}
	opt.Engine = Linear
	want, _ := allMatches(t, panel, query, opt)
	opt.Engine = Trie
	got, _ := allMatches(t, panel, query, opt)
	require.Equal(t, want, got)
}
