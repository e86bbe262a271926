package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/suffixtree"
)

func (a *app) treeCommands() []*cobra.Command {
	return []*cobra.Command{a.draw(), a.predict()}
}

func (a *app) draw() *cobra.Command {
	var kind string
	cmd, flags := command("draw [--tree affix|suffix] TEXT...",
		"Draw the affix or suffix tree of a short text as Graphviz DOT",
		"  approx draw ababc | dot -Tsvg >tree.svg\n  approx draw --tree suffix banana bandana", 1, cli.Huge,
		func(_ *cobra.Command, args []string) error {
			if kind == "suffix" {
				return a.drawSuffixTree(args)
			}
			return a.drawAffixTree(args)
		})
	cli.Choice(flags, &kind, "tree", "draw the tree of this `KIND`: affix (the default) or suffix",
		cli.Named("affix", "suffix"))
	return cmd
}

func (a *app) drawAffixTree(texts []string) error {
	if len(texts) > 1 {
		return errors.New("an affix tree has one text; --tree suffix takes several")
	}
	var tree affix.Tree
	err := tree.Append([]byte(texts[0])...)
	if err != nil {
		return err
	}
	return tree.WriteDOT(a.Out)
}

func (a *app) drawSuffixTree(texts []string) error {
	var tree suffixtree.Tree
	for _, text := range texts {
		err := tree.Add([]byte(text))
		if err != nil {
			return err
		}
	}
	return tree.WriteDOT(a.Out)
}
