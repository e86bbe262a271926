// Command approxgrep prints the lines that hold a pattern with up to k errors.
package main

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/manual"
	_ "github.com/approx/approx/internal/machine/memory/quickstart"
)

const name = "approxgrep"

func main() {
	// The live heap is a few buffers, so by default a walk would collect dozens of times.
	debug.SetGCPercent(300)
	os.Exit(run(context.Background(), os.Args[1:], cli.Standard()))
}

func run(ctx context.Context, args []string, std cli.Streams) int {
	s, f := newFlags()
	paths, err := s.parse(f, args)
	status := cli.Success
	switch {
	case err != nil:
	case s.help:
		_, err = fmt.Fprint(std.Out, usage, s.flagHelp())
	case s.generate == "man":
		_, err = fmt.Fprint(std.Out, s.manualPage())
	case s.generate != "":
		_, err = fmt.Fprint(std.Out, manual.Completion(s.generate, name, f.FlagSet))
	case s.version:
		_, err = fmt.Fprintln(std.Out, cli.Version(name))
	case s.listTypes:
		_, err = fmt.Fprint(std.Out, typeList())
	case s.listFiles:
		status, err = s.printFiles(ctx, paths, std)
	default:
		status, err = s.grep(ctx, paths, std)
	}
	if err != nil {
		return std.Fail(name, err)
	}
	return status
}

func (s *settings) flagHelp() (help string) {
	for _, group := range s.groups {
		help += "\n" + group.Title + ":\n" + group.Flags.FlagUsages()
	}
	return help
}

const environment = `  NO_COLOR    turns colour off, unless --color=always is given
  GOMEMLIMIT  the most memory that there is, such as 2GiB`

func (s *settings) manualPage() string {
	sections := append([]manual.Section{{Title: "Description", Text: usage}}, s.groups...)
	sections = append(sections, manual.Section{Title: "Environment", Text: environment}, manual.SeeAlso("approx"))
	return manual.Page(name, "print the lines that nearly hold a pattern", cli.Version(name), sections...)
}
