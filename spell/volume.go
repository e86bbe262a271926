package spell

import (
	"cmp"
	"fmt"
	"math"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/permuterm"
)

// A volume is one saved dictionary, or all the lists. Its words are numbered commonest first,
// which is nearly the order that results are wanted in.
type volume struct {
	file         *container.File         // nil if it was built in memory
	inMemoryOnly bool                    // the error trees have a layout that cannot be saved
	words        *permuterm.Index        // for wildcards; nil if that was left out
	keys         *errortree.Index        // of each word's key; nil if spelling was left out
	details      container.Array[detail] // of each word, and one more that ends the last
	written      container.Array[byte]   // the words as they are spelt, end to end

	outlines lazyTable[outline]     // of each word
	sounds   [26]lazyTable[soundOf] // by first letter
}

type detail struct {
	count   [2]uint32 // low half first; an int64 would bring padding
	written uint32    // where the word starts
}

var format = container.Format{Kind: "dictionary", Version: 1}

// openVolume opens a saved dictionary.
func openVolume(path string) (*volume, error) {
	v := new(volume)
	file, err := container.Open(path, format, v.parts)
	if err != nil {
		return nil, err
	}
	v.file = file
	return v, nil
}

func (v *volume) close() error { return v.file.Close() }

func (v *volume) size() int { return max(v.details.Len()-1, 0) }

// parts declares the saved form, for writing and for reading.
func (v *volume) parts(c container.Codec) {
	spelling := v.keys != nil
	wildcards := v.words != nil
	container.Flag(c, "spell", &spelling)
	container.Flag(c, "words", &wildcards)
	if wildcards {
		v.words = cmp.Or(v.words, new(permuterm.Index))
		v.words.Parts(c.In("words"))
	}
	if spelling {
		v.keys = cmp.Or(v.keys, new(errortree.Index))
		v.keys.Parts(c.In("spell"))
		container.Part(c, "spell.details", &v.details)
		container.Part(c, "spell.written", &v.written)
	}
}

// entry returns word number i. The caller guards the file.
func (v *volume) entry(i int) Entry {
	pair := v.details.Slice(i, i+2)
	start, end := int(pair[0].written), int(pair[1].written)
	word := v.written.Slice(start, end)
	v.written.Prefetch(start)
	return Entry{
		Word:  memory.String(word), // the bytes never change
		Count: int64(pair[0].count[0]) | int64(pair[0].count[1])<<32,
	}
}

// lacks returns the error for a use that the volume was not built for.
func (v *volume) lacks(use string) error {
	err := fmt.Errorf("this dictionary was built without the index for %s; build it again for both uses", use)
	if v.file != nil {
		return decode.Blame(v.file.Path, err)
	}
	return err
}

// addCounts returns a+b, or the largest count if that is more.
func addCounts(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
