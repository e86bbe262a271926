package main

import (
	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/share"
)

// clusterFlags are those of a command whose work can be spread over machines.
type clusterFlags struct {
	part  share.Part
	merge bool
}

func (c *clusterFlags) declare(cmd *cobra.Command, f cli.Flags, mergeUsage string) {
	f.Var(&c.part, "part", "do only share `I/N` of the work, with I from 1")
	f.BoolVar(&c.merge, "merge", false, mergeUsage)
	cmd.MarkFlagsMutuallyExclusive("part", "merge")
}
