// Package spell suggests the word that someone meant, and checks and corrects text.
//
// A Dictionary keeps its words in error trees, so a look-up finds every word within k errors
// and its time hardly depends on their number. Composed and decomposed accents are the same, and
// so are the straight and the curly apostrophe.
package spell

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/permuterm"
)

// An Entry is a word and how common it is.
type Entry struct {
	Word  string
	Count int64
}

// A Use is something that a dictionary is for.
type Use int

// The uses.
const (
	Both Use = iota
	Spelling
	Wildcards
)

// Options say how to build a dictionary.
type Options struct {
	// Errors is the most that look-ups are fast for, from 1 to 3. 0 means 2.
	Errors int
	// Layout Full suits short lists over few letters. It is built for one Metric, edit or
	// Hamming distance, and cannot be saved.
	Layout    errortree.Layout
	Metric    editdist.Metric
	WeakDepth int    // as in package errortree
	Memory    int64  // the most memory for the error trees; 0 means half of what is available
	Only      Use    // leave out what the other use needs
	FastWords bool   // make the wildcard index faster and larger
	Encoding  string // of lists without a byte-order mark; "" is UTF-8
}

// A Dictionary is immutable and safe for concurrent use.
type Dictionary struct{ volumes []*volume }

// A volume is one saved dictionary, or all the lists. Its words are numbered commonest first,
// which is nearly the order that results are wanted in.
type volume struct {
	file    *container.File
	full    bool
	words   *permuterm.Index // nil if it was left out, and so may keys be
	keys    *errortree.Index
	details container.Array[detail] // with one more at the end
	written container.Array[byte]   // the words as they are spelt
}

type detail struct {
	count   [2]uint32 // low half first; an int64 would bring padding
	written uint32    // where the word starts
}

var format = container.Format{Kind: "dictionary", Version: 1}

func (v *volume) parts(c container.Codec) {
	spelling, wildcards := v.keys != nil, v.words != nil
	container.Flag(c, "spell", &spelling)
	if container.Flag(c, "words", &wildcards); wildcards {
		v.words = cmp.Or(v.words, new(permuterm.Index))
		v.words.Parts(c.In("words"))
	}
	if !spelling {
		return
	}
	v.keys = cmp.Or(v.keys, new(errortree.Index))
	v.keys.Parts(c.In("spell"))
	container.Part(c, "spell.details", &v.details)
	container.Part(c, "spell.written", &v.written)
}

func (v *volume) entry(i int) Entry {
	pair := v.details.Slice(i, i+2)
	word := v.written.Slice(int(pair[0].written), int(pair[1].written))
	v.written.Prefetch(int(pair[0].written))
	return Entry{unsafe.String(unsafe.SliceData(word), len(word)), int64(pair[0].count[0]) | int64(pair[0].count[1])<<32} // the bytes never change
}

func addCounts(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }

// Open returns the union of saved dictionaries and word lists. A line of a list is a word, or a
// word and its count. A saved dictionary is read as it is needed, so Close it afterwards.
func Open(paths []string, opt Options) (_ *Dictionary, err error) {
	d := new(Dictionary)
	defer func() {
		if err != nil {
			_ = d.Close()
		}
	}()
	var entries []Entry
	for _, path := range paths {
		if v := new(volume); container.Is(path) {
			v.file, err = container.Open(path, format, v.parts)
			d.volumes = append(d.volumes, v)
		} else {
			entries, err = readList(entries, path, opt.Encoding)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(entries) > 0 || len(d.volumes) == 0 {
		lists, err := New(entries, opt)
		if err != nil {
			return nil, err
		}
		d.volumes = append(d.volumes, lists.volumes...)
	}
	return d, nil
}

// Close releases the files.
func (d *Dictionary) Close() (err error) {
	for _, v := range d.volumes {
		err = errors.Join(err, v.file.Close())
	}
	return err
}

// Save writes a dictionary that was built from entries or lists.
func (d *Dictionary) Save(path string) error {
	for _, v := range d.volumes {
		if v.file != nil {
			return fmt.Errorf("%s is a saved dictionary already; give the lists that it was made from", v.file.Path)
		}
		if v.full {
			return errors.New("only the folded layout can be saved")
		}
	}
	return container.Save(path, format, d.volumes[0].parts)
}
