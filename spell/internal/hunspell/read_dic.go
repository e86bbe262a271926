package hunspell

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// stemBytes is about what a stem takes in memory, beside its text.
const stemBytes = 64

// readDic reads the .dic file: a line with the number of stems, and then a stem on each line.
func (r *reader) readDic(raw []byte) error {
	text, err := decoded(raw, r.encoding)
	if err != nil {
		return err
	}
	lines := strings.Count(text, "\n") + 1
	err = memory.Check("reading it", stemBytes*int64(lines))
	if err != nil {
		return err
	}
	r.listed = memory.Make[stem](lines + lines/16)[:0] // with room for addCapitalStems
	isValid := utf8.ValidString(text)

	number := 0
	for line := range strings.Lines(text) {
		number++
		if number == 1 && isCount(line) {
			continue
		}
		if !isValid && !utf8.ValidString(line) {
			return decode.InLine(number, fmt.Errorf("this is not UTF-8, as SET in %s says", r.affPath))
		}
		err := r.readStem(line)
		if err != nil {
			return decode.InLine(number, err)
		}
	}
	if len(r.listed) == 0 {
		return errors.New("it holds no words")
	}
	r.stems = newStemTable(r.listed)
	return nil
}

func isCount(line string) bool {
	fields := strings.Fields(line)
	return len(fields) > 0 && strings.Trim(fields[0], "0123456789") == ""
}

// readStem reads "word[/flags] [fields]". By custom, a comment starts with a tab, a slash or "# ".
func (r *reader) readStem(line string) error {
	entry, fields := cutFields(line)
	if entry == "" || entry[0] == '/' || strings.HasPrefix(entry, "# ") {
		return nil
	}
	word, flagText := cutFlags(entry)
	flags, err := r.flagSet(flagText)
	if err != nil {
		return err
	}
	r.listed = append(r.listed, stem{word: r.stored(word), flagSet: flags})
	if strings.Contains(word, " ") {
		r.compound.hasPhrases = true
	}
	if fields != "" {
		r.readSoundAlikes(word, fields)
	}
	return nil
}

// cutFields cuts a line before its data fields, which start at a tab or look like " po:noun".
func cutFields(line string) (entry, fields string) {
	end := 0
	for end < len(line) && line[end] != '\t' {
		if line[end] == ' ' && end+3 < len(line) && line[end+3] == ':' {
			break
		}
		end++
	}
	fields = strings.TrimSpace(line[end:])
	for end > 0 && isBlank(rune(line[end-1])) {
		end--
	}
	return line[:end], fields
}

// cutFlags cuts an entry at its first slash that has no backslash before it.
func cutFlags(entry string) (word, flags string) {
	word, flags, found := strings.Cut(entry, "/")
	for found && strings.HasSuffix(word, `\`) {
		var more string
		more, flags, found = strings.Cut(flags, "/")
		word = word[:len(word)-1] + "/" + more
	}
	flags, _, _ = strings.Cut(flags, " ")
	return word, flags
}

// readSoundAlikes makes a replacement of each "ph:" field, which is a known misspelling of word.
func (r *reader) readSoundAlikes(word, fields string) {
	if len(r.fieldAliases) > 0 {
		n, err := strconv.Atoi(fields)
		if err == nil && n >= 1 && n <= len(r.fieldAliases) {
			fields = r.fieldAliases[n-1]
		}
	}
	if !strings.Contains(fields, "ph:") {
		return
	}
	for field := range strings.FieldsSeq(fields) {
		wrong, ok := strings.CutPrefix(field, "ph:")
		if !ok {
			continue
		}
		right := word
		if from, to, ok := strings.Cut(wrong, "->"); ok {
			wrong, right = from, to
		} else if start, ok := strings.CutSuffix(wrong, "*"); ok {
			// Without their last letters, the two fit the inflected forms too.
			wrong = strings.TrimSuffix(start, lastCharacter(start))
			right = strings.TrimSuffix(word, lastCharacter(word))
		}
		r.replacements = append(r.replacements, replacement{from: wrong, to: right})
	}
}

// addCapitalStems lets words such as "iPod" and "NATO's" be written all in capitals. Such a word is
// looked up with just its first capital, so each of these stems is added in that form.
func (r *reader) addCapitalStems() {
	for _, s := range r.listed {
		word := r.unmirrored(s.word)
		switch letterCaseOf(word) {
		case lowerCase, capitalised:
			continue
		case allCapitals:
			if len(s.flags) == 0 {
				continue
			}
		case mixedCase:
		}
		word = r.stored(r.capitalise(r.lower(word)))
		if r.stems.find(word) == nil && !s.is(forbidden) {
			r.stems.add(stem{word: word, flagSet: s.flagSet, forCapitals: true})
		}
	}
}
