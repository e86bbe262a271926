package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/approx/approx/cmd/internal/scripttest"
	"github.com/approx/approx/cmd/internal/slurm/slurmtest"
	"github.com/approx/approx/internal/store/storetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, slurmtest.With(map[string]func(){name: main, limited: storetest.Limited(main)}))
}

func TestScripts(t *testing.T) { scripttest.Run(t) }
