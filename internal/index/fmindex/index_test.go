package fmindex

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
	"github.com/approx/approx/internal/testing/oracle"
)

var testFormat = container.Format{Kind: "test"}

// A naive index compares a string with every suffix.
type naive struct{ text, backwards string }

func reverse(s string) string {
	backwards := []byte(s)
	slices.Reverse(backwards)
	return string(backwards)
}

// rows returns how many suffixes of a text sort before a string, and the starts of those that begin with it.
func rows(text, s string) (before uint32, starts []uint32) {
	for i := range len(text) + 1 {
		if strings.HasPrefix(text[i:], s) {
			starts = append(starts, uint32(i))
		} else if text[i:] < s {
			before++
		}
	}
	slices.SortFunc(starts, func(a, b uint32) int { return strings.Compare(text[a:], text[b:]) })
	return before, starts
}

func (n naive) locus(s string) (l scheme.Locus) {
	before, starts := rows(n.text, s)
	l.At[scheme.Left] = before
	l.At[scheme.Right], _ = rows(n.backwards, reverse(s))
	l.Size = uint32(len(starts))
	l.Length = uint32(len(s))
	return l
}

func grow(s string, side scheme.Side, symbol byte) string {
	if side == scheme.Left {
		return string([]byte{symbol}) + s
	}
	return s + string([]byte{symbol})
}

// branches returns what Extend must.
func (n naive) branches(s string, side scheme.Side, want uint64) (all []scheme.Branch) {
	for symbol := range 256 {
		longer := grow(s, side, byte(symbol))
		if want>>(symbol%64)&1 != 0 && strings.Contains(n.text, longer) {
			all = append(all, scheme.Branch{Locus: n.locus(longer), Symbol: byte(symbol)})
		}
	}
	return all
}

// check holds every query about a string to brute force.
func (n naive) check(t *testing.T, x *Index, s string, want uint64) {
	found := x.Find([]byte(s))
	positions := Rows(nil, found)
	x.Locate(positions)
	_, starts := rows(n.text, s)
	if !slices.Equal(starts, positions) {
		t.Fatalf("%q in %.100q: found at %v, want %v", s, n.text, positions, starts)
	}
	if len(starts) == 0 {
		return
	}
	l := n.locus(s)
	for _, side := range []scheme.Side{scheme.Left, scheme.Right} {
		if x.leftOnly && side == scheme.Right {
			continue
		}
		earlier := []scheme.Branch{{Symbol: 99}}
		expected := slices.Concat(earlier, n.branches(s, side, want))
		got := x.Extend(earlier, &l, side, want)
		if !slices.Equal(expected, got) {
			t.Fatalf("%q in %.100q, side %v: got %v, want %v", s, n.text, side, got, expected)
		}
	}
}

func TestAllShortTexts(t *testing.T) {
	t.Parallel()
	for symbols, alphabet := range map[int]string{4: "\x00\x01\x03", 16: "\x00\x05\x0f", 256: "\x00\x05\x75"} {
		patterns := oracle.Strings(alphabet, 3)
		for i, text := range oracle.Strings(alphabet, oracle.Scale(5, 7)) {
			x := New([]byte(text), Options{Symbols: symbols, Rate: 1 << (i % 3)})
			n := naive{text, reverse(text)}
			require.Equal(t, n.locus(""), x.Root())
			for _, s := range patterns {
				n.check(t, x, s, ^uint64(0))
			}
		}
	}
}

// randomText repeats itself in part, so that long strings occur more than once.
func randomText(s *oracle.Source, length, symbols int) []byte {
	text := make([]byte, length)
	period := 1 + s.IntN(300)
	for i := range text {
		text[i] = byte(s.IntN(symbols))
		if i >= period && !s.OneIn(8) {
			text[i] = text[i-period]
		}
	}
	return text
}

func save(t *testing.T, x *Index) string {
	path := filepath.Join(t.TempDir(), "index")
	require.NoError(t, container.Save(path, testFormat, x.Parts))
	return path
}

func TestLongerTextsInMemoryAndFromFiles(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(18, 240) {
		s := oracle.NewSource(seed)
		opt := Options{Symbols: []int{4, 16, 256}[seed%3], Rate: 1 << s.IntN(6)}
		opt.LeftOnly = s.OneIn(4)
		opt.Parallel = s.OneIn(2)
		// The rows end just before, at and just after the end of a block.
		length := nibbleBlockSize*(1+s.IntN(4)) - seed/3%3
		text := string(randomText(s, length, opt.Symbols))
		x := New([]byte(text), opt)
		if seed%2 == 0 {
			path := save(t, x)
			x = new(Index)
			f, err := container.Open(path, testFormat, x.Parts)
			require.NoError(t, err)
			t.Cleanup(func() { _ = f.Close() })
			x = x.WithMissCost(container.TrueMissCost)
		}
		n := naive{text, reverse(text)}
		n.check(t, x, "", ^uint64(0))
		n.check(t, x, text, ^uint64(0))
		for range 40 {
			tail := text[s.IntN(len(text)):]
			pattern := tail[:min(len(tail), 1+s.IntN(8))]
			n.check(t, x, pattern, oracle.Pick(s, ^uint64(0), s.Uint64(), 1<<s.IntN(64)))
			n.check(t, x, grow(pattern, scheme.Left, byte(s.IntN(256))), ^uint64(0))
		}
	}
}

// explore extends the root on both sides, and locates what it finds.
func explore(t *testing.T, path string) (err error) {
	var x Index
	f, err := container.Open(path, testFormat, x.Parts)
	if err != nil {
		return err
	}
	defer f.Close()
	defer f.Guard(&err)
	root := x.Root()
	for _, first := range x.Extend(nil, &root, scheme.Left, ^uint64(0)) {
		x.Prepend(first.Locus, 1)
		for _, second := range x.Extend(nil, &first.Locus, scheme.Right, ^uint64(0)) {
			require.LessOrEqual(t, second.Size, root.Size)
			positions := Rows(nil, second.Locus)
			x.Locate(positions)
			require.LessOrEqual(t, int(slices.Max(positions)), x.Len())
		}
	}
	return nil
}

func TestPartsThatDoNotFit(t *testing.T) {
	t.Parallel()
	for _, symbols := range []int{4, 16, 256} {
		path := save(t, New(randomText(oracle.NewSource(1), 400, symbols), Options{Symbols: symbols, Rate: 4}))
		require.NoError(t, explore(t, path))
		for change := range storetest.Misfits(t, path) {
			var err error
			require.NotPanics(t, func() { err = explore(t, path) }, change)
			if err != nil {
				require.ErrorIs(t, err, container.ErrDamaged, change)
			}
		}
	}
}
