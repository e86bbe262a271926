package markup

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// In these samples all prose is "yes", and no other word is prose. A sample's name is its language.
var samples = map[string][]string{
	"markdown": {
		"# yes\n\nyes `no` *yes* ``no ` no`` [yes](no/no \"no\") ![yes](no) <http://no> `no`no **no**no\n",
		"yes\n\n```no\nno\n```\n\n    no\n\n- yes\n  ~~~\n  no\n  ~~~\n> yes\n",
		"---\nno: no\n---\nyes [no] [no][] [yes][no] [^no]\n\n[no]: no \"no\"\n",
		"--- \nno: no\n--- \nyes\n",
		"<div no=\"no\">\nyes <!-- no -->\n</div>\n\nyes <code>no</code> <kbd>no</kbd>&nbsp;yes 1<2 yes\n",
		"yes $no$ $5 yes $6\n\n$$\nno no\n$$\n\n{{ no }} {% no %} \\*yes\\*\n\n|yes|yes|\n",
	},
	"html": {
		`<!DOCTYPE no><title>yes</title><div class="no" title='yes'>yes<br>yes<img alt="yes" src=no></div>`,
		"<style>no{}</style><script>no<no</script><pre><code>no</code> no</pre>yes<!-- no --><td>yes</td><td>yes",
		"no&eacute;no yes&nbsp;yes &amp; no&rsquo;no &lt;no&gt; <b><i>no</i></b>no <noscript><p>yes</p></noscript><no",
	},
	"rst": {
		"yes\n===\n\nyes ``no no`` :no:`no\nno` `no <no>`_ |no| no_ *yes*::\n\n  no\n\n  no\n\nyes\n",
		".. _no:\n.. no no\n   no\n\n.. code-block:: no\n\n   no\n\n.. note:: yes\n   yes\n\n.. [no] yes\n",
		".. function:: no(no)\n   :no: no\n\n   yes\n\n   :no no: yes\n\n>>> no\nno\n\n- yes::\n\n    no\n\n  yes\n",
	},
	"tex": {
		`\documentclass[no]{no} \section{yes} yes~\cite[no]{no, no} $no \$ no$ \(no\) \[no\] $$no$$ \% yes % no`,
		`\begin{itemize}\item yes\end{itemize} \begin{align*} no \end{align*} \verb|no| \href{no}{yes yes}`,
		`no\"no no{\"i}no no\c{c}no no\-no \def\no#1{no no} \no{no} \no{no=no, no} yes\footnote{yes}\\yes \`,
		"\\verb§no§ yes \\verb|no\nyes $no\n \nyes \\no[yes\n\nyes] \\no{no{\\}}no} \\no{yes yes",
	},
	"x.c": {
		"#include \"no\"\nint no = '\"'; /* yes\n * yes noNo `no` */",
		"no(\"yes\\nyes\\t%no \\\"yes\\\" no\\xe9\"); // yes",
		"// no(no);\nno('\\'', \"yes \\\nyes\", no, '\\\"', no, \"\");",
	},
	"x.go": {"import (\n\t\"no/no\"\n)\n//go:no no\n// yes\n//\tno no\nvar no = `no \" no` + \"yes // yes\""},
	"x.py": {"#!no\nno('yes {no} %(no)s <no no=no>yes</no>') # yes",
		"\"\"\"yes \"yes\"\n\n>>> no\nno\n\nyes\"\"\"\nno // no"},
	"x.js": {"no(/\"/, no, \"yes\", `yes ${no}`, no / 2, 'yes') // yes"},
	"x.sh": {"no \"yes $no $(no no)\" $#no \\\" no # yes\nno'no\nno"},
	"x.rs": {"fn no<'no>(no: &'no no) {} /// yes"},
	"":     {"#include <no>\nno # yes\nno // yes"},
}

func read(language string, source []byte) *Prose {
	readers := map[string]func([]byte) *Prose{"markdown": Markdown, "html": HTML, "rst": RST, "tex": TeX}
	if reader, ok := readers[language]; ok {
		return reader(source)
	}
	code, _ := LanguageOf(language, source)
	return Code(source, code)
}

var word = regexp.MustCompile(`\b[a-zA-Z]{2,}\b`)

func TestOnlyProseIsLeft(t *testing.T) {
	for language, sources := range samples {
		for _, source := range sources {
			for _, lineEnd := range []string{"\n", "\r\n"} {
				prose := read(language, []byte(strings.ReplaceAll(source, "\n", lineEnd)))
				got := strings.Join(word.FindAllString(string(prose.Text), -1), " ") + " "
				want := strings.Repeat("yes ", strings.Count(source, "yes"))
				require.Equal(t, want, got, "%s: %q", language, prose.Text)
			}
		}
	}
}

// A document that is being written has all sorts of things left open.
func TestUnfinishedSourcesKeepTheirOffsets(t *testing.T) {
	random := oracle.NewSource(1)
	for language, sources := range samples {
		all := strings.Join(sources, "\n")
		for range oracle.Scale(300, 20000) {
			var source []byte
			for range 1 + random.IntN(4) {
				from := random.IntN(len(all))
				source = append(source, all[from:min(from+random.IntN(30), len(all))]...)
			}
			requireSameOffsets(t, language, source)
		}
	}
}

// Together these would take minutes if every opening were followed to the end.
func TestWhatIsLeftOpenTakesLinearTime(t *testing.T) {
	const times = 50_000
	for _, c := range []struct{ language, start, opening, closing string }{
		{"tex", "", `\no{ `, ""},
		{"tex", "", `\no{ `, "}"},
		{"tex", "", `\no[ `, ""},
		{"tex", "", `\no[ ] `, ""},
		{"html", "", "<code>", "</pre>"},
		{"html", "<no ", `""`, ">"},
		{"rst", "", ":`no`", ""},
		{"x.c", "", "\"\" \\\n", ""},
		{"x.py", `"`, "%(", `" `},
	} {
		source := "/* # yes\n\n */" + c.start + strings.Repeat(c.opening, times) + strings.Repeat(c.closing, times)
		prose := read(c.language, []byte(source))
		require.Equal(t, []string{"yes"}, word.FindAllString(string(prose.Text), -1), c)
	}
}

func requireSameOffsets(t *testing.T, language string, source []byte) {
	before := string(source)
	prose := read(language, source)
	require.Equal(t, before, string(source))
	require.Len(t, prose.Text, len(source))
	for i, b := range prose.Text {
		overwritten := (b == ' ' || b == '_') && !isLineEnd(source[i])
		if b != source[i] && !overwritten {
			t.Fatalf("%s: %q became %q", language, source, prose.Text)
		}
	}
}

func FuzzReaders(f *testing.F) {
	for _, sources := range samples {
		f.Add([]byte(strings.Join(sources, "\n")))
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		for language := range samples {
			requireSameOffsets(t, language, source)
		}
	})
}

func TestTitlesAndTablesAreRigid(t *testing.T) {
	source := "rigid\n=====\n\nfree\n\n===== =\nrigid 1\n===== =\nrigid 2\n===== =\n\nfree\n\n+-------+\n| rigid |\n"
	prose := RST([]byte(source))
	for _, place := range word.FindAllStringIndex(source, -1) {
		require.Equal(t, source[place[0]:place[1]] == "rigid", prose.IsRigid(place[0]), place)
	}
}
