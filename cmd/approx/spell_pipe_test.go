package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEditorArguments(t *testing.T) {
	t.Parallel()
	root := new(app).root()
	for line, want := range map[string]string{
		"-vv":                              "-vv",
		"-a  -d words -i UTF-8":            "-a -d words -i UTF-8",
		"-l -d list":                       "-l -d list",
		"--lang=de --encoding=cp1252 list": "--lang=de --ispell-i=cp1252 -l",
		"--list -d en":                     "-l -d en",
		"pipe -l en":                       "-a --lang en",
	} {
		got := editorArguments(root, strings.Split(line, " "))
		require.Equal(t, "spell --stand-in "+want, strings.Join(got, " "))
	}
	for _, line := range []string{"", "-v", "--help", "spell list", "--json spell -l", "-j1 count list", "help list"} {
		require.Equal(t, strings.Fields(line), editorArguments(root, strings.Fields(line)))
	}
}

// emacsSession is what a user does: check a text as it is typed, ask about a word, and keep one.
const emacsSession = `(progn
  (setq ispell-program-name "approx")
  (require 'flyspell)
  (defun marked ()
    (mapconcat (lambda (o) (buffer-substring (overlay-start o) (overlay-end o)))
               (sort (overlays-in (point-min) (point-max)) (lambda (a b) (< (overlay-start a) (overlay-start b))))
               " "))
  (defun check (label text)
    (with-temp-buffer
      (insert text)
      (flyspell-mode 1)
      (flyspell-buffer)
      (princ (format "%s: %s\n" label (marked)))))
  (let ((text (with-temp-buffer (insert-file-contents "text") (buffer-string))))
    (check "typed" text)
    (let ((flyspell-large-region 1))
      (check "large" text))
    (with-temp-buffer
      (insert text)
      (goto-char (point-min))
      (cl-letf (((symbol-function 'ispell-command-loop)
                 (lambda (suggestions _guesses word &rest _)
                   (if (equal word "kubelet")
                       (progn (ispell-send-string "*kubelet\n#\n") nil)
                     (car suggestions)))))
        (ispell-buffer))
      (princ (buffer-string)))
    (check "kept" "kubelet zzyzx")))`

func TestEmacs(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("emacs"); err != nil {
		t.Skip("emacs is not installed")
	}
	home := t.TempDir()
	for name, text := range map[string]string{
		// The warning about the unknown directive must not reach Emacs.
		"xx_YY.aff": "SET UTF-8\nWORDCHARS '\nNOVELTY 1\nSFX S Y 1\nSFX S 0 s .\n",
		"xx_YY.dic": "5\ncafé/S\nin\nParis\nżółw\ngarden/S\n",
		"text":      "Cafés in paris, żółw gardns kubelet żołw\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(home, name), []byte(text), 0o600))
	}

	// TestMain has put approx on the path.
	emacs := exec.CommandContext(t.Context(), "emacs", "-Q", "--batch", "-l", "cl-lib", "--eval", emacsSession)
	emacs.Dir = home
	emacs.Env = append(os.Environ(),
		"HOME="+home, "XDG_CACHE_HOME="+home, "DICPATH="+home, "DICTIONARY=xx_YY", "LC_ALL=C.UTF-8")
	var messages strings.Builder
	emacs.Stderr = &messages
	out, err := emacs.Output()
	require.NoError(t, err, messages.String())
	require.Equal(t, `typed: paris gardns kubelet żołw
large: paris gardns kubelet żołw
Cafés in Paris, żółw gardens kubelet żółw
kept: zzyzx
`, string(out), messages.String())

	kept, err := os.ReadFile(filepath.Join(home, ownWordsName))
	require.NoError(t, err)
	require.Equal(t, "kubelet\n", string(kept))
}
