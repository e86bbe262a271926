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

func ExampleBuildIndex() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	ctx, index, notes := context.Background(), filepath.Join(folder, "index"), filepath.Join(folder, "notes")
	if err := os.WriteFile(notes, []byte("needless\nif neccesary\n"), 0o600); err != nil {
		panic(err)
	}
	if _, err := corpus.BuildIndex(ctx, index, []string{notes}, corpus.IndexOptions{}); err != nil {
		panic(err)
	}

	pattern, _ := editdist.Compile("necessary", 2, editdist.Options{Accents: editdist.Composed})
	for e, err := range corpus.Search(ctx, editdist.NewSet(pattern), []string{notes}, corpus.Options{Index: index, Engine: corpus.Affix}) {
		if err != nil {
			panic(err)
		}
		if e.Kind == corpus.Selected {
			fmt.Printf("%s", e.Text)
		}
	}
	// Output: if neccesary
}
