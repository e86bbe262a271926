// Package hunspell reads Hunspell dictionaries, and says which words they accept.
//
// The format is that of the manual page hunspell(5). A .dic file lists stems, each with flags. The
// .aff file beside it says what the flags mean: most name a class of prefixes or suffixes that the
// stem takes, and some mark it as forbidden, as a part of compounds, and so on.
//
// A word is checked backwards, by taking affixes off until a stem is left that allows them. That
// needs no list of all forms, and so no preparation beyond reading the files. The steps, from
// the outside in, are letter case and break points (accept.go), compounds (compound.go) and
// affixes (affix.go). Forms runs the affix rules forwards, for an index of suggestions.
//
// Where the manual is silent, the rules follow what Hunspell 1.7 does.
package hunspell

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// A Dictionary is a .dic file with its .aff file. It is immutable and safe for concurrent use.
type Dictionary struct {
	// Checksum changes when either file does.
	Checksum uint64
	// Warnings name what may make a verdict differ from Hunspell's, with the file and line.
	Warnings []string
	// Unused are the directives that have no effect here, and no bearing on which words are right.
	Unused []string
	// NoSplits asks that two words are never suggested for one.
	NoSplits bool
	// WordCharacters are those that a word of a text may hold, beside letters.
	WordCharacters string

	stems    stemTable
	prefixes affixTable
	suffixes affixTable
	compound compounding

	input        conversion
	output       conversion
	ignored      string   // characters that do not count, such as vowel points
	breaks       []string // where a word may be cut into words; ^ and $ anchor
	replacements []replacement
	related      [][]string // groups of letters that are often written for each other

	casing     unicode.SpecialCase
	sharpS     bool // SS in capitals may stand for ß
	fullStrip  bool // an affix may replace all of a stem
	forbidRare bool
	// mirrored is for languages with two prefixes and one suffix. All stems and affixes are kept
	// backwards, so that the same code serves.
	mirrored bool
}

// Open reads a dictionary. An error names the file and the line.
func Open(dicPath, affPath string) (*Dictionary, error) {
	aff, err := readFile(affPath)
	if err != nil {
		return nil, decode.Blame(affPath, err)
	}
	dic, err := readFile(dicPath)
	if err != nil {
		return nil, decode.Blame(dicPath, err)
	}
	return parse(dic, aff, dicPath, affPath)
}

// readFile refuses a file if what is made of it would not fit in memory.
func readFile(path string) ([]byte, error) {
	const memoryPerByte = 10 // published dictionaries take from 3 to 8
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	err = memory.Check("reading it", memoryPerByte*info.Size())
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func parse(dic, aff []byte, dicPath, affPath string) (*Dictionary, error) {
	r := newReader(affPath)
	err := r.readAff(aff)
	if err != nil {
		return nil, decode.Blame(affPath, err)
	}
	err = r.readDic(dic)
	if err != nil {
		return nil, decode.Blame(dicPath, err)
	}
	if len(bytes.TrimSpace(aff)) == 0 && bytes.ContainsRune(dic, '/') {
		r.warn(1, "the file is empty, so the flags of the words mean nothing")
	}
	r.markFlagSets()
	r.addCapitalStems()
	r.Checksum = uint64(crc32.ChecksumIEEE(aff))<<32 | uint64(crc32.ChecksumIEEE(dic))
	return r.Dictionary, nil
}

// Stems returns the number of stems.
func (d *Dictionary) Stems() int { return len(d.stems.all) }

// decoded returns the text of a file in UTF-8, without a byte-order mark.
func decoded(raw []byte, encoding string) (string, error) {
	opt := decode.Options{Encoding: encoding}
	if mark, ok := opt.Plain(raw); ok {
		return memory.String(decode.MendLineEnds(raw[mark:])), nil
	}
	reader, _, err := opt.NewReader(bytes.NewReader(raw))
	if err != nil {
		return "", err
	}
	var text bytes.Buffer
	text.Grow(len(raw) + len(raw)/4)
	_, err = io.Copy(&text, reader)
	if err != nil {
		return "", err
	}
	return memory.String(decode.MendLineEnds(text.Bytes())), nil
}

// encodingName returns the usual name of the encoding that SET names.
func encodingName(set string) (string, error) {
	name := strings.TrimPrefix(strings.ToLower(set), "microsoft-")
	if strings.HasPrefix(name, "tis620") {
		name = "tis-620"
	}
	if decode.CheckEncoding(name) != nil {
		return "", fmt.Errorf("the encoding %s is not supported; convert both files to UTF-8", set)
	}
	return name, nil
}
