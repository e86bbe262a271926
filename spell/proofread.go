package spell

import (
	"cmp"
	"context"
	"sync"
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
	p := proofreader{Dictionary: d, query: cmp.Or(opt.Query, Likeliest(5)), unknowns: map[string]unknownWord{}}
	prose := doc.prose()
	words, err := p.readWords(ctx, prose.Text)
	if err != nil {
		return nil, err
	}
	text := sync.OnceValue(func() *evidence.Text {
		return evidence.NewText(doc.Text, words, evidence.Dictionary{Knows: p.isWord, IsName: p.isName, Size: d.size()})
	})
	var findings []Finding
	for i, w := range words {
		if w.Known {
			continue
		}
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		all := p.unknowns[w.Text].suggestions
		f := Finding{Word: Word{Text: w.Text, Offset: w.Offset, Suggestions: all}}
		switch {
		case !f.hasReplacement():
		case opt.Aggressive:
			f.Replacement = all[0].Word
		default:
			if best, isSure := text().SureGuess(i); isSure {
				f.Replacement = all[best].Word
			}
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
	query    Query
	unknowns map[string]unknownWord
	err      error // the first of isWord and isName
}

// An unknownWord has its likeliest suggestions first, and enough of them to tell a clear lead.
type unknownWord struct {
	suggestions []Suggestion
	guesses     []evidence.Guess // the first of the same
}

func (p *proofreader) readWords(ctx context.Context, prose []byte) (words []evidence.Word, err error) {
	withoutSuggestions := Query{CaseSensitive: p.query.CaseSensitive, KeepCapitals: p.query.KeepCapitals}
	for w, err := range p.Check(prose, withoutSuggestions) {
		word := evidence.Word{Text: w.Text, Offset: w.Offset, Known: w.Known}
		if !w.Known && err == nil {
			word.Guesses, err = p.guessesFor(w.Text)
		}
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	return words, nil
}

func (p *proofreader) guessesFor(word string) ([]evidence.Guess, error) {
	if u, ok := p.unknowns[word]; ok {
		return u.guesses, nil
	}
	q := p.query
	q.Top = max(q.Top, evidence.Rivals)
	suggestions, err := p.suggestInText(word, q)
	var guesses []evidence.Guess
	for _, s := range suggestions[:min(len(suggestions), evidence.Rivals)] {
		guesses = append(guesses, evidence.NewGuess(word, s.Word, s.Count, s.Distance))
	}
	p.unknowns[word] = unknownWord{suggestions, guesses}
	return guesses, err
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
