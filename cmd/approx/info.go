package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/dna"
	"github.com/approx/approx/estimate"
	"github.com/approx/approx/genotype"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages"
	"github.com/approx/approx/spell"
)

func (a *app) info() *cobra.Command {
	cmd, _ := command("info PATH", "Describe a saved index, dictionary, panel or sketch, and where its bytes go",
		"  approx info english.dict", 1, 1, a.printInfo)
	return cmd
}

func (a *app) printInfo(_ *cobra.Command, args []string) error {
	s := savedSummary{totals: map[string]int64{}}
	err := eachSavedFile(args[0], s.addFile)
	if err != nil {
		return err
	}
	out := a.table("name", "value")
	out.Text("kind").Text(s.format.Kind)
	out.Text("version").Int(int(s.format.Version))
	for _, name := range s.names {
		out.Text(name).Int64(s.totals[name])
	}
	return out.Flush()
}

// A savedSummary has the format and numbers of the first file, and the sizes of the sections of all.
type savedSummary struct {
	format container.Format
	names  []string // in the order in which they were met
	totals map[string]int64
}

func (s *savedSummary) addFile(f *container.File) error {
	isFirst := len(s.names) == 0
	if isFirst {
		s.format = f.Format
	}
	s.add("bytes", f.Size)
	for _, field := range f.Fields() {
		switch {
		case field.Section:
			s.add(field.Name+".bytes", field.Value)
		case isFirst: // a shard's numbers mean nothing for the whole
			s.add(field.Name, field.Value)
		}
	}
	return nil
}

func (s *savedSummary) add(name string, value int64) {
	if _, seen := s.totals[name]; !seen {
		s.names = append(s.names, name)
	}
	s.totals[name] += value
}

func (a *app) verify() *cobra.Command {
	cmd, _ := command("verify PATH", "Check every byte of a saved index, dictionary, panel or sketch",
		"  approx verify english.dict", 1, 1, a.verifySaved)
	return cmd
}

func (a *app) verifySaved(_ *cobra.Command, args []string) error {
	err := eachSavedFile(args[0], verifyFile)
	if err != nil {
		return err
	}
	out := a.table("path", "status")
	out.Text(args[0]).Text("ok")
	return out.Flush()
}

func verifyFile(f *container.File) error {
	err := f.Verify()
	if errors.Is(err, container.ErrDamaged) && f.Kind == indexdir.TextShard.Kind { // an update would not notice
		return fmt.Errorf("%w; remove this shard, and approx index builds it again", err)
	}
	return err
}

// eachSavedFile opens what is saved at path the way its users do, and then visits its files.
func eachSavedFile(path string, visit func(*container.File) error) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return indexdir.Read(path, func() error { return eachSavedFile(indexdir.Manifest(path), visit) })
	}
	f, err := container.Inspect(path)
	if err != nil {
		return err
	}
	defer f.Close()
	err = openAsItsUsersDo(f)
	if err != nil {
		return err
	}
	shards, err := shardsOf(f)
	if err != nil {
		return err
	}
	err = visit(f)
	if err != nil {
		return err
	}
	for _, shard := range shards {
		err := eachSavedFile(filepath.Join(filepath.Dir(path), shard), visit)
		if err != nil {
			return err
		}
	}
	return nil
}

// shardsOf returns the names of a manifest's shards. Other files have none.
func shardsOf(f *container.File) (shards []string, err error) {
	if strings.HasSuffix(f.Kind, " index") {
		err = f.Decode(f.Format, func(c container.Codec) { indexdir.Shards(c, &shards) })
	}
	return shards, err
}

// openAsItsUsersDo returns the error that opening a file for a query would give.
func openAsItsUsersDo(f *container.File) (err error) {
	path := f.Path
	dir := filepath.Dir(path)
	switch f.Kind {
	case "dictionary":
		err = closed(spell.Open([]string{path}, spell.Options{}))
	case "text index":
		_, _, err = corpus.Coverage(dir)
	case "sketch":
		_, err = estimate.Open(path)
	case "records":
		_, err = approx.Open(path)
	case "panel":
		err = closed(genotype.Open(path, genotype.ReadOptions{}))
	case "dna index":
		err = closed(dna.OpenIndex(dir))
	case indexdir.DocumentIndex:
		err = openPassages(dir)
	case "dna shard", "doc shard": // opened with its index
	case "text shard":
		err = f.Decode(indexdir.TextShard, func(container.Codec) {})
	case indexdir.TextPart.Kind:
		err = f.Decode(indexdir.TextPart, func(container.Codec) {})
	case indexdir.PartLabel.Kind:
		err = indexdir.CheckLabel(path)
	default:
		err = decode.Blame(path, fmt.Errorf("%w: its kind is %q", container.ErrTooNew, f.Kind))
	}
	return err
}

// openPassages searches an index for nothing, which opens all its files.
func openPassages(dir string) error {
	result, err := passages.Search(context.Background(), nil, nil, passages.Options{Index: dir})
	if err == nil {
		result.Close()
	}
	return err
}

func closed[C io.Closer](opened C, err error) error {
	if err != nil {
		return err
	}
	return opened.Close()
}
