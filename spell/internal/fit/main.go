// Command fit prints the slip model that makes the intended words of some misspellings likeliest
// among their rivals. It alternates between aligning and gradient steps on the softmax loss.
//
//	go run ./spell/internal/fit DICTIONARY MISSPELLINGS
package main

import (
	"fmt"
	"hash/crc32"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/spell"
	"github.com/approx/approx/spell/internal/slips"
)

type misspelling struct{ typed, meant string }

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: fit DICTIONARY MISSPELLINGS")
	}
	d := must(spell.Open(os.Args[1:2], spell.Options{}))
	pairs := tuningHalf(d, os.Args[2])
	model := slips.Default
	var squares slips.Model
	random := rand.New(rand.NewPCG(1, 1))
	for range 8 {
		for _, i := range random.Perm(len(pairs)) {
			for slip, slope := range gradient(d, &model, pairs[i]) {
				squares[slip] += slope * slope
				model[slip] -= 0.2 * slope / math.Sqrt(squares[slip]+1)
			}
		}
	}
	fmt.Printf("%.2f\n", model)
}

func tuningHalf(d *spell.Dictionary, path string) (pairs []misspelling) {
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(line), "\t")
		isWord := len(must(d.Suggest(nil, typed, spell.Query{}))) > 0
		if crc32.ChecksumIEEE([]byte(meant))%2 == 0 && !isWord {
			pairs = append(pairs, misspelling{typed, meant})
		}
	}
	return pairs
}

func gradient(d *spell.Dictionary, model *slips.Model, p misspelling) (slopes slips.Model) {
	aligner := slips.Aligner{Model: model}
	var expected, seen slips.Model
	total := 0.0
	for _, s := range must(d.Suggest(nil, p.typed, spell.Query{Errors: 2, Metric: editdist.Damerau})) {
		found, cost := aligner.Explain([]rune(s.Word), []rune(p.typed))
		features := slips.Model{slips.Rarity: -math.Log1p(float64(s.Count))}
		for _, slip := range found {
			features[slip]++
		}
		odds := math.Exp(-cost - model[slips.Rarity]*features[slips.Rarity])
		total += odds
		for i, f := range features {
			expected[i] += odds * f
		}
		if s.Word == p.meant {
			seen = features
		}
	}
	if seen[slips.Rarity] == 0 {
		return slopes
	}
	for i := range slopes {
		slopes[i] = seen[i] - expected[i]/total
	}
	return slopes
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
