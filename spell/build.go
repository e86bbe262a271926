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

// merged returns the entries in byte order, each word once with the sum of its counts.
func merged(entries []Entry) (unique []Entry) {
	all := make([]Entry, len(entries))
	for i, e := range entries {
		all[i] = Entry{chars.Compose(e.Word), max(e.Count, 0)}
	}
	slices.SortFunc(all, func(a, b Entry) int { return strings.Compare(a.Word, b.Word) })
	unique = all[:0]
	for _, e := range all {
		if last := len(unique) - 1; last >= 0 && unique[last].Word == e.Word {
			unique[last].Count = addCounts(unique[last].Count, e.Count)
		} else if e.Word != "" {
			unique = append(unique, e)
		}
	}
	return unique
}

// New returns the dictionary of some entries. The counts of a repeated word add up.
func New(entries []Entry, opt Options) (*Dictionary, error) {
	// The error trees predict their own size, but only once the words are sorted.
	if err := memory.Check("sorting the words", 200*int64(len(entries))); err != nil {
		return nil, err
	}
	entries = merged(entries)
	v := &volume{full: opt.Layout == errortree.Full}
	var wordsErr, keysErr error
	var other sync.WaitGroup
	if opt.Only != Spelling {
		words := make([]string, len(entries))
		for i, e := range entries {
			words[i] = e.Word
		}
		other.Go(func() { v.words, wordsErr = permuterm.New(words, permuterm.Options{Fast: opt.FastWords}) })
	}
	if opt.Only != Wildcards {
		keysErr = v.plant(entries, opt)
	}
	other.Wait()
	if err := cmp.Or(keysErr, wordsErr); err != nil {
		return nil, err
	}
	return &Dictionary{[]*volume{v}}, nil
}

// plant builds the error trees.
func (v *volume) plant(entries []Entry, opt Options) (err error) {
	slices.SortFunc(entries, func(a, b Entry) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return strings.Compare(a.Word, b.Word)
	})
	keys, details := make([]string, len(entries)), make([]detail, len(entries)+1)
	var written []byte
	for i, e := range entries {
		keys[i], details[i].count, written = key(e.Word), [2]uint32{uint32(e.Count), uint32(e.Count >> 32)}, append(written, e.Word...)
		details[i+1].written = uint32(len(written))
	}
	v.details, v.written = container.Of(details), container.Of(written)
	v.keys, err = errortree.FromWords(keys, errortree.Options{
		Errors: cmp.Or(opt.Errors, 2), Layout: opt.Layout, Metric: opt.Metric, WeakDepth: opt.WeakDepth, Memory: opt.Memory,
	})
	return err
}
