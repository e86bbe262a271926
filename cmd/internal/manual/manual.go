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
	Text  string // shown as it is laid out
	Flags *pflag.FlagSet
}

var roffEscapes = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n.", "\n\\&.")

func roff(text string) string { return roffEscapes.Replace("\n" + text)[1:] }

// Page returns a manual page in roff.
func Page(name, summary, version string, sections ...Section) string {
	var b strings.Builder
	fmt.Fprintf(&b, ".TH %s 1 \"\" \"%s\" \"User Commands\"\n", strings.ToUpper(name), roff(version))
	fmt.Fprintf(&b, ".SH NAME\n%s \\- %s\n", name, roff(summary))
	for _, s := range sections {
		fmt.Fprintf(&b, ".SH \"%s\"\n", roff(strings.ToUpper(s.Title)))
		if s.Text != "" {
			fmt.Fprintf(&b, ".nf\n%s\n.fi\n", roff(strings.TrimSpace(s.Text)))
		}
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
	if flags == nil {
		return
	}
	flags.VisitAll(func(f *pflag.Flag) {
		if value, usage := pflag.UnquoteUsage(f); !f.Hidden {
			visit(f, value, usage)
		}
	})
}

// Completion returns the script with which bash, zsh or fish completes a command that takes flags and paths.
func Completion(shell, name string, flags *pflag.FlagSet) string {
	switch shell {
	case "zsh":
		return zshCompletion(name, flags)
	case "fish":
		return fishCompletion(name, flags)
	}
	return bashCompletion(name, flags)
}

func takesValue(f *pflag.Flag, value string) bool { return value != "" && f.NoOptDefVal == "" }

func bashCompletion(name string, flags *pflag.FlagSet) string {
	const script = `_%[1]s() { [[ $2 != -* ]] || COMPREPLY=($(compgen -W %[2]s -- "$2")); }
complete -o default -F _%[1]s %[1]s
`
	var words []string
	eachFlag(flags, func(f *pflag.Flag, _, _ string) { words = append(words, "--"+f.Name) })
	return fmt.Sprintf(script, name, quote(strings.Join(words, " ")))
}

func zshCompletion(name string, flags *pflag.FlagSet) string {
	escapes := strings.NewReplacer("]", `\]`, ":", `\:`)
	lines := []string{"#compdef " + name + "\n_arguments"}
	eachFlag(flags, func(f *pflag.Flag, value, usage string) {
		spec := "[" + escapes.Replace(usage) + "]"
		if takesValue(f, value) {
			spec = "=" + spec + ":" + value + ":_files"
		}
		lines = append(lines, quote("*--"+f.Name+spec))
	})
	lines = append(lines, "'*:path:_files'\n")
	return strings.Join(lines, " \\\n  ")
}

func fishCompletion(name string, flags *pflag.FlagSet) string {
	var b strings.Builder
	eachFlag(flags, func(f *pflag.Flag, value, usage string) {
		fmt.Fprintf(&b, "complete -c %s -l %s -d %s", name, f.Name, quote(usage))
		if takesValue(f, value) {
			b.WriteString(" -r")
		}
		if f.Shorthand != "" {
			b.WriteString(" -s " + f.Shorthand)
		}
		b.WriteString("\n")
	})
	return b.String()
}

// quote makes one word of s in all three shells.
func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'"'"'`) + "'" }
