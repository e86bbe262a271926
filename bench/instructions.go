package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// benchInstructions counts the instructions in the inner loops of the generated assembly. An emulator
// gives no times, so that is all that is known of NEON's cost.
func benchInstructions() {
	const kernel = "github.com/approx/approx/internal/machine/kernel"
	folder := must(exec.Command("go", "list", "-C", sourceFolder, "-f", "{{.Dir}}", kernel).Output())
	read := func(name string) string {
		return string(must(os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), name))))
	}
	amd64, arm64 := read("kernel_amd64.s"), read("kernel_arm64.s")
	header("Instructions for each byte", "AVX2", "NEON")
	for _, loop := range []struct {
		work, function, label string
		avx2, neon            float64 // the bytes of one round
	}{
		{"Eight classes of characters", "classify", "loop", 64, 128},
		{"Squeezing UTF-8", "squeeze", "loop", 32, 64},
		{"The same, exactly", "squeezeOwned", "loop", 32, 64},
		{"A state of an exact probe", "probeEdit", "only", 1024, 1024},
		{"A state with edits", "probeEdit", "middle", 1024, 1024},
		{"A state with mismatches, as for DNA", "probeHamming", "middle", 1024, 1024},
		{"A state with swaps", "probeDamerau", "middle", 1024, 1024},
		{"A gate for weights or words", "circuit", "gate", 1024, 1024},
		{"Genotypes, for a byte of the panel", "compareSame", "word", 128, 128},
		{"Marking white space", "markSpaces", "loop", 64, 64},
		{"Packing it", "packSpaces", "loop", 64, 64},
	} {
		row(loop.work,
			figure(loopLength(amd64, loop.function+"AVX2", loop.label)/loop.avx2),
			figure(loopLength(arm64, loop.function+"NEON", loop.label)/loop.neon))
	}
}

// loopLength counts the instructions of a function from a label to the first jump back to it.
func loopLength(assembly, function, label string) (count float64) {
	_, code, _ := strings.Cut(assembly, "TEXT ·"+function+"(")
	code, _, _ = strings.Cut(code, "TEXT ·")
	_, code, _ = strings.Cut(code, "\n"+label+":\n")
	for line := range strings.Lines(code) {
		if strings.HasPrefix(line, "\t") {
			count++
		}
		if strings.HasSuffix(line, " "+label+"\n") {
			return count
		}
	}
	log.Panicf("%s has no loop called %s", function, label)
	return 0
}
