package spell

import (
	"cmp"
	"context"
	"unicode/utf8"

	"github.com/approx/approx/spell/internal/evidence"
)

// A Finding is an unknown word of a document.
type Finding struct {
	Word
	Replacement string // "" if the word is to stay
}

// Proofreading says how to proofread. The zero value replaces only what is surely a slip.
type Proofreading struct {
	Query Query // the zero value means Likeliest(5)
	// Aggressive replaces every word by its first suggestion, as [Dictionary.Fix] does.
	Aggressive bool
}

// Proofread returns the unknown words of a document's prose, in order. A word has a replacement if
// the evidence is strong that it is a slip for that word, and not a name, a term, a new derivation
// or a regional spelling. The whole document is evidence, so do not pass it line by line.
// Findings of the same word share their suggestions.
func (d *Dictionary) Proofread(ctx context.Context, doc Document, opt Proofreading) ([]Finding, error) {
	p := proofreader{Dictionary: d, query: cmp.Or(opt.Query, Likeliest(5)), suggestions: map[string][]Suggestion{}}
	prose := doc.prose()
	words, err := p.readWords(ctx, prose.Text)
	if err != nil {
		return nil, err
	}
	var text *evidence.Text
	var findings []Finding
	for i, w := range words {
		if w.Known {
			continue
		}
		all, err := p.suggestionsFor(w.Text)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		f := Finding{Word: Word{Text: w.Text, Offset: w.Offset, Suggestions: all}}
		switch {
		case !f.hasReplacement():
		case opt.Aggressive:
			f.Replacement = all[0].Word
		default:
			if text == nil {
				dictionary := evidence.Dictionary{Knows: p.isWord, IsName: p.isName, Size: d.size()}
				text = evidence.NewText(doc.Text, words, dictionary)
			}
			f.Replacement = sureReplacement(text, i, f.Word)
		}
		if prose.IsRigid(f.Offset) && utf8.RuneCountInString(f.Replacement) != utf8.RuneCountInString(f.Text) {
			f.Replacement = ""
		}
		if p.query.Top > 0 {
			f.Suggestions = all[:min(len(all), p.query.Top)]
		}
		findings = append(findings, f)
	}
	return findings, p.err
}

type proofreader struct {
	*Dictionary
	query       Query
	suggestions map[string][]Suggestion
	err         error // the first of isWord and isName
}

func (p *proofreader) readWords(ctx context.Context, prose []byte) (words []evidence.Word, err error) {
	withoutSuggestions := Query{CaseSensitive: p.query.CaseSensitive, KeepCapitals: p.query.KeepCapitals}
	for w, err := range p.Check(prose, withoutSuggestions) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		words = append(words, evidence.Word{Text: w.Text, Offset: w.Offset, Known: w.Known})
	}
	return words, nil
}

// suggestionsFor returns the likeliest words first, and enough of them to tell a clear lead.
func (p *proofreader) suggestionsFor(word string) ([]Suggestion, error) {
	if found, ok := p.suggestions[word]; ok {
		return found, nil
	}
	q := p.query
	q.Top = max(q.Top, evidence.Rivals)
	found, err := p.suggestInText(word, q)
	p.suggestions[word] = found
	return found, err
}

func (p *proofreader) isWord(word string) bool {
	known, err := p.acceptsAnyCase(word)
	p.err = cmp.Or(p.err, err)
	return known
}

func (p *proofreader) isName(word string) bool {
	isPlainWord, err := p.Accepts(word)
	p.err = cmp.Or(p.err, err)
	return !isPlainWord
}

// sureReplacement returns the suggestion that word i of text is surely a slip for, or "".
func sureReplacement(text *evidence.Text, i int, w Word) string {
	guesses := make([]evidence.Guess, min(len(w.Suggestions), evidence.Rivals))
	for j := range guesses {
		s := w.Suggestions[j]
		guesses[j] = evidence.NewGuess(w.Text, s.Word, s.Count, s.Distance)
	}
	c, possible := text.Examine(i, guesses)
	if !possible || !text.IsSure(c) {
		return ""
	}
	return w.Suggestions[c.Best].Word
}
