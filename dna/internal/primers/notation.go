// Package primers reads primers and guides as people write them down: one in the notation of an
// order form or a paper, and many in a list, a table or a FASTA file.
package primers

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// codes has the IUPAC code of each set of bases, with a bit for each of A, C, G and T.
const codes = "-ACMGRSVTWYHKDBN"

// isCode and isBase tell the letters of either case that stand for some bases, and for just one. I is inosine.
var (
	isCode = letterTable(codes[1:] + "UI")
	isBase = letterTable("ACGTU")
)

func letterTable(capitals string) (table [256]bool) {
	for _, letter := range []byte(capitals + strings.ToLower(capitals)) {
		table[letter] = true
	}
	return table
}

func countIn(table *[256]bool, text string) (n int) {
	for i := range len(text) {
		if table[text[i]] {
			n++
		}
	}
	return n
}

func allIn(table *[256]bool, text string) bool { return countIn(table, text) == len(text) }

// Bases returns the IUPAC codes, from 5' to 3', of a sequence as it is typed. It understands
//
//	5'-GAT TAC AG-3'       marks for the ends, either way round; spaces; hyphens between triplets
//	GAT(A/G)AC[CT]G        mixed bases
//	G*A*T+TAC, rGrAmUmU    phosphorothioate bonds, locked bases, and the sugar of every base
//	/5Phos/GAT/ideoxyI/AC  modifications
//	FAM-GATTACAG-BHQ1      labels at the ends
//
// Whatever else it meets is an error, since to skip it might be to lose a base.
func Bases(typed string) (string, error) {
	if allIn(&isCode, typed) {
		return withoutSugars(typed)
	}
	text, backward, err := cutEndMarks(strings.Map(plainRune, typed))
	if err != nil {
		return "", err
	}
	text = joinTriplets(cutLabels(text))

	var bases []byte
	for text != "" {
		var read string
		read, text, err = nextBases(text, len(bases) == 0)
		if err != nil {
			return "", err
		}
		bases = append(bases, read...)
	}
	plain, err := withoutSugars(string(bases))
	if err != nil || !backward {
		return plain, err
	}
	bases = []byte(plain)
	slices.Reverse(bases)
	return string(bases), nil
}

// plainRune drops spaces, and undoes what a word processor makes of a prime, a hyphen or a letter.
func plainRune(r rune) rune {
	switch {
	case unicode.IsSpace(r), unicode.Is(unicode.Cf, r):
		return -1
	case strings.ContainsRune("′’‘´`ʹʼ", r):
		return '\''
	case unicode.Is(unicode.Pd, r), r == '−':
		return '-'
	case '！' <= r && r <= '～': // the full-width forms
		return r - '！' + '!'
	}
	return r
}

// cutEndMarks removes 5' and 3', and reports whether they say that text is written backward.
func cutEndMarks(text string) (rest string, backward bool, err error) {
	var first, last string
	for _, end := range []string{"5", "3"} {
		for _, mark := range []string{"(" + end + "')", end + "'", end + "-"} {
			if after, found := strings.CutPrefix(text, mark); found && first == "" {
				first = end
				text = strings.TrimLeft(after, "-")
			}
		}
		for _, mark := range []string{"(" + end + "')", end + "'", "'" + end, "-" + end} {
			if before, found := strings.CutSuffix(text, mark); found && last == "" {
				last = end
				text = strings.TrimRight(before, "-")
			}
		}
	}
	if first != "" && first == last {
		return "", false, fmt.Errorf("both ends are marked %s'", first)
	}
	return text, first == "3" || last == "5", nil
}

// labels are common dyes, quenchers and end groups. Some, such as TAMRA, could be read as bases.
var labels = strings.Fields(`6-FAM 6FAM FAM HEX VIC TET JOE ROX NED PET TAMRA CY3 CY5
	BHQ BHQ1 BHQ2 BHQ-1 BHQ-2 MGB NFQ MGBNFQ BIOTIN PHOS P OH`)

// cutLabels removes the labels that hyphens join to either end.
func cutLabels(text string) string {
	for _, label := range labels {
		n := len(label) + 1
		if len(text) > n && strings.EqualFold(text[:n], label+"-") {
			return cutLabels(text[n:])
		}
		if len(text) > n && strings.EqualFold(text[len(text)-n:], "-"+label) {
			return cutLabels(text[:len(text)-n])
		}
	}
	return text
}

// joinTriplets removes hyphens that part text into triplets. Any other may be a gap, or join an unknown label.
func joinTriplets(text string) string {
	groups := strings.Split(text, "-")
	for i, group := range groups {
		isRest := i == len(groups)-1 && len(group) > 0 && len(group) < 3
		if len(group) != 3 && !isRest {
			return text
		}
	}
	return strings.Join(groups, "")
}

