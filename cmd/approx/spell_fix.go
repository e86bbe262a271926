package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/replace"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// A fixChoice is what the flags of approx spell say about correcting files.
type fixChoice struct{ fix, aggressive, diff, write bool }

func (s *speller) fixFlags(f cli.Flags) {
	f.BoolVar(&s.fix, "fix", false, "print FILE with its sure typos corrected, and list the other unknown words")
	f.BoolVar(&s.aggressive, "aggressive", false, "with --fix, take every first suggestion")
	f.BoolVar(&s.diff, "diff", false, "with --fix, print the changes to each PATH as a unified diff")
	f.BoolVar(&s.write, "write", false, "with --fix, change each PATH in place")
}

// checkFixFlags refuses flags and paths that do not go together.
func (s *speller) checkFixFlags(paths []string) error {
	switch {
	case !s.fix && (s.aggressive || s.diff || s.write):
		return errors.New("--aggressive, --diff and --write go with --fix")
	case s.write && slices.Contains(paths, decode.Stdin):
		return errors.New("--write needs files, not standard input")
	case s.fix && !s.diff && !s.write && (len(paths) > 1 || isFolder(paths[0])):
		return errors.New("--fix takes one file; for more, add --diff or --write")
	}
	return nil
}

// A fixJob is one file, and then what became of it.
type fixJob struct {
	path string
	err  error

	file    *decode.Whole
	fixed   []byte // in the file's encoding
	diff    []byte
	left    table.Rows // the unknown words that stay
	changes int
}

func (s *speller) fixFiles(ctx context.Context, paths []string) error {
	if s.fixesAsItReads(paths[0]) {
		return s.input.Rewrite(paths[0], s.Out, func(lines []byte) ([]byte, error) {
			return s.dictionary.Fix(lines, s.query)
		})
	}
	jobs := func(yield func(*fixJob) bool) {
		for path, err := range s.documents(ctx, paths) {
			if !yield(&fixJob{path: path, err: err}) {
				return
			}
		}
	}
	work := func(job *fixJob) *fixJob {
		if job.err == nil {
			job.err = s.proofread(ctx, job)
		}
		return job
	}

	var outcome error
	changes, files := 0, 0
	for job := range parallel.Map(parallel.Threads(s.threads), jobs, work) {
		if job.err == nil && s.write && job.changes > 0 {
			job.err = job.save()
		}
		if job.err != nil {
			s.Warn(name, job.err.Error())
			outcome = errReported
			continue
		}
		err := s.printFixed(job)
		if err != nil {
			return err
		}
		changes += job.changes
		files += min(job.changes, 1)
	}
	if s.write && changes > 0 {
		s.Warn(name, fmt.Sprintf("changed %s in %s", counted(changes, "word"), counted(files, "file")))
	}
	return outcome
}

// fixesAsItReads reports whether each line can be fixed alone, so that the input may be of any size.
func (s *speller) fixesAsItReads(path string) bool {
	isPlain := s.mode == spell.Text || s.mode == spell.ByName && path == decode.Stdin
	return isPlain && s.aggressive && !s.diff && !s.write
}

func (s *speller) proofread(ctx context.Context, job *fixJob) (err error) {
	const memoryPerByte = 100 // a reference book, with its many unknown words, takes 90
	job.file, err = s.input.ReadWhole(job.path, "fixing it", memoryPerByte)
	if err != nil {
		return err
	}
	doc := spell.Document{Name: job.path, Mode: s.mode, Text: job.file.Text}
	findings, err := s.dictionary.Proofread(ctx, doc, spell.Proofreading{Query: s.query, Aggressive: s.aggressive})
	if err != nil {
		return err
	}
	job.left = s.unknownTable().Rows
	at := newCursor(job.path, decode.MendLineEnds(doc.Text), 1)
	for _, f := range findings {
		if f.Replacement != "" {
			job.changes++
		} else {
			at.moveTo(f.Offset)
			at.print(&job.left, f.Word)
		}
	}

	corrected := doc.Corrected(findings)
	job.fixed, err = job.file.Encode(corrected)
	if err != nil || !s.diff {
		return decode.Blame(job.path, err)
	}
	// A diff is of the stored bytes, so that it applies. Of UTF-16 or a packed file it can only show the text.
	if job.file.CheckRoundTrip() == nil && !decode.IsBinary(job.fixed, 0) {
		job.diff = unifiedDiff(decode.Name(job.path), job.file.Stored, job.fixed)
	} else {
		job.diff = unifiedDiff(decode.Name(job.path), doc.Text, corrected)
	}
	return nil
}

// save replaces the file, unless that could lose something.
func (job *fixJob) save() error {
	err := job.file.CheckRoundTrip()
	if err != nil {
		return decode.Blame(job.path, err)
	}
	info, err := os.Stat(job.path)
	if err != nil {
		return decode.Blame(job.path, err)
	}
	const writable = 0o222
	if !info.Mode().IsRegular() || info.Mode()&writable == 0 {
		return decode.Blame(job.path, errors.New("it is read-only, or not a regular file"))
	}
	now, err := os.ReadFile(job.path)
	if err == nil && bytes.Equal(now, job.fixed) { // it was named twice
		job.changes = 0
		return nil
	}
	if err != nil || !bytes.Equal(now, job.file.Stored) {
		return decode.Blame(job.path, cmp.Or(err, errors.New("it changed while it was being fixed")))
	}
	return replace.File(job.path, func(w io.Writer) error {
		_, err := w.Write(job.fixed)
		return err
	})
}

func (s *speller) printFixed(job *fixJob) error {
	output := job.fixed
	if s.diff || s.write {
		output = job.diff
	}
	_, err := s.Out.Write(output)
	_, _ = s.Err.Write(job.left.Bytes) // there is nowhere to report a failure
	return err
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
