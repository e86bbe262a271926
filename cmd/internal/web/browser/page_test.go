package browser

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"
)

func notes() map[string]string {
	return map[string]string{
		"notes/a.txt":     "the harbor\nnothing\n\tHarbour dues\n",
		"notes/log/b.md":  "Öl 🛢 harbaur\nharbourmaster\nthe old light\nhouse keeper\n",
		"notes/log/c.txt": "a hrabour\n",
	}
}

const lines = ".hit code"

func TestResultsComeAsYouType(t *testing.T) {
	s := serve(t, notes(), "notes")
	s.visit("")
	s.counts("#welcome", 1)
	s.press("harbour")
	s.shows(lines, "the harbor", "Harbour dues", "Öl 🛢 harbaur", "harbourmaster")
	s.counts("#welcome", 0)
	s.shows(".file h2", "a.txt", "log/b.md")
	s.shows(".hit .number", "1", "3", "1", "2")
	s.shows(".hit mark", "harbo", "r", "Harbour", "harb", "a", "ur", "harbour")
	s.shows(".hit mark.wrong", "a")
	s.shows(".hit mark.missing", "r")
	s.shows("#summary b", "4 results in 2 files")
	s.press("mas")
	s.shows(lines, "harbourmaster")
	s.expect("location.search", "?q=harbourmas")
	s.press(strings.Repeat(kb.Backspace, 10))
	s.counts("#welcome", 1)
	s.counts(lines, 0)

	const foreign = `performance.getEntriesByType("resource").filter((r) => !r.name.startsWith(location.origin))`
	s.expect(foreign, "")
}

func TestEachControl(t *testing.T) {
	s := serve(t, notes(), "notes")
	s.visit("q=harbour")
	s.counts(lines, 4)
	s.press(kb.ArrowUp, chromedp.ModifierAlt)
	s.counts(lines, 5)
	s.click("[name=closest]")
	s.shows(".tier", "Exact", "1 error", "2 errors")
	s.shows(lines, "Harbour dues", "harbourmaster", "the harbor", "Öl 🛢 harbaur", "a hrabour")
	s.do(chromedp.Focus(chromedp.CSS("[name=k]")))
	s.press("0")
	s.shows(lines, "Harbour dues", "harbourmaster")
	s.click("[name=word]")
	s.shows(lines, "Harbour dues")
	s.click("[name=case]")
	s.counts(".empty", 1)
	s.expect("location.search", "?q=harbour&k=0&case=1&word=1&closest=1")

	s.visit("q=harb[ao]ur\\b&k=0")
	s.counts(".empty", 1)
	s.click("[name=regex]")
	s.shows(lines, "Harbour dues", "Öl 🛢 harbaur")

	s.visit("q=lighthouse+keeper")
	s.counts(".empty", 1)
	s.click("[name=multiline]")
	s.shows(lines, "the old light", "house keeper")
	s.shows(".hit .number", "3", "4")

	for typed, files := range map[string][]string{
		"*.txt":      {"a.txt", "log/c.txt"},
		"log":        {"log/b.md", "log/c.txt"},
		"!*.md log/": {"log/c.txt"},
		"!log":       {"a.txt"},
	} {
		s.visit("q=harbour&k=2")
		s.click("[name=glob]")
		s.press(typed)
		s.shows(".file h2", files...)
	}
}

func TestKeyboardAndFileView(t *testing.T) {
	s := serve(t, notes(), "notes")
	s.visit("q=harbour")
	s.counts(lines, 4)
	s.press(kb.ArrowDown + kb.ArrowDown + kb.ArrowDown + kb.ArrowUp)
	s.shows("[aria-current] code", "Harbour dues")
	s.counts("#viewer", 0)
	s.press(kb.Enter)
	s.shows("#viewer code", "the harbor", "nothing", "\tHarbour dues")
	s.shows("#viewer .current mark", "Harbour")
	s.press(kb.ArrowDown)
	s.shows("#viewer h2", "log/b.md")
	s.shows("#viewer .current code", "Öl 🛢 harbaur")
	s.expect("location.search", "?q=harbour&file=notes/log/b.md&line=1")
	s.press(kb.Escape)
	s.counts("#viewer", 0)
	s.expect("location.search", "?q=harbour")

	s.click(".hit")
	s.shows("#viewer h2", "a.txt")
	s.press("/")
	s.expect("document.activeElement.id", "q")
	evaluate[bool](s, "history.back(), true")
	s.counts("#viewer", 0)
	evaluate[bool](s, "history.forward(), true")
	s.shows("#viewer .current code", "the harbor")
}

// inView is the expression for whether the current line of the file is on the screen.
const inView = `[...document.querySelectorAll("#viewer .current")].some((row) => {
	const box = row.getBoundingClientRect();
	return box.top > 0 && box.bottom < innerHeight;
})`

func TestSharedLinkOpensALongFileAtItsLine(t *testing.T) {
	var text strings.Builder
	for number := 1; number <= 5000; number++ {
		fmt.Fprintf(&text, "entry %d\r\n", number)
	}
	s := serve(t, map[string]string{"a & b#?.txt": text.String()})
	s.visit("q=entry+3000&k=0&word=1")
	s.click(".hit")
	s.shows("#viewer .current code", "entry 3000")

	s.visit(strings.TrimPrefix(evaluate[string](s, "location.search"), "?"))
	s.shows("#viewer .current mark", "entry 3000")
	s.shows("[aria-current] code", "entry 3000")
	s.expect(`[form.q.value, form.k.value, form.word.checked, form.regex.checked]`, "entry 3000,0,true,false")
	s.expect(inView, "true")
	s.counts("#viewer .row", 800)
	s.click("#viewer-text > button:last-child")
	s.counts("#viewer .row", 1200)
	s.click("#viewer-text > button:first-child")
	s.shows("#viewer .row:first-of-type code", "entry 2200")
	s.click("#viewer .row:first-of-type .number")
	s.expect(`new URLSearchParams(location.search).get("line")`, "2200")
}

