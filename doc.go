// Package approx is the map of this module. It holds no code.
//
// A package imports only from its own layer and those below it.
//
// Commands:
//
//   - cmd/approxgrep: the grep
//
// Uses:
//
//   - corpus: search files and folders
//
// Primitives:
//
//   - editdist: distances, alignments and compiled patterns
package approx
