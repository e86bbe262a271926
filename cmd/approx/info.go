package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/internal/container"
	"github.com/approx/approx/internal/decode"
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
					if field.Section {
						field.Name = strings.TrimPrefix(field.Name+".bytes", ".")
					}
					if _, seen := totals[field.Name]; !seen {
						names = append(names, field.Name)
					} else if !field.Section {
						continue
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
	f, err := container.Inspect(path)
	if err != nil {
		return err
	}
	defer f.Close()
	var opened io.Closer
	switch f.Kind {
	case "dictionary":
		opened, err = spell.Open([]string{path}, spell.Options{})
	default:
		err = decode.Blame(path, fmt.Errorf("%w: its kind is %q", container.ErrTooNew, f.Kind))
	}
	if err != nil {
		return err
	}
	defer opened.Close()
	return visit(f)
}
