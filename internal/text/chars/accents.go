package chars

import (
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsAccent reports whether r is a combining diacritical mark. The iota subscript is none, since
// its capital is a letter.
func IsAccent(r rune) bool { return isDiacritic(r) && r != 0x345 }

func isDiacritic(r rune) bool { return 0x300 <= r && r < 0x370 }

// Combines reports whether r is written apart from the character before it only in decomposed text: an
// accent, the iota subscript, a Hangul vowel or final, or a voicing mark of kana. Saved indexes depend on it.
func Combines(r rune) bool {
	hangulVowelOrFinal := 0x1161 <= r && r <= 0x11C2
	kanaVoicing := r == 0x3099 || r == 0x309A
	return isDiacritic(r) || hangulVowelOrFinal || kanaVoicing
}

// Skeleton maps the characters that differ only in case and accents to one of them. Strokes stay.
// Saved indexes hold skeletons, so it must not change.
func Skeleton(r rune) rune { return Fold(Bare(Fold(r))) }

// Bare returns r without its accents.
func Bare(r rune) rune {
	if r < 0xC0 || IsInvalid(r) {
		return r
	}
	var buffer [utf8.UTFMax]byte
	parts := norm.NFD.Properties(utf8.AppendRune(buffer[:0], r)).Decomposition()
	if len(parts) == 0 {
		return r
	}
	base, size := utf8.DecodeRune(parts)
	if size == len(parts) && r > 0x2200 { // a variant of another character, not an accented one
		return r
	}
	for _, mark := range string(parts[size:]) {
		if !IsAccent(mark) {
			return r
		}
	}
	return base
}

// The Latin letters whose Unicode names give them a stroke or a bar, each above its plain letter.
// Unicode does not decompose them. Saved indexes hold unstroked letters, so the list must not change.
const (
	strokedLetters = "ØøĐđĦħŁłŦŧƀƗƚƵƶǤǥȺȻȼȽȾɃɄɆɇɈɉɌɍɎɏɨʉᵽⱠⱡⱣⱥⱦꝀꝁꝂꝃꝄꝅꝈꝉꝊꝋꝐꝑꝖꝗꝘꝙꝞꝟꞒꞓꞘꞙꞠꞡꞢꞣꞤꞥꞦꞧꞨꞩꞸꞹꟇꟈꟉꟊ"
	plainLetters   = "OoDdHhLlTtbIlZzGgACcLTBUEeJjRrYyiupLlPatKkKkKkLlOoPpQqQqVvCcFfGgKkNnRrSsUuDdSs"
)

var plainLetterOf = sync.OnceValue(func() map[rune]rune {
	plain := map[rune]rune{}
	for i, r := range []rune(strokedLetters) {
		plain[r] = rune(plainLetters[i])
	}
	return plain
})

// Unstroke returns the plain letter for a Latin letter with a stroke or a bar, such as l for ł,
// and any other character as it is. It leaves accents alone: Ǿ becomes O only after Bare.
func Unstroke(r rune) rune {
	// The ranges spare other scripts the look-up.
	latin := 'Ø' <= r && r <= 'ʉ' || r == 'ᵽ' || 'Ⱡ' <= r && r <= 'ⱦ' || 'Ꝁ' <= r && r <= 'ꟊ'
	if !latin {
		return r
	}
	if plain, ok := plainLetterOf()[r]; ok {
		return plain
	}
	return r
}
