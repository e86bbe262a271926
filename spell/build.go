package spell

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/permuterm"
)

// New returns the dictionary of some entries. The counts of a repeated word add up.
func New(entries []Entry, opt Options) (*Dictionary, error) {
	v, err := buildVolume(entries, opt)
	if err != nil {
		return nil, err
	}
	return &Dictionary{volumes: []source{v}}, nil
}

// sortingBytes is about what an entry takes until the error trees can predict their own size.
const sortingBytes = 200

// buildVolume builds the wildcard index and the error trees side by side.
func buildVolume(entries []Entry, opt Options) (*volume, error) {
	err := memory.Check("sorting the words", sortingBytes*int64(len(entries)))
	if err != nil {
		return nil, err
	}
	entries = merged(entries)
	v := &volume{inMemoryOnly: opt.Layout != errortree.Folded}

	var wordsErr, keysErr error
	var wildcards sync.WaitGroup
	if opt.Only != Spelling {
		words := make([]string, len(entries))
		for i, e := range entries {
			words[i] = e.Word
		}
		wildcards.Go(func() {
			v.words, wordsErr = permuterm.New(words, permuterm.Options{Fast: opt.FastWords})
		})
	}
	if opt.Only != Wildcards {
		keysErr = v.buildTrees(entries, opt)
	}
	wildcards.Wait()
	return v, cmp.Or(keysErr, wordsErr)
}

// merged returns the entries in byte order, each word once with the sum of its counts.
func merged(entries []Entry) []Entry {
	all := make([]Entry, len(entries))
	for i, e := range entries {
		all[i] = Entry{chars.Compose(e.Word), max(e.Count, 0)}
	}
	slices.SortFunc(all, func(a, b Entry) int { return strings.Compare(a.Word, b.Word) })

	unique := all[:0]
	for _, e := range all {
		last := len(unique) - 1
		switch {
		case last >= 0 && unique[last].Word == e.Word:
			unique[last].Count = addCounts(unique[last].Count, e.Count)
		case e.Word != "":
			unique = append(unique, e)
		}
	}
	return unique
}

// buildTrees numbers the words, commonest first, and builds the error trees of their keys.
func (v *volume) buildTrees(entries []Entry, opt Options) (err error) {
	slices.SortFunc(entries, func(a, b Entry) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return strings.Compare(a.Word, b.Word)
	})

	keys := make([]string, len(entries))
	details := make([]detail, len(entries)+1)
	var written []byte
	for i, e := range entries {
		keys[i] = key(e.Word)
		written = append(written, e.Word...)
		details[i].count = [2]uint32{uint32(e.Count), uint32(e.Count >> 32)}
		details[i+1].written = uint32(len(written))
	}
	v.details = container.Of(details)
	v.written = container.Of(written)

	v.keys, err = errortree.FromWords(keys, errortree.Options{
		Errors:    cmp.Or(opt.Errors, 2),
		Layout:    opt.Layout,
		Metric:    opt.Metric,
		WeakDepth: opt.WeakDepth,
		Memory:    opt.Memory,
	})
	return err
}
