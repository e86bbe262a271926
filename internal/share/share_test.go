package share

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSet(t *testing.T) {
	var p Part
	err := p.Set("3/16")
	if err != nil || p != (Part{3, 16}) || p.String() != "3/16" {
		t.Errorf("3/16 gives %v, %v", p, err)
	}
	for _, bad := range []string{"", "3", "0/4", "5/4", "-1/4", "1/0", "a/b", "1/2/3", "1/100001"} {
		if p.Set(bad) == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}

// loads returns the bytes of each share, having checked that the shares are the inputs, in order.
func loads(t *testing.T, sizes []int64, cuttable []bool, parts int) (bytes []int64) {
	t.Helper()
	next := Span{}
	for number := 1; number <= parts; number++ {
		var load int64
		for _, span := range (Part{number, parts}).Spans(sizes, func(i int) bool { return cuttable[i] }) {
			isWhole := span.Start == 0 && span.End == sizes[span.Input]
			isPiece := cuttable[span.Input] && span.Start < span.End && span.End <= sizes[span.Input]
			if span.Input != next.Input || span.Start != next.Start || !isWhole && !isPiece {
				t.Fatalf("%v %v, part %d/%d: %v where %v is next", sizes, cuttable, number, parts, span, next)
			}
			load += span.End - span.Start
			next.Start = span.End
			if span.End == sizes[span.Input] {
				next = Span{Input: span.Input + 1}
			}
		}
		bytes = append(bytes, load)
	}
	if next.Input != len(sizes) {
		t.Fatalf("%v %v in %d parts: the shares end at %v", sizes, cuttable, parts, next)
	}
	return bytes
}

func TestSharesCoverTheInputEvenly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		sizes := make([]int64, random.IntN(12))
		cuttable := make([]bool, len(sizes))
		parts := 1 + random.IntN(9)
		var largestWhole int64
		for i := range sizes {
			sizes[i] = random.Int64N(1 << random.IntN(58))
			cuttable[i] = random.IntN(3) > 0
			if !cuttable[i] {
				largestWhole = max(largestWhole, sizes[i])
			}
		}
		fair := sum(sizes) / int64(parts)
		bound := fair + max(fair/smallInputs, largestWhole) + int64(len(sizes))
		got := loads(t, sizes, cuttable, parts)
		if slices.Max(got) > bound {
			t.Fatalf("%v %v: shares of %v, and the bound is %d", sizes, cuttable, got, bound)
		}
	}
}

func TestOneInputDwarfsTheRest(t *testing.T) {
	sizes := append([]int64{3700}, slices.Repeat([]int64{10}, 30)...)
	cuttable := make([]bool, len(sizes))
	got := loads(t, sizes, cuttable, 4)
	if !slices.Equal(got, []int64{3700, 100, 100, 100}) {
		t.Errorf("if it cannot be cut: %v", got)
	}
	cuttable[0] = true
	got = loads(t, sizes, cuttable, 4)
	if !slices.Equal(got, []int64{1000, 1000, 1000, 1000}) {
		t.Errorf("if it can be cut: %v", got)
	}
}

func TestFingerprintKeepsValuesApart(t *testing.T) {
	var joined, apart, numbered Fingerprint
	joined.Add("ab")
	apart.Add("a")
	apart.Add("b")
	numbered.Add("ab", 0)
	if joined.String() == apart.String() || joined.String() == numbered.String() || len(joined.String()) != 16 {
		t.Error(joined.String(), apart.String(), numbered.String())
	}
}

func TestGather(t *testing.T) {
	part := func(number, of int) Label { return Label{Part: Part{number, of}} }
	names := []string{"a", "b", "c"}
	places, err := Gather([]Label{part(2, 2), part(1, 2), part(2, 2)}, names)
	if err != nil || !slices.Equal(places, []int{1, 0}) {
		t.Error(places, err)
	}
	for want, labels := range map[string][]Label{
		"there are no parts to merge":                             nil,
		"part 2 of 3 is missing":                                  {part(3, 3), part(1, 3)},
		"parts 1,2,4-6,8 of 8 are missing":                        {part(3, 8), part(7, 8)},
		"b: part 2/3 was made for another number of parts than a": {part(1, 2), part(2, 3)},
		"a: part 1/3 was made from other input than c":            {{Part: Part{1, 3}, Input: "x"}, part(2, 3), part(3, 3)},
		"b: part 2/2 was made with other flags than a":            {part(1, 2), {Part: Part{2, 2}, Flags: "x"}},
		"b: part 2/2 was made for other queries than a":           {part(1, 2), {Part: Part{2, 2}, Queries: "x"}},
		"a: " + Part{}.Check().Error():                            {part(3, 2)},
	} {
		_, err := Gather(labels, names)
		if err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
