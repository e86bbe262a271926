package hunspell

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/decode"
)

// A reader fills a Dictionary, and holds what is needed only meanwhile.
type reader struct {
	*Dictionary
	affPath string
	line    int    // of the .aff file
	listed  []stem // the lines of the .dic file

	encoding     string
	isUTF8       bool
	flagKind     string // as FLAG names it
	flagAliases  [][]flag
	fieldAliases []string
	flagSets     map[string]*flagSet // by how they are written
	marks        map[flag]mark

	tables map[string]*table // by directive, and for affixes by class too
	named  map[string]bool   // the directives that have had their warning
}

// A table is a run of lines with one directive. The first gives the number of the others.
type table struct {
	line    int
	missing int  // lines that have been announced, and not yet read
	crosses bool // of affixes: a prefix and a suffix may be combined
}

func newReader(affPath string) *reader {
	return &reader{
		Dictionary: &Dictionary{
			breaks:   []string{"-", "^-", "-$"},
			compound: compounding{shortest: 3},
		},
		affPath:  affPath,
		encoding: "iso-8859-1",
		flagSets: map[string]*flagSet{},
		marks:    map[flag]mark{},
		tables:   map[string]*table{},
		named:    map[string]bool{},
	}
}

// readAff reads the .aff file in three passes, since the encoding, and then a few settings, decide
// how to read all other lines, wherever they stand.
func (r *reader) readAff(raw []byte) error {
	undecoded, err := decoded(raw, "")
	if err != nil {
		return err
	}
	err = r.eachDirective(undecoded, r.readEncoding)
	if err != nil {
		return err
	}
	r.isUTF8 = decode.SameEncoding(r.encoding, "utf-8")
	text, err := decoded(raw, r.encoding)
	if err != nil {
		return err
	}
	err = r.eachDirective(text, r.readSyntax)
	if err != nil {
		return err
	}
	err = r.eachDirective(text, r.readDirective)
	if err != nil {
		return err
	}
	r.suffixes.findContinuations()
	r.warnOfShortTables()
	return nil
}

// eachDirective calls read with the fields of each line that is not blank or a comment.
func (r *reader) eachDirective(text string, read func(name string, args []string) error) error {
	var fields []string
	r.line = 0
	for line := range strings.Lines(text) {
		r.line++
		fields = slices.AppendSeq(fields[:0], strings.FieldsFuncSeq(line, isBlank))
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		err := read(fields[0], fields[1:])
		if err != nil {
			return decode.InLine(r.line, fmt.Errorf("%s: %w", fields[0], err))
		}
	}
	return nil
}

// isBlank leaves out the no-break space, which may be a flag or a part of a word.
func isBlank(c rune) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

var errNoValue = errors.New("a value is missing")

func (r *reader) readEncoding(name string, args []string) (err error) {
	if name == "SET" && len(args) > 0 {
		r.encoding, err = encodingName(args[0])
	}
	return err
}

// readSyntax reads the directives that change how other lines are read.
func (r *reader) readSyntax(name string, args []string) error {
	switch {
	case name == "COMPLEXPREFIXES":
		r.mirrored = true
	case len(args) == 0: // the last pass reports it
	case name == "IGNORE":
		r.ignored = args[0]
	case name == "FLAG":
		if !slices.Contains([]string{"long", "num", "UTF-8"}, args[0]) {
			return fmt.Errorf("want long, num or UTF-8, not %q", args[0])
		}
		r.flagKind = args[0]
	}
	return nil
}

func (r *reader) readDirective(name string, args []string) error {
	if setting := r.switchNamed(name); setting != nil {
		*setting = true
		return nil
	}
	switch name {
	case "PFX", "SFX":
		return r.readAffixLine(name, args)
	case "AF", "AM", "BREAK", "CHECKCOMPOUNDPATTERN", "COMPOUNDRULE", "ICONV", "MAP", "OCONV", "REP":
		return r.readTableLine(name, args)
	case "SET", "FLAG", "IGNORE", "LANG", "COMPOUNDMIN", "COMPOUNDWORDMAX", "WORDCHARS":
		return r.readSetting(name, args)
	case "NAME", "HOME", "VERSION":
		// They describe the dictionary, and ask for nothing.
	case "TRY":
		// The error trees try every letter.
	case "KEY", "PHONE", "MAXCPDSUGS", "MAXNGRAMSUGS", "MAXDIFF", "ONLYMAXDIFF", "SUGSWITHDOTS",
		"NONGRAMSUGGEST", "LEMMA_PRESENT":
		r.noteUnused(name)
	default:
		return r.readMark(name, args)
	}
	return nil
}

