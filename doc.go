// Package approx finds the records that are nearly a query, or that nearly hold it. A record is any
// string: a word, a name, a URL, a barcode.
//
//	index, err := approx.New(words, approx.Options{})
//	matches, err := index.Lookup("recieve", 2)
//
// Every answer is that of the textbook dynamic program, for any number of errors. The index picks
// its own structures. To pick them yourself, or to search files, use the packages below.
//
// # The module
//
// Commands:
//
//   - cmd/approxgrep: the grep
//   - cmd/approx: everything else, as subcommands
//
// Uses:
//
//   - corpus: search and count in files and folders, with or without an index
//   - passages: find many long passages in a collection of documents
//   - spell: dictionaries, suggestions and checking text
//   - genotype: match samples despite missing calls
//   - dna: sites and hairpins in sequences
//
// Structures:
//
//   - suffixtree: the online generalized suffix tree
//   - affix: the bidirectional affix tree, online and compressed
//   - weaktrie, errortree: weak tries, and the d-error index made of them
//   - triesearch, analysis: trie and linear search with mismatches, and their predicted cost
//   - permuterm: a dictionary for wildcards
//   - doccount: document counts in compressed space
//   - estimate: substring counts from a small sketch
//
// Primitives:
//
//   - editdist: distances, alignments and compiled patterns
//   - rmq: range minimum, bounded value and coloured range queries
//
// A package imports only from its own layer and those below it. This one is among the uses.
package approx
