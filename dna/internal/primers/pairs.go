package primers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A Pair is a forward and a reverse primer.
type Pair struct{ Name, Forward, Reverse string }

// Pairs returns the pair in each row or, if every row has one primer, pairs the rows. It leaves out probes.
func Pairs(rows []Row) ([]Pair, error) {
	if !slices.ContainsFunc(rows, func(r Row) bool { return len(r.Primers) > 1 }) {
		return pairRows(rows)
	}
	var pairs []Pair
	for _, row := range rows {
		pair, err := pairWithin(row)
		if err != nil {
			return nil, decode.InLine(row.Line, err)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

func pairWithin(row Row) (Pair, error) {
	var both []Primer
	for _, p := range row.Primers {
		if p.role == noRole {
			p.role, _ = roleOf(p.name)
		}
		if p.role != probe {
			both = append(both, p)
		}
	}
	if len(both) > 2 {
		both = slices.DeleteFunc(both, func(p Primer) bool { return p.role == noRole })
	}
	if len(both) != 2 || both[0].role == both[1].role && both[0].role != noRole {
		return Pair{}, fmt.Errorf(`the row has %s; want two, or columns headed "forward" and "reverse"`,
			show.Count(len(row.Primers), "sequence"))
	}
	if both[0].role == reverse || both[1].role == forward {
		slices.Reverse(both)
	}
	pair := Pair{Name: row.Name, Forward: both[0].Bases, Reverse: both[1].Bases}
	if row.Name == "" || row.Name == row.Primers[0].name {
		pair.Name = nameOfTwo(both[0].name, both[1].name)
	}
	return pair, nil
}

// nameOfTwo names a pair after its primers: by their stem if they share one, and otherwise by both.
func nameOfTwo(first, second string) string {
	_, firstStem := roleOf(first)
	_, secondStem := roleOf(second)
	if first == "" || second == "" || firstStem == secondStem && firstStem != "" {
		return cmp.Or(firstStem, secondStem)
	}
	return first + "/" + second
}

// A single is the one primer of a row.
type single struct {
	Primer
	line int
	stem string
}

func pairOf(f, r single) Pair {
	return Pair{Name: nameOfTwo(f.name, r.name), Forward: f.Bases, Reverse: r.Bases}
}

// pairRows pairs primers by their names, or else each with the next, if nothing speaks against that.
func pairRows(rows []Row) ([]Pair, error) {
	var singles []single
	for _, row := range rows {
		s := single{Primer: row.Primers[0], line: row.Line}
		s.name = cellWithRole(row.NameOf(0))
		var named role
		named, s.stem = roleOf(s.name)
		s.role = cmp.Or(s.role, named)
		if s.role != probe {
			singles = append(singles, s)
		}
	}
	if len(singles) == 0 {
		return nil, errors.New("it holds probes, and no primers")
	}
	byName, unpaired := pairByStem(singles)
	if unpaired == nil {
		return byName, nil
	}
	// Once some names pair up, a primer without a partner is a slip, and the order proves nothing.
	if inOrder := pairInOrder(singles); inOrder != nil && agree(byName, inOrder) {
		return inOrder, nil
	}
	return nil, decode.InLine(unpaired.line, errors.New(
		"this primer has no partner; put each pair in one row, or name its primers NAME_F and NAME_R"))
}

// cellWithRole narrows a name of several cells, as a BED file gives, to the first that has a role.
func cellWithRole(name string) string {
	for cell := range strings.SplitSeq(name, "\t") {
		if found, stem := roleOf(cell); found != noRole && stem != "" {
			return cell
		}
	}
	return name
}

// agree reports whether the pairs by name are all among those in order.
func agree(byName, inOrder []Pair) bool {
	known := map[Pair]bool{}
	for _, pair := range inOrder {
		known[pair] = true
	}
	return !slices.ContainsFunc(byName, func(pair Pair) bool { return !known[pair] })
}

// pairByStem pairs each forward primer with each reverse one of the same stem, as when a panel has
// alternatives. It also returns the first primer that is in no pair.
func pairByStem(singles []single) (pairs []Pair, unpaired *single) {
	type key struct {
		stem string
		role role
	}
	groups := map[key][]single{}
	for _, s := range singles {
		groups[key{s.stem, s.role}] = append(groups[key{s.stem, s.role}], s)
	}
	for i, s := range singles {
		forwards := groups[key{s.stem, forward}]
		reverses := groups[key{s.stem, reverse}]
		if s.role == noRole || s.stem == "" || len(forwards) == 0 || len(reverses) == 0 {
			unpaired = cmp.Or(unpaired, &singles[i])
			continue
		}
		if s.role != forward {
			continue
		}
		for _, r := range reverses {
			pair := pairOf(s, r)
			if len(forwards)*len(reverses) > 1 {
				pair.Name = s.name + "/" + r.name
			}
			pairs = append(pairs, pair)
		}
	}
	return pairs, unpaired
}

// pairInOrder pairs neighbours of opposite roles, such as 515F and 806R, or the only two primers that
// there are. Otherwise it returns nil.
func pairInOrder(singles []single) (pairs []Pair) {
	if len(singles)%2 != 0 {
		return nil
	}
	for two := range slices.Chunk(singles, 2) {
		f, r := two[0], two[1]
		if f.role == reverse || r.role == forward {
			f, r = r, f
		}
		opposite := f.role == forward && r.role == reverse
		onlyTwo := len(singles) == 2 && f.role != reverse && r.role != forward
		if !opposite && !onlyTwo {
			return nil
		}
		pairs = append(pairs, pairOf(f, r))
	}
	return pairs
}
