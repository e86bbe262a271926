// Package spell suggests the word that someone meant, and checks and corrects text.
//
// A Dictionary keeps its words in error trees, so a look-up finds every word within k errors
// and its time hardly depends on their number. Composed and decomposed accents are the same, and
// so are the straight and the curly apostrophe.
package spell

import (
	"errors"
	"fmt"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/store/container"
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
type Dictionary struct {
	volumes []*volume
}

// Open returns the union of saved dictionaries and word lists. A line of a list is a word, or a
// word and its count. A saved dictionary is read as it is needed, so Close it afterwards.
func Open(paths []string, opt Options) (*Dictionary, error) {
	d := new(Dictionary)
	if err := d.open(paths, opt); err != nil {
		_ = d.Close()
		return nil, err
	}
	return d, nil
}

// open adds a volume for each saved dictionary, and one for all the lists.
func (d *Dictionary) open(paths []string, opt Options) error {
	var entries []Entry
	for _, path := range paths {
		if container.Is(path) {
			v, err := openVolume(path)
			if err != nil {
				return err
			}
			d.volumes = append(d.volumes, v)
			continue
		}
		var err error
		entries, err = readList(entries, path, opt.Encoding)
		if err != nil {
			return err
		}
	}
	if len(entries) == 0 && len(d.volumes) > 0 {
		return nil
	}
	lists, err := buildVolume(entries, opt)
	if err != nil {
		return err
	}
	d.volumes = append(d.volumes, lists)
	return nil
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
