// Package typos plants known misspellings in real documents, to fit and to measure the speller.
// Misspellings and documents each fall in two halves, so that no figure is measured on what was
// tuned on.
package typos

import (
	"bytes"
	"hash/crc32"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// A Half is the part of the data that serves one purpose.
type Half uint32

// The halves.
const (
	Tuning Half = iota
	Reporting
)

// halfOf returns the half of an intended word, or of a folder of documents.
func halfOf(name string) Half { return Half(crc32.ChecksumIEEE([]byte(name)) % 2) }

// A Pair is a misspelling and the word that was meant.
type Pair struct{ Typed, Meant string }

// ReadPairs reads a file with a pair on each line, parted by a tab.
func ReadPairs(path string) (pairs []Pair, err error) {
	text, err := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(line), "\t")
		pairs = append(pairs, Pair{typed, meant})
	}
	return pairs, err
}

// Of returns the pairs of one half. No intended word is in both.
func (h Half) Of(pairs []Pair) (kept []Pair) {
	for _, p := range pairs {
		if halfOf(p.Meant) == h {
			kept = append(kept, p)
		}
	}
	return kept
}

// Files returns the files below root that have an extension and belong to the half. Each entry of
// root goes to one half with all that is below it, since the files of a folder share their terms.
func (h Half) Files(root, extension string) (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(path, "/")
		if err == nil && entry.Type().IsRegular() && strings.HasSuffix(path, extension) && halfOf(top) == h {
			paths = append(paths, filepath.Join(root, path))
		}
		return err
	})
	return paths, err
}

// A Word is a word of a text, and its offset.
type Word struct {
	Text   string
	Offset int
}

// A Planter misspells words.
type Planter struct {
	misspellings map[string][]string
	random       *rand.Rand
}

// NewPlanter returns a planter of some misspellings, which makes the same choices on every run.
func NewPlanter(pairs []Pair) *Planter {
	p := &Planter{map[string][]string{}, rand.New(rand.NewPCG(1, 1))}
	for _, pair := range pairs {
		p.misspellings[pair.Meant] = append(p.misspellings[pair.Meant], pair.Typed)
	}
	return p
}

// Plant misspells about one in every so many of the words of a text. They are drawn evenly from
// the words that have a misspelling. One time in four it repeats the word's last misspelling, as
// authors do. It returns the new text, and what was meant at the offset of each typo.
func (p *Planter) Plant(text []byte, words []Word, every int) (planted []byte, meant map[int]string) {
	var eligible []Word
	for _, w := range words {
		if w.Text[1:] == strings.ToLower(w.Text[1:]) && p.misspellings[strings.ToLower(w.Text)] != nil {
			eligible = append(eligible, w)
		}
	}
	meant = map[int]string{}
	habits := map[string]string{}
	var out bytes.Buffer
	done := 0
	for _, w := range eligible {
		if p.random.IntN(every*len(eligible)) >= len(words) {
			continue
		}
		lower := strings.ToLower(w.Text)
		if habits[lower] == "" || p.random.IntN(4) > 0 {
			choices := p.misspellings[lower]
			habits[lower] = choices[p.random.IntN(len(choices))]
		}
		typed := habits[lower]
		if w.Text != lower {
			typed = strings.ToUpper(typed[:1]) + typed[1:]
		}
		out.Write(text[done:w.Offset])
		meant[out.Len()] = w.Text
		out.WriteString(typed)
		done = w.Offset + len(w.Text)
	}
	out.Write(text[done:])
	return out.Bytes(), meant
}
