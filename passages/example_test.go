package passages_test

import (
	"context"
	"fmt"
	"log"

	"github.com/approx/approx/passages"
)

func ExampleSearch() {
	queries, err := passages.ReadQueries("../docs/samples/questions.txt", passages.Source{})
	if err != nil {
		log.Fatal(err)
	}
	crawl := []string{"../docs/samples/crawl.jsonl"}
	result, err := passages.Search(context.Background(), queries, crawl, passages.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	for match, err := range result.Matches() {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println("query", queries[match.Query].Name, "is in", match.Document, "with", match.Errors, "errors")
	}
	fmt.Println(len(result.Problems), "problems")
	// Output:
	// query 1 is in forum/2041 with 2 errors
	// 0 problems
}
