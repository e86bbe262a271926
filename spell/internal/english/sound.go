package english

import "strings"

// Sound appends a key that words which sound alike share, in the manner of Metaphone (Philips,
// 1990): their consonant sounds, with voiced and voiceless ones taken for the same. A vowel counts
// only at the start, as 'a'. A word with other letters than a to z has no key.
func Sound(dst []byte, word string) []byte {
	start := len(dst)
	previous := byte(0) // the last sound, or 0 after a vowel
	for i := 0; i < len(word); {
		if word[i] == '\'' || word[i] == ' ' {
			i++
			continue
		}
		if word[i] < 'a' || word[i] > 'z' {
			return dst[:start]
		}
		sounds, letters := soundAt(word, i)
		if IsVowel(rune(word[i])) {
			previous = 0
		}
		for j := range len(sounds) {
			if sounds[j] != previous {
				dst = append(dst, sounds[j])
			}
			previous = sounds[j]
		}
		i += letters
	}
	return dst
}

// A spelling is some letters and their sounds, in which x is the sound of "sh" and 0 that of "th".
type spelling struct{ letters, sounds string }

// The first spelling that fits is taken.
var (
	atStart = []spelling{
		{"kn", "n"}, {"gn", "n"}, {"pn", "n"}, {"mn", "n"}, {"ps", "s"}, {"wr", "r"}, {"wh", "w"}, {"gh", "k"},
		{"x", "s"}, {"h", "h"}, {"w", "w"}, {"y", "y"}, {"a", "a"}, {"e", "a"}, {"i", "a"}, {"o", "a"}, {"u", "a"},
	}
	atEnd = []spelling{{"mb", "m"}, {"mn", "m"}, {"gn", "n"}, {"gue", "k"}, {"que", "k"}}

	anywhere = [26][]spelling{
		'b' - 'a': {{"b", "p"}},
		'c' - 'a': {
			{"chr", "kr"}, {"chn", "kn"}, {"chl", "kl"}, {"ch", "x"}, {"cia", "x"}, {"cio", "x"}, {"cien", "xn"},
			{"ce", "s"}, {"ci", "s"}, {"cy", "s"}, {"c", "k"},
		},
		'd' - 'a': {{"dg", "j"}, {"d", "t"}},
		'f' - 'a': {{"f", "f"}},
		'g' - 'a': {{"gh", ""}, {"ge", "j"}, {"gi", "j"}, {"gy", "j"}, {"gg", "k"}, {"g", "k"}},
		'j' - 'a': {{"j", "j"}},
		'k' - 'a': {{"k", "k"}},
		'l' - 'a': {{"l", "l"}},
		'm' - 'a': {{"mpt", "mt"}, {"m", "m"}},
		'n' - 'a': {{"n", "n"}},
		'p' - 'a': {{"ph", "f"}, {"p", "p"}},
		'q' - 'a': {{"q", "k"}},
		'r' - 'a': {{"r", "r"}},
		's' - 'a': {{"sch", "sk"}, {"sh", "x"}, {"ssio", "x"}, {"sio", "x"}, {"sia", "x"}, {"s", "s"}},
		't' - 'a': {{"tch", "x"}, {"th", "0"}, {"tio", "x"}, {"tia", "x"}, {"t", "t"}},
		'v' - 'a': {{"v", "f"}},
		'x' - 'a': {{"xio", "kx"}, {"x", "ks"}},
		'z' - 'a': {{"z", "s"}},
	}
)

// soundAt returns the sounds that start at word[i], and how many letters spell them.
func soundAt(word string, i int) (sounds string, letters int) {
	rest := word[i:]
	if i == 0 {
		for _, s := range atStart {
			if rest[0] == s.letters[0] && strings.HasPrefix(rest, s.letters) {
				return s.sounds, len(s.letters)
			}
		}
	}
	if len(rest) <= 3 {
		for _, s := range atEnd {
			if rest == s.letters {
				return s.sounds, len(s.letters)
			}
		}
	}
	for _, s := range anywhere[rest[0]-'a'] {
		if strings.HasPrefix(rest, s.letters) {
			return s.sounds, len(s.letters)
		}
	}
	return "", 1 // a vowel, h or w
}

// FirstLetters returns the letters that a word may start with if its key starts with sound.
func FirstLetters(sound byte) string {
	switch sound {
	case 'a':
		return "aeiou"
	case 'f':
		return "fpv"
	case 'j':
		return "dgj"
	case 'k':
		return "cgkq"
	case 'n':
		return "gkmnp"
	case 'p':
		return "bp"
	case 'r':
		return "rw"
	case 's':
		return "cpsxz"
	case 't':
		return "dt"
	case 'x':
		return "cst"
	case '0':
		return "t"
	}
	return string(sound)
}

// SoundsNearly reports whether two keys start alike, and have at most one sound that is missing,
// added or different.
func SoundsNearly(a, b []byte) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 0 || len(b)-len(a) > 1 || a[0] != b[0] {
		return false
	}
	same := 1
	for same < len(a) && a[same] == b[same] {
		same++
	}
	if same == len(a) {
		return true
	}
	rest := string(b[same+1:])
	return rest == string(a[len(a)-len(rest):])
}
