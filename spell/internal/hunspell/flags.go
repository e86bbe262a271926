package hunspell

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A flag names a class of affixes, or a property. The files write it as one character, two
// characters or a number.
type flag uint64

// A mark is a property that the .aff file has given a flag for.
type mark uint16

const (
	forbidden      mark = 1 << iota // wrong, whatever other rules say
	needsAffix                      // no word until it has a further affix
	keepsCase                       // may not be capitalised
	noSuggest                       // right, but never suggested
	rare                            // more often a slip than meant
	circumfix                       // a prefix and a suffix that come together
	onlyInCompound                  // no word on its own
	compoundAny
	compoundFirst
	compoundMiddle
	compoundLast
	compoundPermit  // an affix that may stand inside a compound
	compoundForbid  // keeps a form from being a first or middle part
	compoundCapital // a last part that makes the compound a name
)

var markDirectives = map[string]mark{
	"FORBIDDENWORD":      forbidden,
	"NEEDAFFIX":          needsAffix,
	"PSEUDOROOT":         needsAffix,
	"KEEPCASE":           keepsCase,
	"NOSUGGEST":          noSuggest,
	"SUBSTANDARD":        noSuggest,
	"WARN":               rare,
	"CIRCUMFIX":          circumfix,
	"ONLYINCOMPOUND":     onlyInCompound,
	"COMPOUNDFLAG":       compoundAny,
	"COMPOUNDBEGIN":      compoundFirst,
	"COMPOUNDMIDDLE":     compoundMiddle,
	"COMPOUNDEND":        compoundLast,
	"COMPOUNDLAST":       compoundLast,
	"COMPOUNDPERMITFLAG": compoundPermit,
	"COMPOUNDFORBIDFLAG": compoundForbid,
	"FORCEUCASE":         compoundCapital,
}

// A flagSet is the flags of a stem or an affix. Those that are written alike share one.
type flagSet struct {
	flags []flag
	marks mark // what the flags stand for
}

func (s *flagSet) has(f flag) bool { return slices.Contains(s.flags, f) }

// is reports whether the set has any of the marks.
func (s *flagSet) is(m mark) bool { return s.marks&m != 0 }

// parseFlags reads a string of flags of the kind that FLAG has chosen.
func (r *reader) parseFlags(text string) []flag {
	if r.flagKind == "num" {
		return parseNumberFlags(text)
	}
	// The default flag is a byte of the file. Any encoding but UTF-8 has been decoded by now,
	// which made each byte a character.
	units := make([]flag, 0, len(text))
	if r.isUTF8 && r.flagKind != "UTF-8" {
		for _, b := range []byte(text) {
			units = append(units, flag(b))
		}
	} else {
		for _, c := range text {
			units = append(units, flag(c))
		}
	}
	if r.flagKind != "long" {
		return units
	}
	// Published dictionaries have the odd half of a flag. It names nothing.
	pairs := units[:len(units)/2]
	for i := range pairs {
		pairs[i] = units[2*i]<<32 | units[2*i+1]
	}
	return pairs
}

// parseNumberFlags reads flags such as "12,305". What is no number names nothing, as in Hunspell: the
// Danish dictionary has the line "A/S", in quotes.
func parseNumberFlags(text string) []flag {
	var flags []flag
	for field := range strings.SplitSeq(text, ",") {
		digits := field[:len(field)-len(strings.TrimLeft(field, "0123456789"))]
		n, err := strconv.ParseUint(digits, 10, 32)
		if err == nil {
			flags = append(flags, flag(n))
		}
	}
	return flags
}

// parseFlag reads one flag.
func (r *reader) parseFlag(text string) (flag, error) {
	flags := r.parseFlags(text)
	switch {
	case len(flags) > 0:
		return flags[0], nil
	case r.flagKind == "num":
		return 0, fmt.Errorf("want a number for a flag, as FLAG num says, not %q", text)
	}
	return 0, fmt.Errorf("want a flag, not %q", text)
}

// flagSet returns the set that follows a slash: flags, or the number of an alias.
func (r *reader) flagSet(text string) (*flagSet, error) {
	if set, ok := r.flagSets[text]; ok {
		return set, nil
	}
	set := new(flagSet)
	if len(r.flagAliases) > 0 && text != "" {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 || n > len(r.flagAliases) {
			return nil, fmt.Errorf("want the number of an AF line, from 1 to %d, not %q", len(r.flagAliases), text)
		}
		set.flags = r.flagAliases[n-1]
	} else {
		set.flags = r.parseFlags(text)
	}
	r.flagSets[text] = set
	return set, nil
}

// markFlagSets works out the marks. It comes last, since a flag may be used before it is explained.
func (r *reader) markFlagSets() {
	for _, set := range r.flagSets {
		for _, f := range set.flags {
			set.marks |= r.marks[f]
		}
	}
}
