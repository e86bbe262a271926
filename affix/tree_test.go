package affix

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// definition returns the edges of both views of the affix tree, straight from its definition.
func definition(text string) (edges [2]map[edge]bool) {
	type context struct {
		count     int
		neighbour [2]int // the only byte on each side, 0 for none, -1 for several
	}
	contexts := map[string]context{}
	for i := range len(text) {
		for j := i + 1; j <= len(text); j++ {
			c := contexts[text[i:j]]
			c.count++
			for v, at := range [2]int{right: j, left: i - 1} {
				if at < 0 || at == len(text) {
					continue
				}
				if b := int(text[at]) + 1; c.neighbour[v] == 0 || c.neighbour[v] == b {
					c.neighbour[v] = b
				} else {
					c.neighbour[v] = -1
				}
			}
			contexts[text[i:j]] = c
		}
	}
	isNode := func(s string) bool {
		c := contexts[s]
		return s == "" || c.neighbour[right] < 0 || c.neighbour[left] < 0 ||
			c.count == 1 && (strings.HasPrefix(text, s) || strings.HasSuffix(text, s))
	}
	edges = [2]map[edge]bool{{}, {}}
	for s := range contexts {
		if isNode(s) {
			prefix, suffix := s[:len(s)-1], s[1:]
			for !isNode(prefix) {
				prefix = prefix[:len(prefix)-1]
			}
			for !isNode(suffix) {
				suffix = suffix[1:]
			}
			edges[right][edge{prefix, s}], edges[left][edge{suffix, s}] = true, true
		}
	}
	return edges
}

// A checker remembers definitions, which the exhaustive tests meet again and again.
type checker map[string][2]map[edge]bool

func (known checker) check(t *testing.T, tree *Tree, text string) {
	if _, ok := known[text]; !ok {
		known[text] = definition(text)
	}
	require.Equal(t, text, string(tree.Text()))
	for v, want := range known[text] {
		v, got := view(v), slices.Collect(tree.edges(view(v)))
		if len(got) != len(want) || slices.ContainsFunc(got, func(e edge) bool { return !want[e] }) {
			t.Fatalf("%q, view %d: edges %q, want %q", text, v, got, slices.Collect(maps.Keys(want)))
		}
		// The links upward, and those from hidden nodes, must say the same.
		for r := ref(1); r < tree.nodes.Len(); r++ {
			label := tree.labelText(v, r)
			if !want[edge{tree.labelText(v, tree.parent(v, r)), label}] {
				t.Fatalf("%q, view %d: %q has the wrong parent", text, v, label)
			}
			if _, children := tree.store.All(&tree.nodes.At(r).edges[v]); !tree.sees(v, r) &&
				(len(children) != 1 || tree.parent(v, children[0]) != r) {
				t.Fatalf("%q, view %d: hidden %q has the wrong child", text, v, label)
			}
		}
	}
}

// build adds text a byte at a time, on the left where prepend says so, and calls after each time.
func build(t *testing.T, text string, prepend func(step int) bool, after func(*Tree, string)) *Tree {
	tree, from := new(Tree), 0
	sides := make([]bool, len(text))
	for step := range sides {
		if sides[step] = prepend(step); sides[step] {
			from++
		}
	}
	for step, onLeft := range sides {
		var err error
		if onLeft {
			from--
			err = tree.Prepend(text[from])
		} else {
			err = tree.Append(text[from+step])
		}
		if err != nil {
			t.Fatal(err)
		}
		if after != nil {
			after(tree, text[from:][:step+1])
		}
	}
	return tree
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	known, s := checker{}, oracle.NewSource(1)
	check := func(tree *Tree, text string) { known.check(t, tree, text) }
	texts := append(oracle.Strings("ab", oracle.Scale(6, 10)), oracle.Strings("abc", oracle.Scale(4, 7))...)
	for _, text := range texts {
		every := len(text) <= 6 || len(text) <= 8 && !strings.Contains(text, "c")
		for order := range 1 << len(text) {
			if !every && order >= 12 {
				break
			}
			if !every && order > 0 {
				order = s.IntN(1 << len(text))
			}
			build(t, text, func(step int) bool { return order>>step&1 != 0 }, check)
		}
	}
}

func TestLongerStrings(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(40, 300) {
		s, known := oracle.NewSource(seed), checker{}
		text := oracle.Pick(s, s.Word(25), strings.Repeat(s.Word(1+s.IntN(3)), 9), oracle.Fibonacci(34))
		text = s.Mutate(text, s.IntN(3))
		bias := s.IntN(5)
		check := func(tree *Tree, text string) { known.check(t, tree, text) }
		build(t, text, func(int) bool { return s.IntN(4) < bias }, check)
	}
}

func TestThesisExamples(t *testing.T) {
	t.Parallel()
	inner := func(text string) (labels [3][]string) { // branching to the right only, the left only, and both
		check := func(tree *Tree, text string) { checker{}.check(t, tree, text) }
		tree := build(t, text, func(int) bool { return false }, check)
		for r := ref(1); r < tree.nodes.Len(); r++ {
			kind := slices.Index([]bool{!tree.sees(left, r), !tree.sees(right, r), true}, true)
			labels[kind] = append(labels[kind], tree.labelText(right, r))
			slices.Sort(labels[kind])
		}
		return labels
	}
	require.Equal(t, [3][]string{{"ab", "b"}}, inner("ababc"))
	require.Equal(t, [3][]string{1: {"ab", "aba", "abab", "ababa"}, 2: {"a"}}, inner("aabababa"))
	require.Equal(t, [3][]string{{"ba", "baba"}, {"ab", "abab"}, {"a", "aba", "ababa"}}, inner("aabababaa"))
	require.Equal(t, [3][]string{{"ba"}, {"ab"}, {"a", "aba"}}, inner("acabaabac"))
}

func TestLinearTime(t *testing.T) {
	t.Parallel()
	for name, prepend := range map[string]func(int) bool{
		"appending":   func(int) bool { return false },
		"prepending":  func(int) bool { return true },
		"alternating": func(step int) bool { return step%2 == 0 },
	} {
		first := map[string]float64{}
		for _, n := range oracle.Scale([]int{1e4, 5e4}, []int{1e4, 1e5, 1e6}) {
			for kind, text := range oracle.Hard(n) {
				perByte := float64(build(t, text, prepend, nil).steps) / float64(n)
				t.Logf("%s %s, n=%d: %.2f steps a byte", name, kind, n, perByte)
				if n == 1e4 {
					first[kind] = perByte
				}
				require.InEpsilon(t, first[kind], perByte, 0.1, "%s %s", name, kind)
			}
		}
	}
}
