package browser

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// Tests wait this long for what should take a moment, since the machine may be busy.
const patience = 3 * time.Minute

const repository = "../../../.."

// All tests share one browser, and one build of the command.
var (
	browser context.Context
	approx  string
)

func TestMain(m *testing.M) {
	if err := run(m); err != nil {
		log.Fatal(err)
	}
}

func run(m *testing.M) error {
	folder, err := os.MkdirTemp("", "approx-browser-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	approx = filepath.Join(folder, "approx")
	build := exec.Command("go", "build", "-C", repository, "-buildvcs=false", "-o", approx, "./cmd/approx")
	output, err := build.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}

	// chromedp finds the browser on PATH, and turns its sandbox off only for root.
	flags := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.WSURLReadTimeout(patience))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), flags...)
	defer stop()
	var closeBrowser context.CancelFunc
	browser, closeBrowser = chromedp.NewContext(allocator)
	defer closeBrowser()
	if err := chromedp.Do(browser); err != nil {
		return fmt.Errorf("starting Chromium: %w", err)
	}
	m.Run()
	return nil
}

// A session is a server on loopback, and a tab with storage of its own.
type session struct {
	t      *testing.T
	folder string
	server *exec.Cmd
	url    string
	tab    context.Context
}

// serve starts a session for some files. The arguments come after those that every server has.
func serve(t *testing.T, files map[string]string, args ...string) *session {
	s := &session{t: t, folder: t.TempDir()}
	for path, text := range files {
		s.write(path, text)
	}
	s.start(args...)
	return s
}

func (s *session) start(args ...string) {
	s.server = exec.CommandContext(s.t.Context(), approx, append([]string{"serve", "--listen=127.0.0.1:0"}, args...)...)
	s.server.Dir = s.folder
	out, err := s.server.StdoutPipe()
	require.NoError(s.t, err)
	require.NoError(s.t, s.server.Start())
	s.t.Cleanup(func() { _ = s.server.Wait() })
	line, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(s.t, err)
	s.url = strings.TrimSpace(line)

	var closeTab context.CancelFunc
	s.tab, closeTab = chromedp.NewContext(browser, chromedp.WithNewBrowserContext())
	s.t.Cleanup(closeTab)
	s.do(chromedp.EmulateViewport(1280, 720))
	s.failOnScriptErrors()
}

// failOnScriptErrors fails the test on an exception, or on anything that the content policy has to block.
func (s *session) failOnScriptErrors() {
	ctx, stop := context.WithCancel(s.tab)
	messages := chromedp.Console(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err == nil && !isExpected(message) {
				s.t.Errorf("the console says: %s (%s)", message.Text, message.URL)
			}
		}
	}()
	s.t.Cleanup(func() {
		stop()
		<-done
	})
}

// isExpected reports whether a message is the browser's advice on forms, or tells of an error of the API or
// of a server that a test has stopped. The page has to deal with those.
func isExpected(message chromedp.ConsoleMessage) bool {
	return strings.Contains(message.URL, "/api/") ||
		strings.Contains(message.Text, "ERR_CONNECTION_") || strings.HasPrefix(message.Text, "[DOM]")
}

func (s *session) write(path, text string) {
	path = filepath.Join(s.folder, path)
	require.NoError(s.t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(s.t, os.WriteFile(path, []byte(text), 0o600))
}

func (s *session) do(steps ...chromedp.Action[chromedp.Void]) {
	s.t.Helper()
	require.NoError(s.t, chromedp.Do(s.tab, steps...))
}

// visit opens the page with a query string, and waits until it has heard from the server.
func (s *session) visit(query string) {
	s.t.Helper()
	s.do(chromedp.Navigate(s.url + "/?" + query))
	s.expect(`document.querySelector("#status").textContent !== ""`, "true")
}

func (s *session) press(keys string, modifiers ...chromedp.Modifier) {
	s.t.Helper()
	s.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// click clicks with the mouse on the first element that a selector finds.
func (s *session) click(selector string) {
	s.t.Helper()
	s.expect(fmt.Sprintf("document.querySelector(%q)?.checkVisibility()", selector), "true")
	middle := evaluate[[2]float64](s, fmt.Sprintf(`{
		const target = document.querySelector(%q);
		target.scrollIntoView({ block: "center" });
		const box = target.getBoundingClientRect();
		[box.x + box.width / 2, box.y + box.height / 2];
	}`, selector))
	s.do(chromedp.MouseClickXY(middle[0], middle[1]))
}

func (s *session) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	_, err := chromedp.Call(s.tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	require.NoError(s.t, err)
}

func evaluate[T any](s *session, script string) T {
	s.t.Helper()
	value, err := chromedp.Run(s.tab, chromedp.Evaluate[T](script))
	require.NoError(s.t, err, script)
	return value
}

// expect waits until an expression, as a string, has some value.
func (s *session) expect(expression, want string) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		got := evaluate[string](s, "String("+expression+")")
		if got == want || time.Now().After(deadline) {
			require.Equal(s.t, want, got, expression)
			return
		}
	}
}

// visible returns the expression for the list of the elements that a selector finds and that are shown.
func visible(selector string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility())", selector)
}

// shows waits until the elements that a selector finds, and that are shown, have just these texts.
func (s *session) shows(selector string, texts ...string) {
	s.t.Helper()
	s.expect(visible(selector)+`.map((e) => e.textContent).join(" | ")`, strings.Join(texts, " | "))
}

func (s *session) counts(selector string, n int) {
	s.t.Helper()
	s.expect(visible(selector)+".length", strconv.Itoa(n))
}

func (s *session) says(selector, words string) {
	s.t.Helper()
	s.expect(fmt.Sprintf("%s.some((e) => e.textContent.includes(%q))", visible(selector), words), "true")
}

func (s *session) saveScreenshot(path string) {
	picture, err := chromedp.Run(s.tab, chromedp.CaptureScreenshot())
	require.NoError(s.t, err)
	require.NoError(s.t, os.WriteFile(path, picture, 0o600))
}
