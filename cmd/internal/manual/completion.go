package manual

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
)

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

// choices returns the words that a flag takes, with spaces between them, or "" if it takes any.
func choices(f *pflag.Flag) string { return strings.Join(cli.ChoicesOf(f), " ") }

// Bash passes the word at the cursor as $2, and the one before it as $3.
const bashScript = `_%[1]s() {
  local words=
  case $3 in
%[3]s  esac
  [[ $2 != -* ]] || words=%[2]s
  COMPREPLY=($(compgen -W "$words" -- "$2"))
}
complete -o default -F _%[1]s %[1]s
`

func bashCompletion(name string, flags *pflag.FlagSet) string {
	var names []string
	var cases strings.Builder
	eachFlag(flags, func(f *pflag.Flag, value, _ string) {
		names = append(names, "--"+f.Name)
		if takesValue(f, value) && choices(f) != "" {
			fmt.Fprintf(&cases, "    --%s) words=%s ;;\n", f.Name, quote(choices(f)))
		}
	})
	return fmt.Sprintf(bashScript, name, quote(strings.Join(names, " ")), &cases)
}

func zshCompletion(name string, flags *pflag.FlagSet) string {
	escapes := strings.NewReplacer("]", `\]`, ":", `\:`)
	lines := []string{"#compdef " + name + "\n_arguments"}
	eachFlag(flags, func(f *pflag.Flag, value, usage string) {
		spec := "[" + escapes.Replace(usage) + "]"
		if takesValue(f, value) {
			action := "_files"
			if choices(f) != "" {
				action = "(" + choices(f) + ")"
			}
			spec = "=" + spec + ":" + value + ":" + action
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
			if choices(f) != "" {
				b.WriteString(" -f -a " + quote(choices(f)))
			}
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
