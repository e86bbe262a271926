package web

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/approx/approx/internal/text/show"
)

// The types of content.
const (
	plainText = "text/plain; charset=utf-8"
	jsonText  = "application/json"
)

// A refusal is an error with its own status. Any other is a fault of the server.
type refusal struct {
	status  int
	message string
}

func (r *refusal) Error() string { return r.message }

func refuse(status int, message string) error { return &refusal{status, message} }

// statusClientClosed is what servers count for a request whose client has gone.
const statusClientClosed = 499

// writeError answers with an error, and returns its status.
func writeError(w http.ResponseWriter, r *http.Request, err error) (status int) {
	status = http.StatusInternalServerError
	refused, isRefusal := errors.AsType[*refusal](err)
	switch {
	case r.Context().Err() != nil:
		status = statusClientClosed
	case isRefusal:
		status = refused.status
	}
	switch status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusMethodNotAllowed:
		w.Header().Set("Allow", "GET, HEAD")
	case http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Set("Content-Type", jsonText)
	w.WriteHeader(status)
	body := show.JSON([]byte(`{"error":`), []byte(err.Error()))
	_, _ = w.Write(append(body, "}\n"...))
	return status
}

// send answers with a body. If that fails the client has gone, and there is nobody to tell.
func send(w http.ResponseWriter, contentType string, body []byte) error {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, _ = w.Write(body)
	return nil
}

func sendJSON[T any](w http.ResponseWriter, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return send(w, jsonText, append(body, '\n'))
}