func TestFilesStayText(t *testing.T) {
	const markup = `<img src=x onerror="document.title='ran'"><script>document.title='ran'</script> harbour &amp;`
	const name = `<b onclick="x">&lt;.html`
	s := serve(t, map[string]string{name: markup + "\n", "latin1": "caf\xe9 \xe9\xe9 harbaur\n"})
	s.visit("q=harbour")
	s.shows(lines, markup, "caf\uFFFD \uFFFD\uFFFD harbaur")
	s.shows(".hit mark.wrong", "a")
	s.shows(".file h2", name, "latin1")
	s.click(".hit")
	s.shows("#viewer code", markup)
	s.shows("#viewer h2", name)
	s.expect(`document.querySelectorAll("main img, main script, main [onclick]").length`, "0")
	s.expect("document.title", "harbour · approx")

	s.visit("q=%3Cimg+src%3Dy%3E+lighthouse")
	s.shows(".empty q", "<img src=y> lighthouse")
}

func TestEmptyErrorAndCutStates(t *testing.T) {
	files := notes()
	files["notes/many"] = strings.Repeat("quayside\n", 250)
	files["words"] = "lighthouse\n"
	s := serve(t, files, "-d", "words", "notes")

	s.visit("q=hrabuor")
	s.shows(".empty h1", "Nothing found")
	s.shows(".empty .actions:not(#suggestions) button", "Allow 2 errors")
	s.click(".empty button")
	s.says(lines, "a hrabour")
	s.visit("q=lihgthose")
	s.click("#suggestions button")
	s.expect("form.q.value", "lighthouse")

	s.visit("q=quayside")
	s.counts(lines, 200)
	s.shows("#summary .cut", "cut short")
	s.click("#cut button")
	s.counts(lines, 250)
	s.counts("#cut, #summary .cut", 0)

	s.visit("q=(harbour&regex=1")
	s.says(".error", "missing closing )")
	s.visit("file=words")
	s.says("#viewer .error", "no such file is served")

	s.visit("q=harbour")
	s.counts(lines, 4)
	require.NoError(t, s.server.Process.Kill())
	s.says("#status", "does not answer")
	s.press("s")
	s.shows(".error h1", "The server does not answer")
	s.counts(lines, 0)
}

func TestChangesShowWithoutTyping(t *testing.T) {
	s := serve(t, notes(), "notes")
	s.visit("q=harbour&file=notes/a.txt&line=1")
	s.counts(lines, 4)
	s.says("#status", "3 files · watching for changes")
	s.write("notes/a.txt", "a new harbor\n")
	s.shows(lines, "a new harbor", "Öl 🛢 harbaur", "harbourmaster")
	s.shows("#viewer code", "a new harbor")
	s.shows("#viewer mark", "harbo", "r")

	s = serve(t, notes(), "--no-watch")
	s.visit("")
	s.says("#status", "checking every file at each search")
}

func TestPageAsksForTheToken(t *testing.T) {
	files := notes()
	files["token"] = "secret\n"
	s := serve(t, files, "--token-file", "token", "notes")
	s.visit("q=harbour")
	s.counts("#unlock", 1)
	s.press("wrong" + kb.Enter)
	s.says("#unlock", "not accepted")
	s.press("secret" + kb.Enter)
	s.counts(lines, 4)
	s.counts("#unlock", 0)
	s.expect("location.search", "?q=harbour")
	s.visit("q=harbourmaster")
	s.counts(lines, 1)
}

func TestLightAndDark(t *testing.T) {
	const isDark = `Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)) < 128`
	s := serve(t, notes())
	s.prefer("light")
	s.visit("")
	s.expect(isDark, "false")
	s.prefer("dark")
	s.expect(isDark, "true")
	s.click("#theme")
	s.expect(isDark, "false")
	s.visit("q=harbour")
	s.expect(isDark, "false")
}

func TestNarrowScreen(t *testing.T) {
	const scrollsSideways = `[...document.querySelectorAll("html, #list, #viewer-text")]
		.some((e) => e.scrollWidth > e.clientWidth)`
	long := strings.Repeat("x", 5000) + "harbour" + strings.Repeat("y", 5000)
	s := serve(t, map[string]string{strings.Repeat("folder", 30) + "/file": long})
	s.do(chromedp.EmulateViewport(360, 640))
	s.visit("q=harbour")
	s.shows(".hit mark", "harbour")
	s.expect(scrollsSideways, "false")
	s.click(".hit")
	s.shows("#viewer mark", "harbour")
	s.counts("#list", 0)
	s.expect(scrollsSideways, "false")
	s.click("#close")
	s.counts("#list", 1)
}

var screenshot = flag.String("screenshot", "", "save the picture for the README in `FILE`")

func TestScreenshot(t *testing.T) {
	if *screenshot == "" {
		t.Skip("-screenshot names no file")
	}
	s := &session{t: t, folder: t.TempDir()}
	for _, folder := range []string{"affix", "editdist", "errortree", "suffixtree"} {
		require.NoError(t, os.CopyFS(filepath.Join(s.folder, folder), os.DirFS(filepath.Join(repository, folder))))
	}
	s.start()
	s.do(chromedp.EmulateViewport(1200, 560))
	s.prefer("light")
	s.visit("q=sufix+link&k=2&closest=1")
	s.expect(`document.querySelector("#status").textContent.endsWith("watching for changes")`, "true")
	s.press(kb.Enter)
	s.counts("#viewer .current", 1)
	s.saveScreenshot(*screenshot)
}
