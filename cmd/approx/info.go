package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/dna"
	"github.com/approx/approx/estimate"
	"github.com/approx/approx/genotype"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

func (a *app) info() *cobra.Command {
	cmd, _ := command("info PATH", "Describe a saved index, dictionary, panel or sketch, and where its bytes go",
		"  approx info english.dict", 1, 1,
		func(_ *cobra.Command, args []string) error {
			var first *container.File
			var names []string
			totals := map[string]int64{}
			err := eachSavedFile(args[0], func(f *container.File) error {
				if first == nil {
					first = f
				}
				for _, field := range append([]container.Field{{Value: f.Size, Section: true}}, f.Fields()...) {
					if f != first && !field.Section { // a shard's numbers mean nothing for the whole
						continue
					}
					if field.Section {
						field.Name = strings.TrimPrefix(field.Name+".bytes", ".")
					}
					if _, seen := totals[field.Name]; !seen {
						names = append(names, field.Name)
					}
					totals[field.Name] += field.Value
				}
				return nil
			})
			if err != nil {
				return err
			}
			out := a.table("name", "value")
			out.Text("kind").Text(first.Kind).Text("version").Int(int(first.Version))
			for _, name := range names {
				out.Text(name).Int64(totals[name])
			}
			return out.Flush()
		})
	return cmd
}

func (a *app) verify() *cobra.Command {
	cmd, _ := command("verify PATH", "Check every byte of a saved index, dictionary, panel or sketch",
		"  approx verify english.dict", 1, 1,
		func(_ *cobra.Command, args []string) error {
			if err := eachSavedFile(args[0], (*container.File).Verify); err != nil {
				return err
			}
			out := a.table("path", "status")
			out.Text(args[0]).Text("ok")
			return out.Flush()
		})
	return cmd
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
	var shards []string
	switch dir := filepath.Dir(path); f.Kind {
	case "dictionary":
		err = closed(spell.Open([]string{path}, spell.Options{}))
	case "text index":
		_, _, err = corpus.Coverage(dir)
	case "sketch":
		_, err = estimate.Open(path)
	case "panel":
		err = closed(genotype.Open(path, genotype.ReadOptions{}))
	case "dna index":
		err = closed(dna.OpenIndex(dir))
	case "dna shard": // opened with its index
	case "text shard":
		err = f.Decode(indexdir.TextShard, func(container.Codec) {})
	default:
		err = decode.Blame(path, fmt.Errorf("%w: its kind is %q", container.ErrTooNew, f.Kind))
	}
	if err == nil && strings.HasSuffix(f.Kind, " index") {
		err = f.Decode(f.Format, func(c container.Codec) { indexdir.Shards(c, &shards) })
	}
	if err == nil {
		err = visit(f)
	}
	for i := 0; err == nil && i < len(shards); i++ {
		err = eachSavedFile(filepath.Join(filepath.Dir(path), shards[i]), visit)
	}
	return err
}

func closed[C io.Closer](opened C, err error) error {
	if err != nil {
		return err
	}
	return opened.Close()
}
