package kernel

import (
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func eachLevel(t *testing.T, test func(t *testing.T, l Level, rng *rand.Rand)) {
	for _, l := range Levels() {
		t.Run(l.String(), func(t *testing.T) {
			t.Parallel()
			test(t, l, rand.New(rand.NewPCG(1, 2)))
		})
	}
}

func bit(s *Stream, i int) bool { return s[i/64]>>(i%64)&1 != 0 }

func TestClassify(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		for n := Block; n <= Chunk; n *= 2 {
			var c Classes
			for class := range 8 {
				require.True(t, c.Add(class, []byte{byte(rng.IntN(128))}))
				c.Add(class, []byte{byte(rng.IntN(128)), byte(rng.IntN(128))})
			}
			text := guarded[byte](t, n)
			for i := range text {
				text[i] = byte(rng.IntN(128))
			}
			var want [8]Stream
			got := &guarded[[8]Stream](t, 1)[0]
			for i, b := range text {
				for class := range want {
					want[class][i/64] |= uint64(c.bits[b]>>class&1) << (i % 64)
				}
			}
			require.True(t, l.Classify(&c, text, got))
			require.Equal(t, want, *got)
			text[rng.IntN(n)] |= 0x80
			require.False(t, l.Classify(&c, text, got))
		}
	})
}

// tailBytes gives the bytes that follow a lead byte, by its high nibble.
var tailBytes = [16]byte{0xC: 1, 0xD: 1, 0xE: 2, 0xF: 3}

func TestSqueeze(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		for n := Block; n <= Chunk; n *= 2 {
			text := guarded[byte](t, n+Lookahead)
			for i := range text {
				text[i] = byte(rng.IntN(256))
			}
			var want, firsts []byte
			var wantStarts Stream
			for i, b := range text[:n] {
				if b&0xC0 != 0x80 {
					want = append(want, text[i+int(tailBytes[b>>4])]&0x7F)
					firsts = append(firsts, b)
					wantStarts[i/64] |= 1 << (i % 64)
				}
			}
			symbols, starts := &guarded[[Chunk + Lookahead]byte](t, 1)[0], &guarded[Stream](t, 1)[0]
			count, _ := l.Squeeze(text, nil, symbols, starts)
			require.Equal(t, want, symbols[:count])
			require.Equal(t, wantStarts, *starts)

			// Owners need not be whole characters for the rule to hold.
			owners := &guarded[Owners](t, 1)[0]
			for range 200 {
				i := rng.IntN(n)
				owners[text[i+int(tailBytes[text[i]>>4])]&0x7F] = text[i]
			}
			for i, first := range firsts {
				if owners[want[i]] != first {
					want[i] = Other
				}
			}
			count, _ = l.Squeeze(text, owners, symbols, starts)
			require.Equal(t, want, symbols[:count])
			require.Equal(t, wantStarts, *starts)
		}
	})
}

func TestSqueezeWithOwners(t *testing.T) {
	var owners Owners
	for _, r := range "аz \n" {
		require.True(t, owners.Claim(r))
	}
	for _, r := range "0ъ自" {
		require.False(t, owners.Claim(r))
	}
	eachLevel(t, func(t *testing.T, l Level, _ *rand.Rand) {
		var symbols [Chunk + Lookahead]byte
		var starts Stream
		text := make([]byte, Block+Lookahead)
		copy(text, "а0zъ\nР —")
		_, simple := l.Squeeze(text, &owners, &symbols, &starts)
		require.True(t, simple)
		require.Equal(t, "0\x7fz\x7f\n\x7f \x7f", string(symbols[:8]))
		for pair := range 1 << 16 {
			for _, third := range []byte{'a', 0x80} {
				text[62], text[63], text[64] = byte(pair>>8), byte(pair), third
				_, simple = l.Squeeze(text, &owners, &symbols, &starts)
				if want := utf8.Valid(text) && text[62] != 0xE0 && text[62] < 0xED; simple != want {
					t.Fatalf("% x: simple is %v", text[62:65], simple)
				}
			}
		}
	})
}

