package hunspell

import (
	"errors"
	"slices"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
)

// A Depth says how many affixes the forms may have.
type Depth int

// The depths.
const (
	StemsOnly Depth = iota
	OneSuffix       // and a prefix
	TwoSuffixes
)

// ErrTooManyForms is from [Dictionary.Forms].
var ErrTooManyForms = errors.New("too many forms")

// Forms returns the words that are fit to be suggested, unless it meets more than most forms or the
// memory runs out. A word may come twice. Left out are compounds, which have no end, and the forms with
// an elided word in front, such as "l'homme", which would multiply the list.
func (d *Dictionary) Forms(depth Depth, most int) ([]string, error) {
	e := expander{Dictionary: d, depth: depth, room: most, prefixClasses: map[flag][]*affix{}}
	for class, prefixes := range d.prefixes.byClass {
		e.prefixClasses[class] = slices.DeleteFunc(slices.Clone(prefixes), d.elides)
	}

	// A forbidden form may hide the same form of another stem. Only such words need a full check.
	contested := map[string]bool{}
	isForbidden := func(s *stem) bool { return s.is(forbidden) }
	e.expandAll(isForbidden, func(stored string) { contested[stored] = true })

	var words []string
	e.expandAll(d.mayBeSuggested, func(stored string) {
		word := d.output.apply(d.unmirrored(stored))
		if !contested[stored] || d.Suggestible(word) {
			words = append(words, word)
		}
	})
	if e.err != nil {
		return nil, e.err
	}
	return words, nil
}

func (d *Dictionary) mayBeSuggested(s *stem) bool {
	isBarredAsRare := d.forbidRare && s.is(rare)
	return !s.forCapitals && !s.is(forbidden|noSuggest|onlyInCompound) && !isBarredAsRare
}

// elides reports whether a prefix is a short word with an apostrophe.
func (d *Dictionary) elides(prefix *affix) bool {
	return !d.mirrored && strings.Index(prefix.text, "'") > 0
}

// Elisions returns the elided words that Forms leaves out, such as "l'", sorted and in lower case.
func (d *Dictionary) Elisions() []string {
	var words []string
	for _, class := range d.prefixes.byClass {
		for _, prefix := range class {
			if d.elides(prefix) {
				words = append(words, d.lower(prefix.text[:strings.LastIndex(prefix.text, "'")+1]))
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// HasCompounds reports whether the dictionary joins words freely, as German and Dutch do.
func (d *Dictionary) HasCompounds() bool { return d.compound.marks != 0 }

// An expander runs the affix rules forwards. It proposes every affix that the flags of the stem or
// of another affix name, and role.allows decides.
type expander struct {
	*Dictionary
	depth         Depth
	prefixClasses map[flag][]*affix // without elisions
	classes       []flag            // of the current stem
	use           func(stored string)

	// One Hungarian stem has millions of forms, so the limits are watched form by form.
	room   int // for more forms
	growth memory.Growth
	err    error // why it has stopped
}

// expandAll calls use with the forms of each stem that is wanted.
func (e *expander) expandAll(isWanted func(*stem) bool, use func(stored string)) {
	e.use = use
	for i := 0; i < len(e.stems.all) && e.err == nil; i++ {
		s := &e.stems.all[i]
		if isWanted(s) {
			e.expand(s)
		}
	}
}

func (e *expander) expand(s *stem) {
	if !s.is(needsAffix) {
		e.emit(s.word)
	}
	if e.depth == StemsOnly {
		return
	}
	e.addPrefixed(s.word, form{stem: s})

	for _, class := range e.suffixClasses(s) {
		for _, suffix := range e.suffixes.byClass[class] {
			if word, ok := e.withSuffix(s.word, suffix); ok {
				e.addSuffixed(word, form{stem: s, suffix: suffix})
			}
		}
	}
}

// suffixClasses returns the flags of a stem, and those that its prefixes bring.
func (e *expander) suffixClasses(s *stem) []flag {
	e.classes = append(e.classes[:0], s.flags...)
	for _, class := range s.flags {
		for _, prefix := range e.prefixClasses[class] {
			e.classes = append(e.classes, prefix.flags...)
		}
	}
	slices.Sort(e.classes)
	return slices.Compact(e.classes)
}

// addSuffixed adds a form that has a suffix, and those with further affixes.
func (e *expander) addSuffixed(word string, f form) {
	if e.err != nil {
		return
	}
	e.add(word, f)
	e.addPrefixed(word, f)
	if f.outer != nil || e.depth < TwoSuffixes {
		return
	}
	for _, class := range f.suffix.flags {
		for _, outer := range e.suffixes.byClass[class] {
			if longer, ok := e.withSuffix(word, outer); ok {
				f.outer = outer
				e.addSuffixed(longer, f)
			}
		}
	}
}

func (e *expander) addPrefixed(word string, f form) {
	e.addPrefixClasses(word, f, f.stem.flags)
	for _, suffix := range []*affix{f.suffix, f.outer} {
		if suffix != nil {
			e.addPrefixClasses(word, f, suffix.flags)
		}
	}
}

func (e *expander) addPrefixClasses(word string, f form, classes []flag) {
	for _, class := range classes {
		for _, prefix := range e.prefixClasses[class] {
			rest, ok := strings.CutPrefix(word, prefix.strip)
			if ok && len(prefix.strip) <= e.longestAffix(word) && prefix.condition.fitsStart(word) {
				f.prefix = prefix
				e.add(prefix.text+rest, f)
			}
		}
	}
}

func (e *expander) withSuffix(word string, suffix *affix) (string, bool) {
	rest, ok := strings.CutSuffix(word, suffix.strip)
	if !ok || len(suffix.strip) > e.longestAffix(word) || !suffix.condition.fitsEnd(word) {
		return "", false
	}
	return rest + suffix.text, true
}

// add leaves out the forms with a hyphen at either end, which are the pieces of compounds.
func (e *expander) add(word string, f form) {
	isPiece := word == "" || word[0] == '-' || word[len(word)-1] == '-'
	if !isPiece && !f.affixMarked(noSuggest) && (role{place: alone}).allows(f) {
		e.emit(word)
	}
}

func (e *expander) emit(word string) {
	const checkEvery = 1 << 17
	if e.err != nil {
		return
	}
	if e.room == 0 {
		e.err = ErrTooManyForms
		return
	}
	e.use(word)
	e.room--
	if e.room%checkEvery == 0 {
		e.err = e.growth.Check("listing its forms")
	}
}
