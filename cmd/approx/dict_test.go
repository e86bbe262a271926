package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDictionaryNames(t *testing.T) {
	t.Parallel()
	root := t.TempDir()
	for _, name := range []string{"a/en_GB", "b/en_GB", "b/en_US", "b/de_AT", "b/de_DE", "b/nb_NO", "b/nl"} {
		base := filepath.Join(root, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(base), 0o700))
		require.NoError(t, os.WriteFile(base+".dic", nil, 0o600))
		require.NoError(t, os.WriteFile(base+".aff", nil, 0o600))
	}
	s := shelf{filepath.Join(root, "words"), []string{filepath.Join(root, "a"), filepath.Join(root, "b")}, "nl_BE"}
	resolve := func(names ...string) string {
		paths, err := s.resolve(names)
		if err != nil {
			return err.Error()
		}
		return strings.TrimPrefix(filepath.ToSlash(strings.ReplaceAll(strings.Join(paths, " "), root, "")), "/")
	}

	for name, want := range map[string]string{
		"en_GB": "a/en_GB.dic", "en-US": "b/en_US.dic", "en": "b/en_US.dic", "british": "a/en_GB.dic",
		"de": "b/de_DE.dic", "nb": "b/nb_NO.dic", "de_AT,nl": "b/de_AT.dic /b/nl.dic",
		filepath.Join(root, "b", "en_GB"): "b/en_GB.dic",
	} {
		require.Equal(t, want, resolve(name), name)
	}
	require.Regexp(t, "^de_CH: .*apt install hunspell-de-ch", resolve("de_CH"))

	require.Equal(t, "b/nl.dic", resolve(), "the locale's language stands in for its region")
	s.locale = "pl_PL"
	require.Regexp(t, "no Hunspell dictionary for pl_PL.*apt install hunspell-pl", resolve())
	s.locale = "en_US"
	s.folders = nil
	require.Contains(t, resolve(), "apt install wamerican, or hunspell-en-us")
	require.NoError(t, os.WriteFile(s.wordList, nil, 0o600))
	require.Equal(t, "words", resolve())
}
