// Package spell suggests the word that someone meant, and checks and corrects text.
//
// A Dictionary keeps its words in error trees, so a look-up finds every word within k errors
// and its time hardly depends on their number. Composed and decomposed accents are the same, and
// so are the straight and the curly apostrophe.
package spell

import (
	"errors"
	"fmt"
	"log"
	"slices"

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
	// Layout Full suits short lists over few letters. It is built for one Metric, and cannot
	// be saved.
	Layout    errortree.Layout
	Metric    editdist.Metric
	WeakDepth int    // as in package errortree
	Memory    int64  // the most memory for the error trees; 0 means half of what is available
	Only      Use    // leave out what the other use needs
	FastWords bool   // make the wildcard index faster and larger
	Encoding  string // of lists without a byte-order mark; "" is UTF-8

	// Cache is a folder in which the error trees of Hunspell dictionaries are kept for the next
	// Open. It is safe to delete, and to share between processes. With "", they are not kept.
	Cache string
	// Log receives warnings, such as of a directive that is not supported. It may be nil.
	Log *log.Logger
}

func (o *Options) note(format string, args ...any) {
	if o.Log != nil {
		o.Log.Printf(format, args...)
	}
}

// A Dictionary is immutable and safe for concurrent use.
type Dictionary struct {
	volumes  []source
	lexicons []*lexicon // those of the volumes that are Hunspell dictionaries
}

// Open returns the union of word lists, saved dictionaries and Hunspell dictionaries. Files are read
// as they are needed, so Close it afterwards.
//
// A line of a list is a word or phrase, and perhaps its count; a header, comments and further columns
// are passed over. A Hunspell dictionary is named by its .dic file, which has the .aff file beside
// it. Its error trees are built by the first call that needs suggestions.
func Open(paths []string, opt Options) (*Dictionary, error) {
	d := new(Dictionary)
	err := d.open(paths, opt)
	if err != nil {
		_ = d.Close()
		return nil, err
	}
	return d, nil
}

// open adds a source for each dictionary, and one for all the lists.
func (d *Dictionary) open(paths []string, opt Options) (err error) {
	var entries []Entry
	for _, path := range paths {
		dic, aff, isHunspell := hunspellFiles(path)
		switch {
		case container.Is(path):
			err = d.addSaved(path)
		case isHunspell:
			err = d.addLexicon(dic, aff, opt)
		default:
			entries, err = readList(entries, path, opt)
		}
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

func (d *Dictionary) addSaved(path string) error {
	v, err := openVolume(path)
	if err == nil {
		d.volumes = append(d.volumes, v)
	}
	return err
}

func (d *Dictionary) addLexicon(dic, aff string, opt Options) error {
	l, err := openLexicon(dic, aff, opt)
	if err == nil {
		d.volumes = append(d.volumes, l)
		d.lexicons = append(d.lexicons, l)
	}
	return err
}

// With returns a dictionary that also has some entries, such as a user's own words, for spelling.
// It shares the files of d: close one of the two, when neither is needed any more.
func (d *Dictionary) With(entries []Entry) (*Dictionary, error) {
	if len(entries) == 0 {
		return d, nil
	}
	added, err := buildVolume(entries, Options{Only: Spelling})
	if err != nil {
		return nil, err
	}
	return &Dictionary{volumes: append(slices.Clip(d.volumes), added), lexicons: d.lexicons}, nil
}

// Close releases the files.
func (d *Dictionary) Close() (err error) {
	for _, v := range d.volumes {
		err = errors.Join(err, v.close())
	}
	return err
}

// Save writes a dictionary that was built from entries or lists.
func (d *Dictionary) Save(path string) error {
	var lists *volume
	for _, s := range d.volumes {
		switch v := s.(type) {
		case *lexicon:
			return fmt.Errorf("%s is a Hunspell dictionary, and would lose its rules; use it as it is", v.trees.dic)
		case *volume:
			if v.file != nil {
				return fmt.Errorf("%s is a saved dictionary already; give the lists that it was made from", v.file.Path)
			}
			lists = v
		}
	}
	switch {
	case len(d.volumes) != 1:
		return errors.New("a dictionary with added words cannot be saved")
	case lists.inMemoryOnly:
		return errors.New("only the folded layout can be saved")
	}
	return container.Save(path, format, lists.parts)
}
