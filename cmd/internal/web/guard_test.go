package web

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyLoopbackGoesWithoutAToken(t *testing.T) {
	for _, address := range []string{"127.0.0.1:0", "127.0.0.2:80", "[::1]:7070", "localhost:7070"} {
		_, err := new(Access).admitAddress(address)
		require.NoError(t, err)
	}
	// Nothing listens at these, and no name is looked up.
	for _, address := range []string{":7070", "0.0.0.0:0", "[::]:0", "192.0.2.1:7070", "localhost.example:7070"} {
		_, err := new(Access).admitAddress(address)
		require.ErrorContains(t, err, "--token-file")

		withToken := Access{Token: "secret"}
		_, err = withToken.admitAddress(address)
		require.NoError(t, err)
		require.True(t, withToken.answersTo("search.example"))

		named := Access{Token: "secret", Hosts: []string{"code.example"}}
		_, err = named.admitAddress(address)
		require.NoError(t, err)
		require.False(t, named.answersTo("search.example"))
	}
	_, err := new(Access).admitAddress("7070")
	require.ErrorContains(t, err, "want an address")
}

func TestHostMayBeGivenWithItsPort(t *testing.T) {
	named := Access{Hosts: []string{"code.example:8080"}}
	require.True(t, named.answersTo("code.example:8080"))
	require.False(t, named.answersTo("other.example:8080"))
}

func TestHostIsChecked(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	s := start(t, Options{Access: Access{Hosts: []string{"code.example"}}})
	for route := range s.routes {
		for _, host := range []string{"other.example", "localhost.example:7070", "127.0.0.1.example", "192.0.2.1"} {
			s.refuses(403, "Host header", route, "Host", host)
		}
	}
	for _, host := range []string{"localhost", "LOCALHOST:80", "127.0.0.1:1", "[::1]", "[::1]:7", "code.example:443"} {
		require.Equal(t, 200, s.get("/api/status", "Host", host).status, host)
	}
	s.refuses(403, "other sites", "/api/search?q=harbour", "Sec-Fetch-Site", "cross-site")
	require.Equal(t, 200, s.get("/", "Sec-Fetch-Site", "cross-site").status, "a link to the page must work")
}

func TestTokenIsChecked(t *testing.T) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	s := start(t, Options{Access: Access{Token: "secret"}})
	for _, target := range []string{"/api/search?q=harbour", "/api/file?path=a", "/api/status", "/metrics"} {
		s.refuses(401, "Bearer", target)
		for _, wrong := range []string{"secret", "Bearer", "Bearer secre", "Bearer secrets", "Basic secret"} {
			s.refuses(401, "Bearer", target, "Authorization", wrong)
		}
		require.Equal(t, 200, s.get(target, "Authorization", "Bearer secret").status)
	}
	s.refuses(401, "Bearer", "/api/suggest?q=a&token=secret")
	require.Equal(t, "ok\n", s.get("/healthz").body)
	require.Equal(t, 200, s.get("/").status, "the page has to ask for the token")
}

func TestOnlyCoveredFilesAreRead(t *testing.T) {
	enterFolder(t, map[string]string{
		"tree/open.html":      "<script>harbour</script>\n",
		"tree/utf16":          "\xff\xfeh\x00i\x00",
		"tree/binary":         "private harbour\x00",
		"tree/.env":           "private harbour\n",
		"tree/.git/config":    "private harbour\n",
		"tree/.gitignore":     "ignored*\n",
		"tree/ignored":        "private harbour\n",
		"tree/ignored.d/file": "private harbour\n",
		"tree-beside/file":    "private harbour\n",
	})
	outside, err := filepath.Abs("tree-beside/file")
	require.NoError(t, err)
	if os.Symlink(outside, "tree/link") != nil || os.Symlink(filepath.Dir(outside), "tree/linked") != nil {
		t.Skip("no symbolic links here")
	}
	s := start(t, Options{}, "tree")
	for _, path := range []string{
		"tree/.env", "tree/.git/config", "tree/ignored", "tree/ignored.d/file", "tree/link", "tree/linked/file",
		"tree/../tree-beside/file", "tree-beside/file", outside, "tree", "tree/", "tree/missing", "-",
		"tree/ignored.d/../open.html", "tree/open.html\x00", "tree/open.html/",
	} {
		s.refuses(404, "no such file is served", "/api/file?path="+url.QueryEscape(path))
	}
	s.refuses(415, "binary", "/api/file?path=tree/binary")
	s.refuses(404, "no such route", "/page/../../tree/.env")
	require.Equal(t, "hi", s.get("/api/file?path=tree/utf16").body)

	// To approxgrep, a glob brings back what is hidden or ignored.
	for _, glob := range []string{"", "*", ".env", "ignored*", "**/.git/**", "../**", "tree-beside/*"} {
		require.NotContains(t, s.get("/api/search?q=harbour&glob="+url.QueryEscape(glob)).body, "private")
	}

	page := s.get("/api/file?path=tree/open.html")
	require.Equal(t, "<script>harbour</script>\n", page.body)
	require.Equal(t, plainText, page.header.Get("Content-Type"))
	require.Equal(t, "nosniff", page.header.Get("X-Content-Type-Options"))
}

func TestEveryReplyHasThePolicy(t *testing.T) {
	enterFolder(t, nil)
	s := start(t, Options{})
	for route := range s.routes {
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			r := s.ask(t.Context(), method, route)
			require.NoError(t, r.err)
			require.Contains(t, r.header.Get("Content-Security-Policy"), "default-src 'none'; script-src 'self';")
			require.NotEmpty(t, r.header.Get("Content-Type"), route)
			require.Equal(t, method == http.MethodPost, r.status == http.StatusMethodNotAllowed)
		}
	}
}
