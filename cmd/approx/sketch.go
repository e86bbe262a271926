package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/approx/approx/estimate"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/memory"
)

const sketchExamples = `  approx sketch -o titles.sketch --budget 64K titles.txt
  approx sketch -o grams.sketch --kind thin --map o2r1 --level 40 grams.txt`

func (a *app) sketch() *cobra.Command {
	var opt estimate.Options
	var input decode.Options
	var output, kind string
	kinds := []string{"cpst", "apx", "pst", "thin"}
	cmd, f := command("sketch -o FILE [--kind KIND] [--threshold L | --budget SIZE] INPUT", "Save a small sketch from which to estimate substring counts",
		sketchExamples, 1, 1, func(cmd *cobra.Command, args []string) error {
			opt.Kind = estimate.Kind(slices.Index(kinds, kind))
			for flag, only := range map[string]estimate.Kind{"depth": estimate.Pruned, "map": estimate.Thin, "level": estimate.Thin, "no-correction": estimate.Thin} {
				if cmd.Flags().Changed(flag) && opt.Kind != only {
					return fmt.Errorf("--%s is for --kind %v", flag, only)
				}
			}
			if err := notAnInput(output, args); err != nil {
				return err
			}
			defer debug.SetGCPercent(debug.SetGCPercent(10)) // the arrays hold no pointers, and set the peak
			text, err := readRows(args[0], input)
			if err != nil {
				return err
			}
			s, err := text.Sketch(opt)
			if err == nil {
				err = s.Save(output)
			}
			if err == nil {
				a.Warn(name, fmt.Sprintf("%s: %s, %s", output, setting(s.Options()), memory.Format(s.Size())))
			}
			return err
		})
	outputFlag(cmd, &output)
	f.Choice(&kind, "kind", "build this `KIND`: cpst (the default), apx, pst or thin", kinds...)
	f.Number(&opt.Threshold, "threshold", "", 1, cli.Huge, "be exact from `L` occurrences up, or for apx within L (default 256)")
	f.Size(&opt.Budget, "budget", "take the most accurate setting that fits in `SIZE`")
	f.Number(&opt.Depth, "depth", "", 1, cli.Huge, "for pst: be exact up to `N` bytes, in place of a threshold")
	f.Func("map", "", "for thin: observe and remove so many characters, as in `o2r1` (default o1r1)", func(s string) error {
		if _, err := fmt.Sscanf(s+"\n", "o%dr%d\n", &opt.Observe, &opt.Remove); err != nil || opt.Remove < 1 || opt.Observe < 1 {
			return errors.New("want a map such as o2r1")
		}
		return nil
	})
	opt.Level = 5
	f.Number(&opt.Level, "level", "", 0, cli.Huge, "for thin: apply the map to the `N` commonest strings (default 5)")
	f.BoolVar(&opt.Uncorrected, "no-correction", false, "for thin: do not divide by the number of strings that the map makes one")
	f.Decoding(&input)
	cmd.MarkFlagsMutuallyExclusive("threshold", "budget", "level")
	cmd.MarkFlagsMutuallyExclusive("threshold", "depth")
	return cmd
}

func setting(opt estimate.Options) string {
	switch {
	case opt.Kind == estimate.Thin:
		return fmt.Sprintf("thin o%dr%d at level %d", opt.Observe, opt.Remove, opt.Level)
	case opt.Depth > 0:
		return fmt.Sprintf("pst to depth %d", opt.Depth)
	}
	return fmt.Sprintf("%v at threshold %d", opt.Kind, opt.Threshold)
}

func readRows(path string, input decode.Options) (*estimate.Text, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > estimate.MaxLength {
		return nil, decode.Blame(path, fmt.Errorf("it has %s, and a sketch is of less than 2 GiB", memory.Format(info.Size())))
	}
	rows, err := input.ReadAll(path, "sketching it", 12)
	if err != nil {
		return nil, err
	}
	text, err := estimate.NewText(rows)
	return text, decode.Blame(path, err)
}
