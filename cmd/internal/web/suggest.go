package web

import (
	"context"
	"net/http"

	"github.com/approx/approx/spell"
)

// A suggestion is a row of approx spell --json.
type suggestion struct {
	Word     string `json:"word"`
	Distance int    `json:"distance"`
	Count    int64  `json:"count"`
}

type suggestions struct {
	Query       string       `json:"query"`
	Suggestions []suggestion `json:"suggestions"`
}

// suggest answers /api/suggest.
func (s *Server) suggest(w http.ResponseWriter, r *http.Request) error {
	if s.Dictionary == nil {
		return refuse(http.StatusNotFound, "this server has no dictionary; start it with -d")
	}
	const longestWord, mostWords, defaultWords = 100, 100, 5
	p := paramsOf(r)
	word := p.text("q", longestWord)
	limit := p.number("limit", 1, mostWords, defaultWords)
	if p.err != nil {
		return p.err
	}
	var found []spell.Suggestion
	err := s.turns.run(r.Context(), func(context.Context) (err error) {
		found, err = s.Dictionary.Suggest(nil, word, spell.Likeliest(limit))
		return err
	})
	if err != nil {
		return err
	}
	reply := suggestions{Query: word, Suggestions: []suggestion{}}
	for _, f := range found {
		reply.Suggestions = append(reply.Suggestions, suggestion{Word: f.Word, Distance: f.Distance, Count: f.Count})
	}
	return sendJSON(w, reply)
}