// switchNamed returns the setting that a directive without a value turns on, or nil.
func (r *reader) switchNamed(name string) *bool {
	switch name {
	case "CHECKCOMPOUNDCASE":
		return &r.compound.noCapitals
	case "CHECKCOMPOUNDDUP":
		return &r.compound.noRepeats
	case "CHECKCOMPOUNDREP":
		return &r.compound.noSlips
	case "CHECKCOMPOUNDTRIPLE":
		return &r.compound.noTriples
	case "CHECKSHARPS":
		return &r.sharpS
	case "COMPLEXPREFIXES":
		return &r.mirrored
	case "COMPOUNDMORESUFFIXES":
		return &r.compound.twoSuffixes
	case "FORBIDWARN":
		return &r.forbidRare
	case "FULLSTRIP":
		return &r.fullStrip
	case "NOSPLITSUGS":
		return &r.NoSplits
	case "SIMPLIFIEDTRIPLE":
		return &r.compound.shortTriples
	}
	return nil
}

func (r *reader) readSetting(name string, args []string) (err error) {
	if len(args) == 0 {
		return errNoValue
	}
	switch name {
	case "COMPOUNDMIN":
		r.compound.shortest, err = parseCount(args[0])
		r.compound.shortest = max(r.compound.shortest, 1)
	case "COMPOUNDWORDMAX":
		r.compound.mostParts, err = parseCount(args[0])
	case "LANG":
		r.readLanguage(args[0])
	case "WORDCHARS":
		r.WordCharacters = args[0]
		if strings.ContainsFunc(args[0], endsWords) {
			r.noteUnused(name + " " + args[0])
		}
	}
	return err
}

// endsWords reports whether package spell cuts a text at c, whatever the dictionary says.
func endsWords(c rune) bool {
	return !unicode.In(c, unicode.Letter, unicode.Mark, unicode.Digit) && !strings.ContainsRune("'’-.", c)
}

func (r *reader) readLanguage(code string) {
	language, _, _ := strings.Cut(strings.ReplaceAll(code, "-", "_"), "_")
	switch language {
	case "tr", "az", "crh":
		r.casing = unicode.TurkishCase
	case "hu":
		r.warnUnsupported("LANG " + code)
	}
}

// readMark reads a directive that gives a flag its meaning. Any other is unknown.
func (r *reader) readMark(name string, args []string) error {
	m, known := markDirectives[name]
	if !known {
		r.warnUnsupported(name)
		return nil
	}
	if len(args) == 0 {
		return errNoValue
	}
	f, err := r.parseFlag(args[0])
	r.marks[f] |= m
	r.compound.marks |= m & (compoundAny | compoundFirst)
	return err
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("want a whole number, not %q", text)
	}
	return n, nil
}

func (r *reader) readTableLine(name string, args []string) error {
	if len(args) == 0 {
		return errNoValue
	}
	t := r.tables[name]
	if t == nil {
		count, err := parseCount(args[0])
		r.tables[name] = &table{line: r.line, missing: count}
		if name == "BREAK" {
			r.breaks = nil
		}
		return err
	}
	t.missing--

	switch name {
	case "AF":
		r.flagAliases = append(r.flagAliases, r.parseFlags(args[0]))
	case "AM":
		r.fieldAliases = append(r.fieldAliases, strings.Join(args, " "))
	case "BREAK":
		r.breaks = append(r.breaks, args[0])
	case "COMPOUNDRULE":
		return r.readCompoundRule(args[0])
	case "MAP":
		r.related = append(r.related, splitGroups(args[0]))
	default:
		return r.readPair(name, args)
	}
	return nil
}

// readPair reads a line of a table that has two values.
func (r *reader) readPair(name string, args []string) error {
	if len(args) < 2 {
		return errNoValue
	}
	switch name {
	case "CHECKCOMPOUNDPATTERN":
		r.readBoundary(args)
	case "ICONV":
		r.input.add(args[0], args[1])
	case "OCONV":
		r.output.add(args[0], args[1])
	case "REP":
		r.replacements = append(r.replacements, parseReplacement(args[0], args[1]))
	}
	return nil
}

