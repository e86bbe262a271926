package weaktrie_test

import (
	"encoding/binary"
	"fmt"
	"log"

	"github.com/approx/approx/weaktrie"
)

func Example() {
	words := []string{"sell", "bull", "bear", "stop", "bell", "stock"}
	eightBytes := func(i, pos int) uint64 {
		return binary.BigEndian.Uint64(append([]byte(words[i][pos:]), make([]byte, 8)...))
	}
	trie, leaves, err := weaktrie.New(weaktrie.Strings{Len: len(words), Word: eightBytes}, 2)
	if err != nil {
		log.Fatal(err)
	}
	n, _ := trie.Find([]byte("be"))
	for _, leaf := range leaves[n.From:n.To] {
		fmt.Println(words[leaf.String])
	}
	// Output:
	// bear
	// bell
}
