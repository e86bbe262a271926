package affix_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/editdist"
)

func ExampleTree() {
	var tree affix.Tree
	if err := errors.Join(tree.Append([]byte("bandana")...), tree.Prepend([]byte("banana ")...)); err != nil {
		log.Fatal(err)
	}
	n, _ := tree.Cursor().Right('n')
	an, _ := n.Left('a')
	ana, _ := an.Right('a')
	fmt.Println(ana.Count(), ana.Positions())
	fmt.Println(tree.Search("bondana", 1, editdist.Edit))
	// Output:
	// 3 [1 3 11]
	// [{14 1}] <nil>
}
