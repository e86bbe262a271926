package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/testing/oracle"
)

// A model is approxgrep written as plainly as can be, on the textbook dynamic program.
type model struct {
	args                    []string
	on                      map[string]bool
	patterns                []string
	bounds                  []int
	rules                   oracle.Rules
	maxCount, before, after int
}

func randomModel(s *oracle.Source) *model {
	m := &model{on: map[string]bool{}, maxCount: -1}
	for i, flag := range strings.Fields("-n -b --show-cost -i -v -o -w -Z -h --best-match -c -x -l -L -q") {
		if m.on[flag] = s.OneIn(3 + i); m.on[flag] {
			m.args = append(m.args, flag)
		}
	}
	number := func(flag string, odds, limit, fallback int) int {
		if m.on[flag] = s.OneIn(odds); !m.on[flag] {
			return fallback
		}
		n := s.IntN(limit)
		m.args = append(m.args, flag, strconv.Itoa(n))
		return n
	}
	m.maxCount = number("-m", 5, 6, -1)
	around := number("-C", 6, 3, 0)
	m.before, m.after = number("-B", 6, 5, around), number("-A", 6, 5, around)
	metric := oracle.Pick(s, "edit", "edit", "hamming", "damerau")
	m.rules = oracle.Weighted(metric, number("--insert-cost", 12, 4, 1), number("--delete-cost", 12, 4, 1), number("--substitute-cost", 12, 4, 1))
	m.rules.IgnoreCase, m.rules.Word, m.rules.Line = m.on["-i"], m.on["-w"], m.on["-x"]
	m.args = append(m.args, "-a", "--distance", metric)
	if s.OneIn(5) {
		m.rules.Any, m.args = "?", append(m.args, "--any", "?")
	}
	k := number("-k", 2, 4, -1)
	for range oracle.Pick(s, 1, 1, 1, 3) {
		pattern, bound := s.Word(s.IntN(14)), k
		if k < 0 && m.on["--best-match"] {
			bound = oracle.Infinite - 1
		} else if k < 0 {
			bound = min(utf8.RuneCountInString(pattern)/4, 1)
		}
		m.patterns, m.bounds, m.args = append(m.patterns, pattern), append(m.bounds, bound), append(m.args, "-e", pattern)
	}
	return m
}

// cost returns the line's lowest cost, and the lowest within the patterns' bounds.
func (m *model) cost(line string) (lowest, bounded int) {
	lowest, bounded = oracle.Infinite, oracle.Infinite
	for i, pattern := range m.patterns {
		cost := m.rules.Cost(pattern, oracle.Text(line))
		if lowest = min(lowest, cost); cost <= m.bounds[i] {
			bounded = min(bounded, cost)
		}
	}
	return lowest, bounded
}

const byteOrderMark = "\ufeff"

func (m *model) run(names, texts []string) (output string, status int) {
	files := make([][]string, len(texts))
	best := oracle.Infinite
	for i, text := range texts {
		files[i] = slices.Collect(strings.Lines(strings.TrimPrefix(text, byteOrderMark)))
		for _, line := range files[i] {
			if m.on["--best-match"] {
				_, cost := m.cost(line)
				best = min(best, cost)
			}
		}
	}
	for i := range m.bounds {
		m.bounds[i] = min(m.bounds[i], best)
	}
	var out strings.Builder
	status, printed := 1, false
	for i, lines := range files {
		var selected []int
		for n, line := range lines {
			if _, cost := m.cost(line); cost < oracle.Infinite != m.on["-v"] && len(selected) != m.maxCount {
				selected, status = append(selected, n), 0
			}
		}
		switch {
		case m.on["-q"]:
		case m.on["-l"] || m.on["-L"]:
			if len(selected) == 0 == m.on["-L"] {
				out.WriteString(m.path(names[i], "\n"))
			}
		case m.on["-c"] && m.on["-h"]:
			fmt.Fprintln(&out, len(selected))
		case m.on["-c"]:
			fmt.Fprintf(&out, "%s%d\n", m.path(names[i], ":"), len(selected))
		default:
			offset := len(texts[i]) - len(strings.TrimPrefix(texts[i], byteOrderMark))
			m.printLines(&out, names[i], lines, offset, selected, &printed)
		}
	}
	return out.String(), status
}

func (m *model) path(name, separator string) string {
	if m.on["-Z"] {
		return name + "\x00"
	}
	return name + separator
}

func (m *model) printLines(out *strings.Builder, name string, lines []string, offset int, selected []int, printed *bool) {
	last := -2
	for n, line := range lines {
		start, separator := offset, "-"
		if offset += len(line); !slices.ContainsFunc(selected, func(s int) bool { return s-m.before <= n && n <= s+m.after }) {
			continue
		}
		if (m.on["-A"] || m.on["-B"] || m.on["-C"]) && *printed && n != last+1 {
			out.WriteString("--\n")
		}
		if last, *printed = n, true; slices.Contains(selected, n) {
			separator = ":"
		}
		row := func(offset, cost int, text string) {
			if !m.on["-h"] {
				out.WriteString(m.path(name, separator))
			}
			for i, value := range []int{n + 1, offset, cost} {
				if m.on[[]string{"-n", "-b", "--show-cost"}[i]] {
					out.WriteString(strings.TrimPrefix(strconv.Itoa(value), strconv.Itoa(oracle.Infinite)) + separator)
				}
			}
			out.WriteString(text + "\n")
		}
		if !m.on["-o"] {
			cost, _ := m.cost(line)
			row(start, cost, strings.TrimSuffix(line, "\n"))
		} else if separator == ":" {
			for _, match := range m.rules.Matches(m.patterns, m.bounds, oracle.Text(line)) {
				row(start+match.Start, match.Cost, line[match.Start:match.End])
			}
		}
	}
}
