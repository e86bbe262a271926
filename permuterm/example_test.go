package permuterm_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/approx/approx/permuterm"
)

// The index is the only copy of a list of host names, and finds them by any pattern.
func Example() {
	hosts := []string{"db1.paris.example", "db2.oslo.example", "web1.paris.example", "web2.oslo.test"}
	index, err := permuterm.New(hosts, permuterm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Collect(index.Match("db*.example")))
	fmt.Println(index.Count("*.oslo.*"))

	// A word's rank can stand for it, as an id.
	id, _ := index.Rank("web1.paris.example")
	host, _ := index.Select(id)
	fmt.Println(id, host)
	// Output:
	// [db1.paris.example db2.oslo.example]
	// 2
	// 2 web1.paris.example
}

func ExampleRecords() {
	people := [][2]string{{"Ada", "Lovelace"}, {"Alan", "Turing"}, {"Alan", "Kay"}}
	records, err := permuterm.NewRecords(people, permuterm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for person := range records.Match("A", "Tu") {
		fmt.Println(person[0], person[1])
	}
	// Output: Alan Turing
}
