package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Access says who is answered.
type Access struct {
	Token string   // if not empty, each request for something about the files must bear it
	Hosts []string // the names, other than those of loopback, by which the server may be addressed

	anyHost bool
}

// Listen listens at an address, which must be of loopback unless there is a token.
func (a *Access) Listen(address string) (net.Listener, error) {
	address, err := a.admitAddress(address)
	if err != nil {
		return nil, err
	}
	return net.Listen("tcp", address)
}

// admitAddress returns what to listen at. It looks up no name, since the answer could change.
func (a *Access) admitAddress(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	switch {
	case err != nil:
		return "", fmt.Errorf("want an address such as 127.0.0.1:7070, not %q", address)
	case strings.EqualFold(host, "localhost"):
		return net.JoinHostPort("127.0.0.1", port), nil
	case isLoopback(host):
		return address, nil
	case a.Token == "":
		return "", errors.New(address + " is not loopback, so others could read the files; give --token-file")
	}
	// The server cannot know all its names in a network, and a page that borrows one has no token.
	a.anyHost = len(a.Hosts) == 0
	return address, nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// check refuses a request that is not the user's own.
func (a *Access) check(r *http.Request, isPublic bool) error {
	switch {
	case !a.answersTo(r.Host):
		return refuse(http.StatusForbidden, "the Host header does not name this server; --host adds a name")
	case isPublic:
		return nil
	case isFromOtherSite(r):
		return refuse(http.StatusForbidden, "the pages of other sites may not ask this server")
	case a.Token != "" && !a.isAuthorized(r):
		return refuse(http.StatusUnauthorized, "send the token as Authorization: Bearer")
	}
	return nil
}

// answersTo checks a Host header. Otherwise any site could point a name of its own at loopback, and read
// the files through the user's browser. The port may be any, as it is at the far end of a tunnel.
func (a *Access) answersTo(header string) bool {
	host := withoutPort(header)
	isHost := func(name string) bool { return strings.EqualFold(withoutPort(name), host) }
	return a.anyHost || isLoopback(host) || slices.ContainsFunc(a.Hosts, isHost)
}

func withoutPort(address string) string {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return strings.Trim(address, "[]")
	}
	return host
}

// isFromOtherSite reports whether a browser says so. Such a page cannot read the reply, but it could time it.
func isFromOtherSite(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	return site == "cross-site" || site == "same-site"
}

// isAuthorized compares hashes, so that its time shows nothing of the token, not even its length.
func (a *Access) isAuthorized(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given := sha256.Sum256([]byte(strings.TrimSpace(token)))
	wanted := sha256.Sum256([]byte(a.Token))
	return strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(given[:], wanted[:]) == 1
}

// contentPolicy lets the page use its own files and API, and nothing else. With Trusted Types and no
// policy for them, a browser also refuses every way of turning a string into markup.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
	"require-trusted-types-for 'script'; trusted-types 'none'"

// protect sets the headers that every reply has.
func protect(h http.Header) {
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Cross-Origin-Opener-Policy", "same-origin")
	h.Set("Referrer-Policy", "no-referrer")
	h.Set("Cache-Control", "no-store")
}
