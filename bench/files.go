package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// treeFiles returns the regular files below a folder.
func treeFiles(root string) (paths []string) {
	check(filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func readTree(root string) (files [][]byte) {
	for _, path := range treeFiles(root) {
		files = append(files, must(os.ReadFile(path)))
	}
	return files
}

// bases returns the sequences of a FASTA file, end to end.
func bases(file string) (all []byte) {
	for line := range bytes.Lines(must(os.ReadFile(data(file)))) {
		if line[0] != '>' {
			all = append(all, bytes.TrimSpace(line)...)
		}
	}
	return all
}

// records returns the blank-separated fields of each line of a data set.
func records(name string) (all [][]string) {
	for line := range strings.Lines(strings.TrimPrefix(string(must(os.ReadFile(data(name)))), "\ufeff")) {
		if fields := strings.Fields(line); len(fields) > 0 {
			all = append(all, fields)
		}
	}
	return all
}

func firstColumn(records [][]string) (column []string) {
	for _, r := range records {
		column = append(column, r[0])
	}
	return column
}

// scratchFile writes lines to a file in the scratch folder, and returns its path.
func scratchFile(name string, lines []string) string {
	path := filepath.Join(scratch, name)
	check(os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	return path
}

func fileSize(path string) (size float64) {
	for _, file := range treeFiles(path) {
		size += float64(must(os.Stat(file)).Size())
	}
	return size
}