// probeByTable runs the banded automaton one position and one state at a time.
func probeByTable(p *Probe, mode Mode, streams []Stream, breaks *Stream, n int) (hits Stream) {
	type states [MaxErrors + 1][MaxWidth + 2]bool
	var older, before states
	for d := range before {
		before[d][0], older[d][0] = true, true
	}
	for pos := range n {
		var now states
		open := !bit(breaks, pos)
		for d := range p.Errors + 1 {
			now[d][0] = true
			for i := 1; i <= p.Width(); i++ {
				live := before[d][i-1] && bit(&streams[p.Classes[d+i-1]], pos)
				if d > 0 {
					live = live || open && before[d-1][i]
					live = live || mode != Hamming && (now[d-1][i] || open && before[d-1][i+1])
					live = live || mode == Damerau && pos > 0 && older[d-1][i-1] &&
						bit(&streams[p.Classes[d+i-1]], pos-1) && bit(&streams[p.Classes[d+i-2]], pos)
				}
				now[d][i] = live
			}
		}
		if now[p.Errors][p.Width()] {
			hits[pos/64] |= 1 << (pos % 64)
		}
		older, before = before, now
	}
	return hits
}

func TestProbe(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		work := &guarded[Work](t, 1)[0]
		for round := range 90 {
			p := Probe{Errors: rng.IntN(5)}
			width, tiles, mode := 1+rng.IntN(9), 1+rng.IntN(3), Mode(round%3)
			if round < 3 {
				p.Errors, width, tiles = MaxErrors, MaxWidth, Chunk/Tile
			}
			streams := guarded[Stream](t, 3)
			for range p.Errors + width {
				p.Classes = append(p.Classes, uint8(rng.IntN(len(streams))))
			}
			breaks, hits := &guarded[Stream](t, 1)[0], &guarded[Stream](t, 1)[0]
			for pos := range Chunk {
				if streams[rng.IntN(len(streams))][pos/64] |= 1 << (pos % 64); rng.IntN(150) == 0 {
					breaks[pos/64] |= 1 << (pos % 64)
				}
			}
			want := probeByTable(&p, mode, streams, breaks, tiles*Tile)
			var wantFired uint64
			for w, word := range want {
				if word != 0 {
					wantFired |= 1 << (w * 64 / Tile)
				}
			}
			require.Equal(t, wantFired, p.Run(l, mode, streams, breaks, hits, tiles, work), "mode %d, %+v", mode, p)
			require.Equal(t, want, *hits, "mode %d, %+v", mode, p)
		}
	})
}

func firstMarkByBytes(text []byte) int {
	padded := append(slices.Clone(text), 0, 0)
	for i, first := range text {
		second, third := padded[i+1], padded[i+2]
		jamo := first == 0xE1 && 0x84 <= second && second <= 0x87
		kana := first == 0xE3 && second == 0x82 && 0x98 <= third && third <= 0x9B
		if first == 0xCC || first == 0xCD || jamo || kana {
			return i
		}
	}
	return -1
}

func TestIndexMarkLead(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		page := guarded[byte](t, 700)
		// Each byte of each mark takes every value, at some place in a text of some length.
		for _, mark := range []string{"\u0301a", "\u1161", "\u3099"} {
			for round := range 3 * 256 {
				text := page[rng.IntN(len(page)):]
				filler := []string{"a", "я", "、ệも"}[rng.IntN(3)]
				copy(text, strings.Repeat(filler, len(text)))
				changed := []byte(mark)
				changed[round/256] = byte(round)
				for _, planted := range [][]byte{changed, []byte(mark)} {
					copy(text[rng.IntN(len(text)):], planted)
					require.Equal(t, firstMarkByBytes(text), l.IndexMarkLead(text), "% x", text)
				}
			}
			for size := range 300 { // a mark ends the text, whole or cut short
				for kept := range min(size, len(mark)) {
					text := page[len(page)-size:]
					clear(text)
					copy(text[size-kept-1:], mark)
					require.Equal(t, firstMarkByBytes(text), l.IndexMarkLead(text), "% x", text)
				}
			}
		}
		require.Equal(t, -1, l.IndexMarkLead(nil))
	})
}

// A prefetch has no effect to observe, but it must not read what it points to.
func TestPrefetchNeverFaults(t *testing.T) {
	text, indices := guarded[int32](t, 16), guarded[int32](t, 4)
	copy(indices, []int32{15, 16, -1 << 31, 1<<31 - 1})
	require.NotPanics(t, func() {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		PrefetchEach(text, indices)
	})
}
