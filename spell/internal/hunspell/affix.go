package hunspell

import (
	"iter"
	"slices"
)

// An affix is one rule of a class: take strip off a word that fits the condition, and put text on.
type affix struct {
	class     flag
	strip     string
	text      string
	condition condition
	crosses   bool // it may be combined with an affix at the other end
	*flagSet       // further classes that the result takes, and marks
}

// marked is flagSet.is for an affix that may be absent.
func (a *affix) marked(m mark) bool { return a != nil && a.is(m) }

// continuesWith reports whether a is there, and lets the word take b.
func (a *affix) continuesWith(b *affix) bool { return a != nil && a.has(b.class) }

// An affixTable holds all prefixes, or all suffixes.
type affixTable struct {
	byClass map[flag][]*affix
	// byText also has an empty entry for each shorter piece of a text, counted from the edge of
	// the word. So a search that takes ever more of a word can stop at its first miss.
	byText map[string][]affixGroup
}

// An affixGroup is the affixes with the same text and strip. Undoing any leaves the same word.
type affixGroup struct {
	strip   string
	affixes []*affix
	outer   []*affix // those of them that may follow another suffix
}

func (t *affixTable) addPrefix(a *affix) {
	t.add(a)
	for n := range len(a.text) {
		t.reserve(a.text[:n])
	}
}

func (t *affixTable) addSuffix(a *affix) {
	t.add(a)
	for n := range len(a.text) {
		t.reserve(a.text[n+1:])
	}
}

func (t *affixTable) reserve(text string) {
	if _, ok := t.byText[text]; !ok {
		t.byText[text] = nil
	}
}

// add puts a before the affixes with the same text, since Hunspell tries later rules first.
func (t *affixTable) add(a *affix) {
	if t.byText == nil {
		t.byText = map[string][]affixGroup{}
		t.byClass = map[flag][]*affix{}
	}
	t.byClass[a.class] = append(t.byClass[a.class], a)
	groups := t.byText[a.text]
	for i := range groups {
		if groups[i].strip == a.strip {
			groups[i].affixes = slices.Insert(groups[i].affixes, 0, a)
			return
		}
	}
	t.byText[a.text] = slices.Insert(groups, 0, affixGroup{strip: a.strip, affixes: []*affix{a}})
}

// findContinuations fills each group's list of outer suffixes.
func (t *affixTable) findContinuations() {
	continued := map[flag]bool{}
	for _, class := range t.byClass {
		for _, a := range class {
			for _, f := range a.flags {
				continued[f] = true
			}
		}
	}
	for _, groups := range t.byText {
		for i := range groups {
			for _, a := range groups[i].affixes {
				if continued[a.class] {
					groups[i].outer = append(groups[i].outer, a)
				}
			}
		}
	}
}

// A form is a stem with its affixes, any of which may be nil. The outer suffix follows the other.
// The zero form stands for "not found".
type form struct {
	stem                  *stem
	prefix, suffix, outer *affix
}

func (f form) found() bool { return f.stem != nil }

// affixMarked reports whether any affix has the mark.
func (f form) affixMarked(m mark) bool {
	return f.prefix.marked(m) || f.suffix.marked(m) || f.outer.marked(m)
}

// A place is where a form stands.
type place int

const (
	alone     place = iota // it is the whole word
	innerPart              // another part of a compound follows
	lastPart               // it ends a compound
)

// A role is what a form is wanted for.
type role struct {
	place place
	needs mark // if not 0, the stem or the affix next to it must have it
}

// allows reports whether the flags of a form with affixes let it be, in a role. Checking a word and
// listing all forms both ask here, so they agree. The conditions have been tested.
func (r role) allows(f form) bool {
	// Hunspell does not ask where a prefix may stand if there are two suffixes.
	if f.prefix != nil && f.outer == nil && !r.allowsPrefix(f.prefix) {
		return false
	}
	if f.suffix == nil {
		return f.stem.has(f.prefix.class) && !f.prefix.is(needsAffix) && r.isMetBy(f.stem, f.prefix)
	}

	// From here on, prefix is one that has to go with the inner suffix.
	prefix := f.prefix
	if f.outer != nil {
		if !f.suffix.continuesWith(f.outer) || prefix != nil && (!prefix.crosses || !f.outer.crosses) {
			return false
		}
		if prefix != nil && f.outer.continuesWith(prefix) {
			prefix = nil
		}
	}
	if !f.stem.has(f.suffix.class) && !prefix.continuesWith(f.suffix) {
		return false
	}
	if prefix != nil {
		isTaken := f.stem.has(prefix.class) || f.suffix.continuesWith(prefix)
		if !isTaken || !prefix.crosses || !f.suffix.crosses {
			return false
		}
	}
	hasFurtherAffix := f.outer != nil || prefix != nil && !prefix.is(needsAffix)
	switch {
	case f.suffix.is(needsAffix) && !hasFurtherAffix:
		return false
	case f.suffix.is(circumfix) != prefix.marked(circumfix):
		return false
	}
	return r.allowsSuffix(f) && r.isMetBy(f.stem, f.suffix)
}

