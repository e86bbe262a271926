package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const diffContext = 3

// unifiedDiff returns what "patch -p0" needs to turn before into after, or nothing if they are the
// same. A correction never adds or removes a line, so the two are compared line by line.
func unifiedDiff(path string, before, after []byte) []byte {
	d := differ{before: slices.Collect(bytes.Lines(before)), after: slices.Collect(bytes.Lines(after))}
	for first := d.nextChange(0); first < len(d.before); {
		// A hunk goes on while the contexts of its changes touch.
		last := first
		next := d.nextChange(last + 1)
		for next < len(d.before) && next-last <= 2*diffContext+1 {
			last = next
			next = d.nextChange(last + 1)
		}
		d.hunk(max(first-diffContext, 0), min(last+diffContext+1, len(d.before)))
		first = next
	}
	if len(d.out) == 0 {
		return nil
	}
	return fmt.Appendf(nil, "--- %[1]s\n+++ %[1]s\n%s", diffName(path), d.out)
}

// diffName writes a path as patch and git read it.
func diffName(path string) string {
	var quoted []byte
	for _, b := range []byte(path) {
		if b < ' ' || b == '"' || b == '\\' {
			quoted = fmt.Appendf(quoted, `\%03o`, b)
		} else {
			quoted = append(quoted, b)
		}
	}
	switch {
	case len(quoted) > len(path):
		return `"` + string(quoted) + `"`
	case strings.Contains(path, " "):
		return path + "\t"
	}
	return path
}

type differ struct {
	before, after [][]byte
	out           []byte
}

func (d *differ) isChanged(line int) bool { return !bytes.Equal(d.before[line], d.after[line]) }

func (d *differ) nextChange(line int) int {
	for line < len(d.before) && !d.isChanged(line) {
		line++
	}
	return line
}

func (d *differ) hunk(from, to int) {
	d.out = fmt.Appendf(d.out, "@@ -%[1]d,%[2]d +%[1]d,%[2]d @@\n", from+1, to-from)
	for from < to {
		end := from
		for end < to && d.isChanged(end) {
			end++
		}
		d.print('-', d.before[from:end])
		d.print('+', d.after[from:end])
		from = min(d.nextChange(end), to)
		d.print(' ', d.before[end:from])
	}
}

func (d *differ) print(sign byte, lines [][]byte) {
	for _, line := range lines {
		d.out = append(d.out, sign)
		d.out = append(d.out, line...)
		if !bytes.HasSuffix(line, []byte("\n")) {
			d.out = append(d.out, "\n\\ No newline at end of file\n"...)
		}
	}
}
