package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/approx/approx/cmd/internal/scripttest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){name: main, doomed: mainUntilKilled})
}

func TestScripts(t *testing.T) { scripttest.Run(t) }