// nextBases reads the letter, sign or bracket that text starts with.
func nextBases(text string, atStart bool) (bases, rest string, err error) {
	first := text[0]
	if isCode[first] {
		return text[:1], text[1:], nil
	}
	if first == '*' || first == '+' {
		return "", text[1:], nil
	}
	closer := map[byte]string{'/': "/", '[': "]", '(': ")"}[first]
	inner, rest, closed := strings.Cut(text[1:], closer)
	if closer == "" || !closed {
		return "", "", notACode(text)
	}

	whole := text[:len(text)-len(rest)]
	// Without a slash, round brackets may as well set off a part of the sequence.
	mayBeMixed := first == '[' || first == '(' && strings.Contains(inner, "/")
	if code, ok := mixedBase(inner); ok && mayBeMixed {
		return code, rest, nil
	}
	if bases, ok := modifiedBase(inner); ok {
		return bases, rest, nil
	}
	atEitherEnd := atStart || !startsWithCode(rest)
	if atEitherEnd && isLabel(inner, first) {
		return "", rest, nil
	}
	return "", "", fmt.Errorf("%s is not understood; write the bases that it stands for, if any", whole)
}

func startsWithCode(text string) bool {
	text = strings.TrimLeft(text, "*+")
	return text != "" && isCode[text[0]]
}

func notACode(text string) error {
	_, size := utf8.DecodeRuneInString(text)
	return fmt.Errorf("%q is no IUPAC code", text[:size])
}

// mixedBase returns the code for a choice of bases such as "A/G" or "AG".
func mixedBase(choices string) (code string, ok bool) {
	letters := strings.NewReplacer("/", "", "U", "T").Replace(strings.ToUpper(choices))
	set := 0
	for _, letter := range letters {
		base := strings.IndexRune("ACGT", letter)
		if base < 0 || set>>base&1 != 0 {
			return "", false
		}
		set |= 1 << base
	}
	return codes[set : set+1], len(letters) > 1
}

// modifiedBase returns the base that a modification pairs as, or nothing for a quencher between two bases.
// A first letter says where it stands: at the 5' end, inside, or at the 3' end.
func modifiedBase(name string) (bases string, ok bool) {
	known := map[string]string{"deoxyi": "I", "deoxyu": "U", "me-dc": "C", "ddc": "C", "zen": "", "tao": ""}
	name = strings.ToLower(name)
	bases, ok = known[name]
	if !ok && name != "" && strings.IndexByte("5i3", name[0]) >= 0 {
		bases, ok = known[name[1:]]
	}
	return bases, ok
}

// isLabel reports whether what stands in brackets at an end is no part of the sequence.
func isLabel(inner string, opener byte) bool {
	if opener == '/' {
		return strings.HasPrefix(inner, "5") || strings.HasPrefix(inner, "3")
	}
	return slices.Contains(labels, strings.ToUpper(inner))
}

// withoutSugars removes r (ribose) and m (2'-O-methyl) if every base has one before it. They are IUPAC
// codes too, and mean that anywhere else, except before a U: no list of codes would mix the two cases so.
func withoutSugars(letters string) (string, error) {
	if !strings.ContainsAny(letters, "rm") {
		return letters, nil
	}
	var bases []byte
	for i := 0; i+1 < len(letters); i += 2 {
		if strings.IndexByte("rm", letters[i]) >= 0 && strings.IndexByte("ACGU", letters[i+1]) >= 0 {
			bases = append(bases, letters[i+1])
		}
	}
	const fewestBases = 4
	if 2*len(bases) == len(letters) && len(bases) >= fewestBases {
		return string(bases), nil
	}
	if strings.Count(letters, "mU")+strings.Count(letters, "rU") > 1 {
		return "", errors.New("r and m may be sugars or IUPAC codes here; write the bases alone, or in capitals")
	}
	return letters, nil
}

// mostlyBases reports whether a word is three quarters A, C, G, T and U, which allows for a slip in it.
func mostlyBases(word string) bool { return 4*countIn(&isBase, word) >= 3*len(word) }

// isSurelySequence reports whether some codes are too many, or too plain, to be a name or a note.
func isSurelySequence(codes string) bool {
	plain := countIn(&isBase, codes)
	switch n := len(codes); {
	case n >= 15:
		return 3*plain >= n
	case n >= 8:
		return 5*plain >= 3*n
	default:
		return n >= 6 && plain == n
	}
}

// isMistypedSequence reports whether text that Bases refuses was most likely meant for a sequence.
func isMistypedSequence(text string) bool {
	text = strings.Map(plainRune, text)
	plain := countIn(&isBase, text)
	shortAndPlain := len(text) >= 8 && 10*plain >= 7*len(text)
	longAndHalfPlain := plain >= 12 && 2*plain >= len(text)
	return shortAndPlain || longAndHalfPlain || hasStartMark(text)
}

// isShortSequence is a weaker test than isSurelySequence, for a place where a sequence is expected.
func isShortSequence(codes string) bool { return len(codes) >= 4 && mostlyBases(codes) }

// hasStartMark reports whether text starts with 5' as a sequence does, and a name such as 5'UTR does not.
func hasStartMark(text string) bool {
	rest, found := strings.CutPrefix(strings.Map(plainRune, text), "5'")
	return found && (rest == "" || rest[0] == '-' || startsWithBases(rest))
}

func startsWithBases(text string) bool { return len(text) >= 3 && allIn(&isBase, text[:3]) }
