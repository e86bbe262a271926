package spell_test

import (
	"fmt"
	"log"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/spell"
)

func Example() {
	d, err := spell.New([]spell.Entry{{Word: "receive", Count: 90}, {Word: "relieve", Count: 100}, {Word: "we", Count: 900}}, spell.Options{})
	if err != nil {
		log.Fatal(err)
	}
	q := spell.Query{Errors: 2, Metric: editdist.Damerau, Top: 2}
	fmt.Println(d.Suggest(nil, "Recieve", q))
	fixed, _ := d.Fix([]byte("We RECIEVE 2."), q)
	fmt.Println(string(fixed))
	// Output:
	// [{{Receive 90} 1} {{Relieve 100} 1}] <nil>
	// We RECEIVE 2.
}
