package corpus_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

func ExampleSearch() {
	pattern, err := editdist.Compile("necessary", 2, editdist.Options{})
	if err != nil {
		log.Fatal(err)
	}
	opt := corpus.Options{LineNumbers: true, Stdin: strings.NewReader("needless\nif neccesary\n")}
	for e, err := range corpus.Search(context.Background(), editdist.NewSet(pattern), []string{"-"}, opt) {
		if err != nil {
			log.Fatal(err)
		}
		if e.Kind == corpus.Selected {
			fmt.Printf("%d: %s", e.Number, e.Text)
		}
	}
	// Output: 2: if neccesary
}
