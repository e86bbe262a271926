package index

import (
	"math"
	"strings"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// A Part is the manifest of one share of the files. Its first and last file may go on in other parts, so
// its pieces count lines from where the share starts.
type Part struct {
	Manifest
	LastLines int64    // how many lines of its last file it holds
	Errors    []string // for each file of Unindexed, why it could not be read, or nothing
}

func (p *Part) parts(c container.Codec) {
	p.Manifest.parts(c.Whole())
	container.Number(c, "last-lines", &p.LastLines, math.MaxInt64)
	container.Strings(c, "errors", &p.Errors)
	c.Require(len(p.Errors) == len(p.Unindexed), "errors")
}

// Save writes the part's manifest to a file.
func (p *Part) Save(path string) error { return container.Save(path, indexdir.TextPart, p.parts) }

// ReadPart reads a part's manifest, and visits it. A fault that the visit meets in it is returned.
func ReadPart(path string, visit func(*Part) error) (err error) {
	var p Part
	f, err := container.Open(path, indexdir.TextPart, p.parts)
	if err != nil {
		return err
	}
	defer f.Close()
	defer f.Guard(&err)
	return visit(&p)
}

// Flags returns a text that is the same for manifests with the same options and format version.
func (m *Manifest) Flags() string {
	options := Manifest{Files: m.Files, ErrorTrees: m.ErrorTrees, Counts: m.Counts}
	var saved strings.Builder
	_ = container.Write(&saved, format, options.parts) // writing to memory does not fail
	return saved.String()
}
