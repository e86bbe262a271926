package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/web/live"
)

// FuzzParameters checks that no query string is a fault of the server, or gets a reply that is malformed.
func FuzzParameters(f *testing.F) {
	notes := f.TempDir()
	file := filepath.Join(notes, "a.txt")
	require.NoError(f, os.WriteFile(file, []byte("the harbor\r\n\nca\xffé au\nlait"), 0o600))
	tree, err := live.Open(f.Context(), live.Options{Paths: []string{notes}, IndexDir: f.TempDir()})
	require.NoError(f, err)
	defer tree.Close()
	server := New(Options{Tree: tree, Limits: patientLimits()})

	f.Add("q=harbour&k=2&context=1&limit=1&marks&explain=on&glob=*.{txt,md}&glob=!b")
	f.Add("q=a(?<exact>u)%5Cs%2B%5Bk-m%5D{1,2}&regex=1&multiline=true&sort=cost&ignore_case&word=0")
	f.Add("q=au%0Alait&word&from=2&lines=1")
	f.Fuzz(func(t *testing.T, query string) {
		for _, route := range []string{"/api/search", "/api/file"} {
			request := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://127.0.0.1"+route, nil)
			request.URL.RawQuery = query + "&path=" + file
			reply := httptest.NewRecorder()
			server.ServeHTTP(reply, request)
			require.Contains(t, []int{http.StatusOK, http.StatusBadRequest, http.StatusNotFound}, reply.Code)
			if reply.Header().Get("Content-Type") == jsonText {
				require.True(t, json.Valid(reply.Body.Bytes()), reply.Body.String())
			}
		}
	})
}