func (r role) allowsPrefix(prefix *affix) bool {
	switch r.place {
	case alone:
		return !prefix.is(onlyInCompound)
	case lastPart:
		return prefix.is(compoundPermit)
	default:
		return true
	}
}

func (r role) allowsSuffix(f form) bool {
	switch {
	case r.place == alone || f.outer != nil:
		return !f.suffix.is(onlyInCompound) && !f.stem.is(onlyInCompound)
	case r.place == innerPart:
		return f.suffix.is(compoundPermit)
	default: // a linking element, such as the s of "Arbeits", cannot end a word
		return !f.suffix.is(onlyInCompound) || f.suffix.text == "" || f.prefix != nil
	}
}

func (r role) isMetBy(s *stem, a *affix) bool { return r.needs == 0 || s.is(r.needs) || a.is(r.needs) }

// findAffixed returns the first way to read word as a stem with affixes. Fewer suffixes come before
// more, a prefix before none, and short affixes before long ones.
func (d *Dictionary) findAffixed(word string, r role) form {
	if f := d.findPrefixed(word, r, d.findAfterPrefix); f.found() {
		return f
	}
	if f := d.findSuffixed(word, form{}, r); f.found() {
		return f
	}
	if f := d.findTwiceSuffixed(word, form{}, r); f.found() {
		return f
	}
	return d.findPrefixed(word, r, d.findTwiceSuffixed)
}

// findPrefixed undoes each prefix that word may have, and has findRest explain what is left.
func (d *Dictionary) findPrefixed(word string, r role, findRest func(string, form, role) form) form {
	for n := range d.longestAffix(word) + 1 {
		groups, ok := d.prefixes.byText[word[:n]]
		if !ok {
			break
		}
		for _, g := range groups {
			rest := g.strip + word[n:]
			for _, prefix := range g.affixes {
				if !prefix.condition.fitsStart(rest) {
					continue
				}
				if f := findRest(rest, form{prefix: prefix}, r); f.found() {
					return f
				}
			}
		}
	}
	return form{}
}

// findAfterPrefix completes a form that has a prefix: word is its stem, or that with a suffix.
func (d *Dictionary) findAfterPrefix(word string, f form, r role) form {
	for s := d.stems.find(word); s != nil; s = d.stems.homonym(s) {
		f.stem = s
		if r.allows(f) {
			return f
		}
	}
	return d.findSuffixed(word, f, r)
}

// suffixesOf yields each group of suffixes that word may end in, shortest first, with what stands before it.
func (d *Dictionary) suffixesOf(word string) iter.Seq2[string, *affixGroup] {
	return func(yield func(string, *affixGroup) bool) {
		for n := range d.longestAffix(word) + 1 {
			cut := len(word) - n
			groups, ok := d.suffixes.byText[word[cut:]]
			if !ok {
				return
			}
			for i := range groups {
				if !yield(word[:cut], &groups[i]) {
					return
				}
			}
		}
	}
}

// findSuffixed completes a form with the stem and the suffix that make word.
func (d *Dictionary) findSuffixed(word string, f form, r role) form {
	for start, group := range d.suffixesOf(word) {
		first := d.stems.find(start + group.strip)
		if first == nil {
			continue
		}
		if whole := d.fitSuffix(first, group.affixes, f, r); whole.found() {
			return whole
		}
	}
	return form{}
}

// fitSuffix completes a form with one of the suffixes, and with first or a homonym of it.
func (d *Dictionary) fitSuffix(first *stem, suffixes []*affix, f form, r role) form {
	for _, suffix := range suffixes {
		if !suffix.condition.fitsEnd(first.word) {
			continue
		}
		f.suffix = suffix
		for s := first; s != nil; s = d.stems.homonym(s) {
			f.stem = s
			if r.allows(f) {
				return f
			}
		}
	}
	return form{}
}

// findTwiceSuffixed completes a form with the stem and the two suffixes that make word.
func (d *Dictionary) findTwiceSuffixed(word string, f form, r role) form {
	for start, group := range d.suffixesOf(word) {
		for _, outer := range group.outer {
			rest := start + outer.strip
			if !outer.condition.fitsEnd(rest) {
				continue
			}
			f.outer = outer
			if whole := d.findSuffixed(rest, f, r); whole.found() {
				return whole
			}
		}
	}
	return form{}
}

// longestAffix returns the most bytes of word that one affix may take up, or take off.
func (d *Dictionary) longestAffix(word string) int {
	if d.fullStrip {
		return len(word)
	}
	return len(word) - 1
}
