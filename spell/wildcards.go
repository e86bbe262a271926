package spell

import (
	"fmt"
	"slices"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/permuterm"
)

// Words returns the dictionary's words as they are spelt, indexed for wildcards. It reads them all.
func (d *Dictionary) Words() (words *permuterm.Index, err error) {
	var all []string
	for _, v := range d.volumes {
		if words, err = v.loadWords(); err != nil || len(d.volumes) == 1 {
			return words, err
		}
		all = slices.AppendSeq(all, words.Match("*"))
	}
	return permuterm.New(all, permuterm.Options{Fast: true})
}

func (v *volume) loadWords() (*permuterm.Index, error) {
	switch {
	case v.words == nil:
		return nil, v.lacks("wildcards")
	case v.file == nil:
		return v.words, nil
	}
	words := new(permuterm.Index)
	return words, v.file.Decode(format, func(c container.Codec) { words.Parts(c.Whole().In("words")) })
}

func (v *volume) lacks(use string) error {
	err := fmt.Errorf("this dictionary was built without the index for %s; build it again for both uses", use)
	if v.file != nil {
		return decode.Blame(v.file.Path, err)
	}
	return err
}
