package main

import (
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/genotype"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/show"
)

var countColumns = []string{"mismatches", "compared", "rate"}

// matchRows adds matches to a table. Printing all pairs of a panel takes longer than comparing them, and most
// of that goes to the three numbers. Those recur, so it keeps their text.
type matchRows struct {
	out     *table.Writer
	counts  table.Rows
	recents [1024]recentCounts // by the number of mismatches
}

type recentCounts struct {
	mismatches, compared int
	text                 []byte
}

func (a *app) newMatchRows(first, second string) *matchRows {
	out := a.table(append([]string{first, second}, countColumns...)...)
	out.Header()
	return &matchRows{out: out, counts: table.Rows{Columns: countColumns}}
}

func addCounts(rows *table.Rows, m genotype.Match) {
	rows.Int(m.Mismatches).Int(m.Compared).Share(m.Mismatches, m.Compared)
}

func (r *matchRows) add(m genotype.Match) {
	if r.out.JSON {
		addCounts(r.out.Text(m.Query).Text(m.Sample), m)
		return
	}
	recent := &r.recents[m.Mismatches%len(r.recents)]
	if recent.mismatches != m.Mismatches || recent.compared != m.Compared {
		r.counts.Bytes = recent.text[:0]
		addCounts(&r.counts, m)
		*recent = recentCounts{m.Mismatches, m.Compared, r.counts.Bytes}
	}
	row := show.Field(r.out.Bytes, memory.Bytes(m.Query))
	row = append(row, '\t')
	row = show.Field(row, memory.Bytes(m.Sample))
	row = append(row, '\t')
	row = append(row, recent.text...)
	r.out.Bytes = row
}
