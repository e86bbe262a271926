// Package english holds what the speller knows of English beyond its dictionary: how words sound,
// which are common, how new ones are formed, and how regions spell them. All words are in lower case.
package english

import "strings"

// IsVowel reports whether r is one, or y.
func IsVowel(r rune) bool {
	return r == 'a' || r == 'e' || r == 'i' || r == 'o' || r == 'u' || r == 'y'
}

// IsConsonant reports whether r is any other letter from a to z.
func IsConsonant(r rune) bool { return 'a' <= r && r <= 'z' && !IsVowel(r) }

// A suffix may take the place of the end of its stem.
type suffix struct{ written, replaces string }

var inflections = []suffix{
	{"s", ""}, {"es", ""}, {"ies", "y"}, {"ed", ""}, {"ed", "e"}, {"ied", "y"}, {"ing", ""}, {"ing", "e"},
	{"ly", ""}, {"er", ""}, {"er", "e"}, {"ers", ""}, {"ers", "e"},
}

var derivations = []suffix{
	{"able", ""}, {"able", "e"}, {"ability", ""}, {"ability", "e"}, {"ness", ""}, {"iness", "y"}, {"less", ""},
	{"ful", ""}, {"ish", ""}, {"wise", ""}, {"like", ""}, {"ity", ""}, {"ity", "e"}, {"al", ""}, {"ally", ""},
	{"ize", ""}, {"ized", ""}, {"izes", ""}, {"izer", ""}, {"izing", ""}, {"ization", ""}, {"ify", ""},
	{"ion", ""}, {"ion", "e"}, {"ions", "e"}, {"ation", "e"}, {"or", ""}, {"or", "e"}, {"ors", ""}, {"ors", "e"},
	{"ive", ""}, {"ive", "e"}, {"ee", ""}, {"ee", "e"}, {"ility", "le"}, {"ifier", "ify"}, {"'d", ""}, {"'ed", ""},
	{"'ing", ""},
}

// Stems returns what word would be inflected from, if it were a regular plural, tense or the like.
func Stems(word string) []string { return stems(word, inflections) }

// Roots returns what word would be derived from by a suffix such as -able or -ness.
func Roots(word string) []string { return stems(word, derivations) }

func stems(word string, suffixes []suffix) (all []string) {
	const shortest = 3
	for _, s := range suffixes {
		stem, found := strings.CutSuffix(word, s.written)
		if !found || len(stem+s.replaces) < shortest {
			continue
		}
		if s.replaces != "" || joins(stem, s.written) {
			all = append(all, stem+s.replaces)
		}
		n := len(stem)
		endsDouble := n > shortest && stem[n-1] == stem[n-2]
		if s.replaces == "" && endsDouble && takesDouble(stem[:n-1], s.written) {
			all = append(all, stem[:n-1])
		}
	}
	return all
}

// joins reports whether the rules of spelling let a suffix follow stem with no change.
func joins(stem, suffix string) bool {
	last := stem[len(stem)-1]
	hisses := strings.ContainsRune("sxz", rune(last)) || strings.HasSuffix(stem, "ch") || strings.HasSuffix(stem, "sh")
	switch {
	case last == 'y' && IsConsonant(rune(stem[len(stem)-2])):
		return suffix[0] == 'i' || suffix[0] == '\''
	case suffix == "s":
		return !hisses
	case suffix == "es":
		return hisses
	case suffix == "ly":
		return !strings.HasSuffix(stem, "ic") && !strings.HasSuffix(stem, "le")
	}
	return last != 'e' || !IsVowel(rune(suffix[0])) || suffix[0] == 'a'
}

// takesDouble reports whether the last letter of stem may be doubled before a suffix, as in "grepped".
func takesDouble(stem, suffix string) bool {
	n := len(stem)
	endsShort := IsConsonant(rune(stem[n-3])) && IsVowel(rune(stem[n-2])) && IsConsonant(rune(stem[n-1]))
	return endsShort && IsVowel(rune(suffix[0]))
}

var prefixes = strings.Fields(`anti auto bi co de dis hyper inter intra macro meta micro mis mono multi nano non out
	over para poly post pre pseudo re semi sub super tri ultra un under up`)

// Unprefixed returns what is left of word without each prefix that it may have.
func Unprefixed(word string) (all []string) {
	for _, prefix := range prefixes {
		if rest, found := strings.CutPrefix(word, prefix); found && len(rest) >= 3 {
			all = append(all, rest)
		}
	}
	return all
}

// A variant is a spelling that differs between Britain and America, before one of some endings.
type variant struct{ british, american, endings string }

var variants = []variant{
	{"our", "or", " s ed ing al ally able ably ite ites hood hoods ful less er ers y ly"},
	{"is", "iz", "e es ed ing er ers ation ations ational able ability"},
	{"lys", "lyz", "e es ed ing er ers able"},
	{"tre", "ter", " s"}, {"bre", "ber", " s"}, {"tred", "tered", ""}, {"tring", "tering", ""},
	{"cence", "cense", " s d"}, {"fence", "fense", " s less"}, {"etence", "etense", " s"},
	{"logue", "log", " s"}, {"logu", "log", "ed ing"}, {"gramme", "gram", " s"},
	{"ell", "el", "ed ing er ers or ors ous"}, {"all", "al", "ed ing er ers"},
	{"dgement", "dgment", " s al"}, {"fil", "fill", " s ment"}, {"rol", "roll", "ment ments"},
	{"artefact", "artifact", " s"}, {"grey", "gray", " s ed ing scale"}, {"cheque", "check", " s"},
	{"practis", "practic", "e es ed ing"}, {"sceptic", "skeptic", " s al ism"}, {"mould", "mold", " s ed ing y"},
	{"aluminium", "aluminum", ""}, {"ageing", "aging", ""}, {"sulph", "sulf", "ur ate ide"},
	{"tyre", "tire", " s"}, {"plough", "plow", " s ed ing"}, {"jewellery", "jewelry", ""},
	{"manoeuvr", "maneuver", "ed ing able"}, {"manoeuvre", "maneuver", " s"}, {"speciality", "specialty", ""},
	{"aem", "em", "ia ic oglobin orrhage"}, {"paed", "ped", "ia ic iatric iatrics"}, {"kilful", "killful", " ly"},
	{"aeroplane", "airplane", " s"}, {"learnt", "learned", ""}, {"spelt", "spelled", ""}, {"cosy", "cozy", ""},
}

// Regional returns how word might be spelt on the other side of the Atlantic.
func Regional(word string) (all []string) {
	for _, v := range variants {
		for _, pair := range [][2]string{{v.british, v.american}, {v.american, v.british}} {
			i := strings.LastIndex(word, pair[0])
			if i < 0 {
				continue
			}
			for ending := range strings.SplitSeq(v.endings, " ") {
				if word[i+len(pair[0]):] == ending {
					all = append(all, word[:i]+pair[1]+ending)
				}
			}
		}
	}
	return all
}
