// Package manual writes manual pages and shell completions from a command's table of flags.
package manual

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// A Section is a command, one of its subcommands, or a group of its flags.
type Section struct {
	Title string
	Text  string // paragraphs; one that has an indented line is shown as it is laid out
	Flags *pflag.FlagSet
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n.", "\n\\&.")

func roff(text string) string { return roffEscapes.Replace("\n" + text)[1:] }

// SeeAlso is the last section of a page. It names the other command.
func SeeAlso(other string) Section {
	const docs = "The docs folder has a page for each job. The .deb puts it in /usr/share/doc/approxgrep."
	return Section{Title: "See also", Text: other + "(1)\n\n" + docs}
}

// Page returns a manual page in roff.
func Page(name, summary, version string, sections ...Section) string {
	var b strings.Builder
	fmt.Fprintf(&b, ".TH %s 1 \"\" \"%s\" \"User Commands\"\n", strings.ToUpper(name), roff(version))
	fmt.Fprintf(&b, ".nh\n.ad l\n.SH NAME\n%s \\- %s\n", name, roff(summary))
	for _, s := range sections {
		fmt.Fprintf(&b, ".SH \"%s\"\n", roff(strings.ToUpper(s.Title)))
		writeParagraphs(&b, s.Text)
		eachFlag(s.Flags, func(f *pflag.Flag, value, usage string) {
			names := "--" + f.Name
			if f.Shorthand != "" {
				names = "-" + f.Shorthand + ", " + names
			}
			fmt.Fprintf(&b, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(names), roff(value), roff(usage))
		})
	}
	return b.String()
}

func writeParagraphs(b *strings.Builder, text string) {
	for paragraph := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n\n") {
		laidOut := strings.Contains("\n"+paragraph, "\n ")
		switch {
		case laidOut:
			fmt.Fprintf(b, ".PP\n.nf\n%s\n.fi\n", roff(paragraph))
		case paragraph != "":
			fmt.Fprintf(b, ".PP\n%s\n", roff(paragraph))
		}
	}
}

func eachFlag(flags *pflag.FlagSet, visit func(f *pflag.Flag, value, usage string)) {
	if flags == nil {
		return
	}
	flags.VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			value, usage := pflag.UnquoteUsage(f)
			visit(f, value, usage)
		}
	})
}