// splitGroups cuts "aä(ae)" into "a", "ä" and "ae".
func splitGroups(text string) []string {
	var groups []string
	for text != "" {
		inside, rest, closed := strings.Cut(text[1:], ")")
		if text[0] != '(' || !closed {
			inside = firstCharacter(text)
			rest = text[len(inside):]
		}
		if inside != "" {
			groups = append(groups, inside)
		}
		text = rest
	}
	return groups
}

// readAffixLine reads the head of a class, "SFX flag Y count", or one of its rules.
func (r *reader) readAffixLine(name string, args []string) error {
	if len(args) < 3 {
		return errNoValue
	}
	class := name + " " + args[0]
	t := r.tables[class]
	if t == nil || t.missing <= 0 {
		count, err := parseCount(args[2])
		if err == nil && (args[1] == "Y" || args[1] == "N") {
			r.tables[class] = &table{line: r.line, missing: count, crosses: args[1] == "Y"}
			return nil
		}
	}
	if t == nil {
		return fmt.Errorf("a class starts with a line such as %q", class+" Y 1")
	}
	t.missing--
	return r.readAffix(name == "PFX", t.crosses, args)
}

// readAffix reads "flag strip text[/flags] [condition]".
func (r *reader) readAffix(isPrefix, crosses bool, args []string) (err error) {
	text, flags, _ := strings.Cut(args[2], "/")
	if !utf8.ValidString(args[1]) || !utf8.ValidString(text) { // flags and comments may be any bytes
		return errors.New("this is not UTF-8, as SET says")
	}
	a := &affix{crosses: crosses, strip: r.affixText(args[1]), text: r.affixText(text)}
	a.class, err = r.parseFlag(args[0])
	if err != nil {
		return err
	}
	a.flagSet, err = r.flagSet(flags)
	if err != nil {
		return err
	}
	if len(args) > 3 {
		a.condition, err = parseCondition(args[3])
		if err != nil {
			return err
		}
	}

	if r.mirrored {
		isPrefix = !isPrefix
		slices.Reverse(a.condition)
	}
	if isPrefix {
		r.prefixes.addPrefix(a)
	} else {
		r.suffixes.addSuffix(a)
	}
	return nil
}

func (r *reader) affixText(field string) string {
	if field == "0" {
		return ""
	}
	return r.stored(field)
}

// readCompoundRule reads a pattern such as "A*B?C", or "(aa)*(bb)" for longer flags.
func (r *reader) readCompoundRule(text string) error {
	var rule compoundRule
	for _, group := range splitGroups(text) {
		if len(rule) > 0 && (group == "*" || group == "?") {
			rule[len(rule)-1].optional = true
			rule[len(rule)-1].repeats = group == "*"
			continue
		}
		f, err := r.parseFlag(group)
		if err != nil {
			return err
		}
		rule = append(rule, ruleStep{flag: f})
	}
	r.compound.rules = append(r.compound.rules, rule)
	return nil
}

// readBoundary reads "end[/flag] start[/flag] [replacement]".
func (r *reader) readBoundary(args []string) {
	var sides [2]boundarySide
	for i := range sides {
		text, flagText, _ := strings.Cut(args[i], "/")
		sides[i] = boundarySide{text, r.parseFlags(flagText)}
	}
	if len(args) > 2 && args[2][0] != '#' {
		r.warnUnsupported("CHECKCOMPOUNDPATTERN with a replacement")
	}
	r.compound.badBoundaries = append(r.compound.badBoundaries, boundary{sides[0], sides[1]})
}

func (r *reader) noteUnused(directive string) {
	if !slices.Contains(r.Unused, directive) {
		r.Unused = append(r.Unused, directive)
	}
}

func (r *reader) warnUnsupported(directive string) {
	if !r.named[directive] {
		r.named[directive] = true
		r.warn(r.line, fmt.Sprintf("%q is not supported, so some words may be judged wrongly", directive))
	}
}

// warnOfShortTables is what shows that a file has been cut short.
func (r *reader) warnOfShortTables() {
	for _, name := range slices.Sorted(maps.Keys(r.tables)) {
		t := r.tables[name]
		if t.missing > 0 {
			r.warn(t.line, fmt.Sprintf("%s lacks %d of the lines that it announces", name, t.missing))
		}
	}
}

func (r *reader) warn(line int, message string) {
	r.Warnings = append(r.Warnings, fmt.Sprintf("%s: line %d: %s", r.affPath, line, message))
}
