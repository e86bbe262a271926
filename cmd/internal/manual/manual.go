// Package manual writes manual pages and shell completions from a command's table of flags.
package manual

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// A Section is a command, or one of its subcommands.
type Section struct {
	Title string
	Text  string // shown as it is laid out
	Flags *pflag.FlagSet
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n.", "\n\\&.")

func roff(text string) string { return roffEscapes.Replace("\n" + text)[1:] }

// Page returns a manual page in roff.
func Page(name, summary, version string, sections ...Section) string {
	var b strings.Builder
	fmt.Fprintf(&b, ".TH %s 1 \"\" \"%s\" \"User Commands\"\n.SH NAME\n%s \\- %s\n", strings.ToUpper(name), roff(version), name, roff(summary))
	for _, s := range sections {
		fmt.Fprintf(&b, ".SH \"%s\"\n.nf\n%s\n.fi\n", roff(strings.ToUpper(s.Title)), roff(strings.TrimSpace(s.Text)))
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

func eachFlag(flags *pflag.FlagSet, visit func(f *pflag.Flag, value, usage string)) {
	flags.VisitAll(func(f *pflag.Flag) {
		if value, usage := pflag.UnquoteUsage(f); !f.Hidden {
			visit(f, value, usage)
		}
	})
}

// Completion returns the script with which bash, zsh or fish completes a command that takes flags and paths.
func Completion(shell, name string, flags *pflag.FlagSet) string {
	var lines []string
	eachFlag(flags, func(f *pflag.Flag, value, usage string) {
		line, takesValue := "--"+f.Name, value != "" && f.NoOptDefVal == ""
		switch shell {
		case "zsh":
			if usage = "[" + strings.NewReplacer("]", `\]`, ":", `\:`).Replace(usage) + "]"; takesValue {
				usage = "=" + usage + ":" + value + ":_files"
			}
			line = quote("*" + line + usage)
		case "fish":
			if line = fmt.Sprintf("complete -c %s -l %s -d %s", name, f.Name, quote(usage)); takesValue {
				line += " -r"
			}
			if f.Shorthand != "" {
				line += " -s " + f.Shorthand
			}
		}
		lines = append(lines, line)
	})
	switch shell {
	case "zsh":
		return fmt.Sprintf("#compdef %s\n_arguments \\\n  %s \\\n  '*:path:_files'\n", name, strings.Join(lines, " \\\n  "))
	case "fish":
		return strings.Join(lines, "\n") + "\n"
	}
	return fmt.Sprintf("_%[1]s() { [[ $2 != -* ]] || COMPREPLY=($(compgen -W %[2]s -- \"$2\")); }\ncomplete -o default -F _%[1]s %[1]s\n",
		name, quote(strings.Join(lines, " ")))
}

// quote makes one word of s in all three shells.
func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'"'"'`) + "'" }
