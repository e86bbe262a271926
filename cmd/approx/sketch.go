package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/estimate"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

const sketchExamples = `  approx sketch -o titles.sketch --budget 64K titles.txt
  approx sketch -o grams.sketch --kind thin --map o2r1 --level 40 grams.txt`

// kindOfFlag has the flags that only one kind of sketch takes.
var kindOfFlag = map[string]estimate.Kind{
	"depth":         estimate.Pruned,
	"map":           estimate.Thin,
	"level":         estimate.Thin,
	"no-correction": estimate.Thin,
}

// sketcher holds the flags of approx sketch.
type sketcher struct {
	*app
	opt      estimate.Options
	output   string
	encoding string
}

func (a *app) sketch() *cobra.Command {
	s := &sketcher{app: a, opt: estimate.Options{Level: 5}}
	cmd, f := command("sketch -o FILE [--kind KIND] [--threshold L | --budget SIZE] INPUT",
		"Save a small sketch from which to estimate substring counts", sketchExamples, 1, 1, s.run)
	outputFlag(cmd, &s.output)
	cli.Choice(f, &s.opt.Kind, "kind", "build this `KIND`: cpst (the default), apx, pst or thin",
		cli.Named(estimate.Compact, estimate.Uniform, estimate.Pruned, estimate.Thin))
	f.Number(&s.opt.Threshold, "threshold", "", 1, cli.Huge,
		"be exact from `L` occurrences up, or for apx within L (default 256)")
	f.Size(&s.opt.Budget, "budget", "take the most accurate setting that fits in `SIZE`")
	f.Number(&s.opt.Depth, "depth", "", 1, cli.Huge, "for pst: be exact up to `N` bytes, in place of a threshold")
	f.Func("map", "", "for thin: observe and remove so many letters, as in `o2r1` (default o1r1)", s.parseMap)
	f.Number(&s.opt.Level, "level", "", 0, cli.Huge,
		"for thin: apply the map to the `N` commonest strings of letters (default 5)")
	f.BoolVar(&s.opt.Uncorrected, "no-correction", false,
		"for thin: count all strings that the map makes one, not just the commonest")
	f.Encoding(&s.encoding)
	cmd.MarkFlagsMutuallyExclusive("threshold", "budget", "level")
	cmd.MarkFlagsMutuallyExclusive("threshold", "depth")
	return cmd
}

func (s *sketcher) parseMap(value string) error {
	_, err := fmt.Sscanf(value+"\n", "o%dr%d\n", &s.opt.Observe, &s.opt.Remove)
	if err != nil || s.opt.Remove < 1 || s.opt.Observe < 1 {
		return errors.New("want a map such as o2r1")
	}
	return nil
}

func (s *sketcher) run(cmd *cobra.Command, args []string) error {
	for _, flag := range slices.Sorted(maps.Keys(kindOfFlag)) {
		if cmd.Flags().Changed(flag) && s.opt.Kind != kindOfFlag[flag] {
			return fmt.Errorf("--%s is for --kind %v", flag, kindOfFlag[flag])
		}
	}
	err := notAnInput(s.output, args)
	if err != nil {
		return err
	}
	usual := debug.SetGCPercent(10) // the arrays hold no pointers, and set the peak
	defer debug.SetGCPercent(usual)
	text, err := s.readRows(args[0], s.encoding)
	if err != nil {
		return err
	}
	sketch, err := text.Sketch(s.opt)
	if err != nil {
		return err
	}
	err = sketch.Save(s.output)
	if err != nil {
		return err
	}
	s.Warn(name, fmt.Sprintf("%s: %s, %s", s.output, setting(sketch.Options()), memory.Format(sketch.Size())))
	return nil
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

func (a *app) readRows(path, encoding string) (*estimate.Text, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > estimate.MaxLength {
		size := memory.Format(info.Size())
		return nil, decode.Blame(path, fmt.Errorf("it has %s, and a sketch is of less than 2 GiB", size))
	}
	rows, err := decode.Options{Encoding: encoding}.ReadAll(path, "sketching it", 12)
	if err != nil {
		return nil, err
	}
	rows, _ = chars.Composed.Apply(decode.MendLineEnds(rows))
	a.warnIfMisread(path, rows)
	text, err := estimate.NewText(rows)
	return text, decode.Blame(path, err)
}
