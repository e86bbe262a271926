package primers

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/internal/text/decode"
)

// A Row is a row of a list or table, or a record, with its one or more sequences.
type Row struct {
	Line    int
	Name    string
	Primers []Primer
}

// A Primer is one sequence of a row.
type Primer struct {
	Bases   string
	name    string // if it has one beside the row's
	heading string // of its column
	role    role
}

// NameOf returns a name for the row's sequence i that tells it from the others, or "" if the row has none.
func (r *Row) NameOf(i int) string {
	p := &r.Primers[i]
	if p.name != "" || r.Name == "" || len(r.Primers) == 1 {
		return cmp.Or(p.name, r.Name)
	}
	return r.Name + "/" + cmp.Or(p.heading, strconv.Itoa(i+1))
}

// Read reads FASTA, FASTQ, a list or a table. Warn is told of what may not be read as its author meant.
func Read(path, encoding string, warn func(message string)) (rows []Row, err error) {
	input := decode.Options{Encoding: encoding, Strict: true, Held: true}
	err = input.Read(path, func(text io.Reader) (err error) {
		buffered := bufio.NewReader(text)
		if startsWithRecord(buffered) {
			rows, err = readRecords(buffered, input)
		} else {
			rows, err = readList(buffered, input, func(line int, warning error) {
				warn(decode.Blame(path, decode.InLine(line, warning)).Error())
			})
		}
		if err == nil && len(rows) == 0 {
			return errors.New("it holds no patterns")
		}
		return err
	})
	return rows, err
}

func startsWithRecord(text *bufio.Reader) bool {
	head, _ := text.Peek(512) // an error comes again on reading
	head = bytes.TrimSpace(head)
	return len(head) > 0 && (head[0] == '>' || head[0] == '@')
}

func readRecords(text io.Reader, input decode.Options) ([]Row, error) {
	var rows []Row
	var bases []byte
	var recordErr error
	parseErr := seqio.Parse(text, Bases, func(c *seqio.Chunk) bool {
		bases = append(bases[:c.Offset], c.Bases...)
		if !c.Last {
			return true
		}
		err := input.Check([]byte(c.Name))
		if len(bases) == 0 {
			err = fmt.Errorf("pattern %s is empty", c.Name)
		}
		if err != nil {
			recordErr = decode.InLine(c.Line, err)
			return false
		}
		rows = append(rows, Row{Line: c.Line, Name: c.Name, Primers: []Primer{{Bases: string(bases)}}})
		return true
	})
	return rows, cmp.Or(recordErr, parseErr)
}

// A listReader reads a list or a table. Whether its first rows are a title is known only once a header
// follows them, or a sequence.
type listReader struct {
	rows     []Row
	header   *header
	begun    bool  // the rows of data have, so no header can follow
	titleErr error // what is wrong with the first rows, unless a header follows
	warnings []lineWarning
}

type lineWarning struct {
	line int
	err  error
}

const longestTitle = 10 // in lines

func readList(text io.Reader, input decode.Options, warn func(line int, warning error)) ([]Row, error) {
	var r listReader
	err := input.ParseRows(text, "\t;,", r.take)
	err = cmp.Or(r.titleErr, err)
	if err != nil {
		return nil, err
	}
	for _, w := range r.warnings {
		warn(w.line, w.err)
	}
	return r.rows, nil
}

func (r *listReader) take(line int, cells []string) error {
	if strings.HasPrefix(cells[0], "#") {
		return nil
	}
	if !r.begun {
		if h := parseHeader(cells); h != nil {
			*r = listReader{header: h}
			return nil
		}
	}

	row, warning, err := r.parse(cells)
	mayBeTitle := !r.begun && r.header == nil && line <= longestTitle
	if err != nil && mayBeTitle {
		r.titleErr = cmp.Or(r.titleErr, decode.InLine(line, err))
		return nil
	}
	if err != nil {
		return err
	}
	// A title may end in a word that is made of codes, as "Plate A" does.
	r.begun = !mayBeTitle || len(row.Primers[len(row.Primers)-1].Bases) >= 4
	row.Line = line
	if r.header == nil && len(r.rows) > 0 && len(row.Primers) != len(r.rows[0].Primers) {
		warning = cmp.Or(warning, errUneven)
	}
	r.rows = append(r.rows, row)
	if warning != nil {
		r.warnOnce(line, warning)
	}
	return nil
}

// parse returns a row with at least one sequence, and perhaps a warning about it.
func (r *listReader) parse(cells []string) (row Row, warning, err error) {
	if r.header != nil && len(r.header.columns) > 1 {
		return r.header.parseRow(cells)
	}
	err = decode.OneLine(cells)
	if err != nil {
		return Row{}, nil, err
	}
	row, warning, err = parseLine(strings.Join(cells, "\t"))
	if r.header != nil {
		r.header.giveRoles(&row)
	}
	return row, warning, err
}

func (r *listReader) warnOnce(line int, warning error) {
	for _, w := range r.warnings {
		if w.err.Error() == warning.Error() {
			return
		}
	}
	r.warnings = append(r.warnings, lineWarning{line, warning})
}

var (
	errNoSequence = errors.New("the row has no sequence, or too few cells")
	errUneven     = errors.New("this row has not as many sequences as the first, so one may have been taken for a name")
)

// explain adds what a row should be to an error of Bases.
func explain(err error) error {
	return fmt.Errorf(`%w; want sequences with or without a name, a header that says "sequence" `+
		`or "forward" and "reverse", or a comment after #`, err)
}
