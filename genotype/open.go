package genotype

import (
	"errors"
	"fmt"
	"slices"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// Open reads a panel from a file of genotypes, or one that Save wrote. Close it afterwards.
func Open(path string, opt ReadOptions) (*Panel, error) {
	if container.Is(path) {
		return openSaved(path)
	}
	f, err := readFile(path, opt.forFile())
	if err != nil {
		return nil, err
	}
	return newPanel(f, opt.Threads)
}

// OpenAll reads one panel from files that each have some of its samples or sites. A name that is in files
// of different sites is one sample. Where the files have the same sites it is several, and each gets its
// file after its name. Sites are paired and filled in as opt says.
func OpenAll(paths []string, read ReadOptions, opt Options) (*Panel, error) {
	err := checkFiles(paths, opt)
	if err != nil {
		return nil, err
	}
	if len(paths) == 1 {
		return Open(paths[0], read)
	}
	m := newMerger(opt)
	for _, path := range paths {
		f, err := readFile(path, read.forFile())
		if err == nil {
			err = m.add(f)
		}
		if err != nil {
			return nil, err
		}
	}
	return newPanel(m.finish(), read.Threads)
}

// OpenQueries reads files that are to be compared with a panel under opt, and with no other. Of a VCF or BCF
// it keeps only what that comparison can use, so a whole genome takes memory by the panel's sites.
//
// It returns a query for each file, in order, but joins the files that share a sample's name as OpenAll does.
// Close them afterwards.
func OpenQueries(panel *Panel, paths []string, read ReadOptions, opt Options) ([]*Panel, error) {
	err := checkFiles(paths, opt)
	if err != nil {
		return nil, err
	}
	if len(paths) == 1 && container.Is(paths[0]) {
		query, err := openSaved(paths[0])
		if err != nil {
			return nil, err
		}
		return []*Panel{query}, nil
	}
	fileOptions := read.forFile()
	fileOptions.Only = newPanelFilter(panel, opt)
	var files []file
	for _, path := range paths {
		f, err := readFile(path, fileOptions)
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}

	var queries []*Panel
	for _, group := range groupBySample(files) {
		f, err := mergeAll(group, opt)
		if err != nil {
			return nil, err
		}
		query, err := newPanel(f, read.Threads)
		if err != nil {
			return nil, err
		}
		queries = append(queries, query)
	}
	return queries, nil
}

func checkFiles(paths []string, opt Options) error {
	if len(paths) == 0 {
		return errors.New("no file is named")
	}
	return opt.check()
}

// A file is what has been read from one path, or merged from several. Its notes name their files.
type file struct {
	path string
	*genofile.Data
}

func readFile(path string, opt genofile.Options) (file, error) {
	if container.Is(path) {
		data, err := readSaved(path)
		return file{path, data}, err
	}
	data, err := genofile.Read(path, opt)
	if err != nil {
		return file{}, err
	}
	for i, note := range data.Notes {
		data.Notes[i] = decode.Name(path) + ": " + note
	}
	return file{path, data}, nil
}

// groupBySample puts files together that share a sample's name and code their calls alike, and those that
// share one with them. The groups are in the order of their first files.
func groupBySample(files []file) (groups [][]file) {
	if len(files) == 1 {
		return [][]file{files}
	}
	type key struct {
		name   string
		coding genofile.Coding
	}
	// earlier leads from each file to the first of its group, which leads to itself.
	earlier := make([]int, len(files))
	first := func(i int) int {
		for earlier[i] != i {
			i = earlier[i]
		}
		return i
	}
	fileOf := map[key]int{}
	for i, f := range files {
		earlier[i] = i
		for _, name := range f.Samples {
			if other, ok := fileOf[key{name, f.Coding}]; ok {
				a, b := first(i), first(other)
				earlier[max(a, b)] = min(a, b)
			}
			fileOf[key{name, f.Coding}] = i
		}
	}
	groups = make([][]file, len(files))
	for i, f := range files {
		groups[first(i)] = append(groups[first(i)], f)
	}
	return slices.DeleteFunc(groups, func(group []file) bool { return group == nil })
}

func mergeAll(files []file, opt Options) (file, error) {
	if len(files) == 1 {
		return files[0], nil
	}
	m := newMerger(opt)
	for _, f := range files {
		err := m.add(f)
		if err != nil {
			return file{}, err
		}
	}
	return m.finish(), nil
}

// mergedName is what messages call a panel of several files.
func mergedName(first string, files int) string {
	return fmt.Sprintf("%s with %s", decode.Name(first), show.Count(files-1, "more file"))
}
