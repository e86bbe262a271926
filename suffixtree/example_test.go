package suffixtree_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/approx/approx/suffixtree"
)

func Example() {
	tree, err := suffixtree.New([]byte("banana"), []byte("cherry"), []byte("bandana"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Count([]byte("ana")), slices.Sorted(tree.Documents([]byte("ana"))))
	fmt.Println(tree.MatchingStatistics([]byte("herb")))
	// Output:
	// 3 [0 2]
	// [3 2 1 1]
}
