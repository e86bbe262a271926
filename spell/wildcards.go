package spell

import (
	"slices"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/permuterm"
)

// Words returns the dictionary's words as they are spelt, indexed for wildcards. It reads them all.
func (d *Dictionary) Words() (*permuterm.Index, error) {
	if len(d.volumes) == 1 {
		return d.volumes[0].loadWords()
	}
	var all []string
	for _, v := range d.volumes {
		words, err := v.loadWords()
		if err != nil {
			return nil, err
		}
		all = slices.AppendSeq(all, words.Match("*"))
	}
	return permuterm.New(all, permuterm.Options{Fast: true})
}

// loadWords returns the wildcard index in memory, since its queries have no way to report damage.
func (v *volume) loadWords() (*permuterm.Index, error) {
	switch {
	case v.words == nil:
		return nil, v.lacks("wildcards")
	case v.file == nil:
		return v.words, nil
	}
	words := new(permuterm.Index)
	err := v.file.Decode(format, func(c container.Codec) {
		words.Parts(c.Whole().In("words"))
	})
	return words, err
}
