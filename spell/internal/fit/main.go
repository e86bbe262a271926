// Command fit fits a model of the speller, and writes its numbers into the source. Run it from the
// root of the repository, first for slips and then for evidence, which builds on that:
//
//	go run ./spell/internal/fit slips DATA
//	go run ./spell/internal/fit evidence DATA
//
// Do so after changing a feature. DATA is the folder that "go run ./bench rank fix" fills, by default
// ~/.cache/approx-data.
//
// Both models are fitted to half of the English misspellings of the codespell project (CC BY-SA 3.0),
// and to half of Linux's documentation, of Python's manual and of the kernel's comments. For slips,
// words of that prose get a random error; for evidence, the misspellings are planted in it. The
// benchmarks measure on the other halves, and on other documents.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"

	"github.com/approx/approx/internal/testing/typos"
	"github.com/approx/approx/spell"
)

func main() {
	log.SetFlags(0)
	fitters := map[string]func(dataFolder) []float64{"slips": fitSlips, "evidence": fitEvidence}
	if len(os.Args) != 3 || fitters[os.Args[1]] == nil {
		log.Fatal("usage: fit slips|evidence DATA")
	}
	numbers := fitters[os.Args[1]](dataFolder(os.Args[2]))
	rewrite(filepath.Join("spell", "internal", os.Args[1], "model.go"), numbers)
}

type dataFolder string

func (f dataFolder) path(name string) string { return filepath.Join(string(f), name) }

func (f dataFolder) dictionary(name string) *spell.Dictionary {
	return must(spell.Open([]string{f.path(name)}, spell.Options{Only: spell.Spelling}))
}

func (f dataFolder) misspellings() []typos.Pair {
	return must(typos.ReadPairs(f.path("misspellings.tsv")))
}

// descend lowers a loss that is a sum over some examples, by stochastic gradient steps that shrink
// for each weight as it settles (AdaGrad).
func descend(weights []float64, examples, rounds int, gradient func(example int) []float64) {
	const rate = 0.3
	squares := make([]float64, len(weights))
	random := rand.New(rand.NewPCG(1, 1))
	for range rounds {
		for _, example := range random.Perm(examples) {
			for i, slope := range gradient(example) {
				squares[i] += slope * slope
				weights[i] -= rate * slope / math.Sqrt(squares[i]+1)
			}
		}
	}
}

// rewrite replaces the numbers of the one table in a source file.
func rewrite(path string, numbers []float64) {
	entry := regexp.MustCompile(`(?m)-?\d+\.\d+,$`)
	source := must(os.ReadFile(path))
	if len(entry.FindAll(source, -1)) != len(numbers) {
		log.Fatalf("%s must list all %d weights", path, len(numbers))
	}
	source = entry.ReplaceAllFunc(source, func([]byte) []byte {
		number := numbers[0]
		numbers = numbers[1:]
		return fmt.Appendf(nil, "%.2f,", number)
	})
	err := os.WriteFile(path, source, 0o600)
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
