package web

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/spell"
)

func parse[T any](t *testing.T, r response) (value T) {
	require.Equal(t, 200, r.status, r.body)
	require.NoError(t, json.Unmarshal([]byte(r.body), &value))
	return value
}

type object = map[string]json.RawMessage

type description struct {
	Paths map[string]struct {
		Get struct {
			Parameters []struct {
				Name   string
				Schema struct{ Maximum, MaxLength, MaxItems int }
			}
		}
	}
	Components struct {
		Schemas map[string]struct {
			Required   []string
			Properties object
		}
	}
}

func TestDescriptionFitsTheServer(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n", "words": "harbour\n"})
	dictionary, err := spell.Open([]string{"words"}, spell.Options{})
	require.NoError(t, err)
	defer dictionary.Close()
	s := start(t, Options{Dictionary: dictionary})
	api := parse[description](t, s.get("/api/openapi.json"))
	for route := range s.routes {
		_, isDescribed := api.Paths[route]
		require.Equal(t, route != "/" && !strings.HasPrefix(route, "/page/"), isDescribed, route)
	}

	stated := map[string]int{}
	for _, p := range api.Paths["/api/search"].Get.Parameters {
		stated[p.Name] = p.Schema.Maximum + p.Schema.MaxLength + p.Schema.MaxItems
	}
	limits := DefaultLimits(1)
	require.Subset(t, stated, map[string]int{
		"q": limits.Pattern, "k": limits.Errors, "limit": limits.Lines, "context": limits.Context, "glob": limits.Globs,
	})

	for name, target := range map[string]string{
		"Results":     "/api/search?q=harbor&marks&explain&limit=1",
		"Status":      "/api/status",
		"Suggestions": "/api/suggest?q=harbor",
	} {
		keys := slices.Collect(maps.Keys(parse[object](t, s.get(target))))
		schema := api.Components.Schemas[name]
		require.Subset(t, keys, schema.Required, name)
		require.Subset(t, slices.Collect(maps.Keys(schema.Properties)), keys, name)
	}
}

func TestSuggestions(t *testing.T) {
	enterFolder(t, map[string]string{"words": "receive 9\nrelieve 2\nharbour 1\n"})
	start(t, Options{}).refuses(404, "-d", "/api/suggest?q=recieve")
	dictionary, err := spell.Open([]string{"words"}, spell.Options{})
	require.NoError(t, err)
	defer dictionary.Close()
	s := start(t, Options{Dictionary: dictionary})
	const want = `{"query": "Recieve", "suggestions": [{"word": "Receive", "distance": 1, "count": 9}]}`
	require.JSONEq(t, want, s.get("/api/suggest?q=Recieve&limit=1").body)
	require.JSONEq(t, `{"query": "xxxxxxxxxxxx", "suggestions": []}`, s.get("/api/suggest?q=xxxxxxxxxxxx").body)
	s.refuses(400, "limit is 100", "/api/suggest?q="+strings.Repeat("x", 101))
}

func TestMetrics(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	s := start(t, Options{})
	s.search("q=harbour")
	s.refuses(404, "no such route", "/%22%7D%0Aforged")
	eventually(t, "both are counted", func() bool {
		return strings.Count(s.get("/metrics").body, `code="404"} 1`) == 1
	})
	text := s.get("/metrics").body
	const sample = `approx_\w+(\{\w+="[^"]*"(,\w+="[^"]*")*\})? [0-9.e+-]+`
	for line := range strings.Lines(text) {
		require.Regexp(t, `^(# (HELP|TYPE) approx_\w+ .+|`+sample+`)\n$`, line)
	}
	require.Contains(t, text, "\napprox_files 1\n")
	require.Contains(t, text, `approx_requests_total{route="other",code="404"} 1`)
	require.NotContains(t, text, "forged")
	eventually(t, "the search is timed", func() bool {
		return strings.Contains(s.get("/metrics").body, `approx_search_seconds_bucket{le="+Inf"} 1`)
	})
}
