package doccount_test

import (
	"bytes"
	"fmt"
	"log"
	"slices"

	"github.com/approx/approx/doccount"
)

// Each line of a log is a document. The index tells how many lines hold a string, and which.
func Example() {
	lines := bytes.Split([]byte(`disk sda: read failed, retry failed
user ada logged in
disk sdb: write failed
user alan logged in`), []byte("\n"))
	index, err := doccount.New(slices.Values(lines), doccount.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range []string{"failed", "logged in", "reboot"} {
		occurrences, documents := index.Count([]byte(term))
		fmt.Printf("%s: %d times in %d lines %v\n", term, occurrences, documents, index.Documents([]byte(term)))
	}
	// Output:
	// failed: 3 times in 2 lines [0 2]
	// logged in: 2 times in 2 lines [1 3]
	// reboot: 0 times in 0 lines []
}
