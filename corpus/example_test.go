package corpus_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

func ExampleMatcher_Search() {
	pattern, err := editdist.Compile("necessary", 2, editdist.Options{})
	if err != nil {
		log.Fatal(err)
	}
	matcher := corpus.Literals(editdist.NewSet(pattern))
	opt := corpus.Options{LineNumbers: true, Stdin: strings.NewReader("needless\nif neccesary\n")}
	for e, err := range matcher.Search(context.Background(), []string{"-"}, opt) {
		if err != nil {
			log.Fatal(err)
		}
		for _, m := range e.Matches() {
			fmt.Printf("line %d has %s, with %d errors\n", e.Number, e.Text[m.Start:m.End], m.Cost)
		}
	}
	// Output: line 2 has neccesary, with 2 errors
}

func ExampleOpenIndex() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	ctx := context.Background()
	paths := []string{"testdata/v1/notes"}
	dir := filepath.Join(folder, "index")
	if _, err := corpus.BuildIndex(ctx, dir, paths, corpus.IndexOptions{}); err != nil {
		panic(err)
	}
	index, err := corpus.OpenIndex(dir)
	if err != nil {
		panic(err)
	}
	defer index.Close()

	opt := corpus.Options{Opened: index, Records: corpus.Records{Paragraphs: true}}
	pattern, _ := editdist.Compile(opt.Records.Pattern("hold these truth"), 1, editdist.Options{})
	for e, err := range corpus.Literals(editdist.NewSet(pattern)).Search(ctx, paths, opt) {
		if err != nil {
			panic(err)
		}
		if e.Kind == corpus.Selected {
			fmt.Printf("%s", e.Text)
		}
	}
	// Output:
	// we hold these
	//   truths to be self-
}
