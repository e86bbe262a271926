package web

import (
	"embed"
	"net/http"
	"path"
)

// The page is plain JavaScript modules, served as they are written.
//
//go:embed page openapi.json
var files embed.FS

// contentTypes are by extension. The system's own table differs from one machine to the next.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
	".json": jsonText,
}

// pageFiles returns the name of each file of the page, by its route.
func pageFiles() map[string]string {
	names := map[string]string{"/": "page/index.html"}
	entries, _ := files.ReadDir("page") // it is embedded
	for _, entry := range entries {
		if entry.Name() != "index.html" {
			names["/page/"+entry.Name()] = "page/" + entry.Name()
		}
	}
	return names
}

// embedded returns the answer for a file that is built in.
func embedded(name string) func(http.ResponseWriter, *http.Request) error {
	return func(w http.ResponseWriter, _ *http.Request) error {
		body, err := files.ReadFile(name)
		if err != nil {
			return err
		}
		if path.Ext(name) == ".svg" { // a browser asks for the icon again at each change of the URL
			w.Header().Set("Cache-Control", "max-age=86400")
		}
		return send(w, contentTypes[path.Ext(name)], body)
	}
}
