package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
)

// phrases draws, for each length, a stretch of words from a random place in a file.
func phrases(rng *rand.Rand, file, letters string, lengths ...int) (drawn []string) {
	text := must(os.ReadFile(data(file)))
	for _, n := range lengths {
		shape := regexp.MustCompile(fmt.Sprintf(` ([%[1]s](?:[%[1]s ]){%d}[%[1]s])`, letters, n-2))
		for {
			m := shape.FindSubmatch(text[rng.IntN(len(text)):])
			if m != nil && !bytes.Contains(m[1], []byte("  ")) {
				drawn = append(drawn, string(m[1]))
				break
			}
		}
	}
	return drawn
}

// identifiers draws n names of 12 to 30 characters from random files of the Linux tree.
func identifiers(rng *rand.Rand, root string, n int) (drawn []string) {
	files := treeFiles(root)
	shape := regexp.MustCompile(`\b[a-z][a-z0-9_]{11,29}\b`)
	for len(drawn) < n {
		text := must(os.ReadFile(files[rng.IntN(len(files))]))
		names := shape.FindAll(text, -1)
		if names != nil {
			drawn = append(drawn, string(names[rng.IntN(len(names))]))
		}
	}
	return drawn
}

// misspell replaces one character and drops another.
func misspell(rng *rand.Rand, word string) string {
	b := []byte(word)
	b[rng.IntN(len(b))] = byte('a' + rng.IntN(26))
	i := rng.IntN(len(b))
	return string(slices.Delete(b, i, i+1))
}

// stretch draws part of a line, without runs of blanks, from a file or a tree.
func stretch(rng *rand.Rand, root string, length int) string {
	files := treeFiles(root)
	for {
		lines := strings.Split(string(must(os.ReadFile(files[rng.IntN(len(files))]))), "\n")
		for range 1 + len(lines)/100 {
			line := strings.TrimSpace(lines[rng.IntN(len(lines))])
			if len(line) < length {
				continue
			}
			s := line[rng.IntN(len(line)-length+1):][:length]
			if !strings.Contains(s, "  ") && !strings.Contains(s, "\t") {
				return s
			}
		}
	}
}

func randomDNA(rng *rand.Rand, n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = "ACGT"[rng.IntN(4)]
	}
	return text
}
