package passages

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/spool"
)

// The output of a part goes through pipes and logs, so it is no container but JSON Lines. Each line is a
// partLine with one member: the head, then in part 1 the queries, then the stretches and the findings, and
// last the CRC-32 of all the lines before.
type partLine struct {
	Head    *partHead      `json:"approx_passages_part,omitempty"`
	Query   *partQuery     `json:"query,omitempty"`
	Stretch *partStretch   `json:"stretch,omitempty"`
	Finding *spool.Finding `json:"finding,omitempty"`
	Sum     *uint32        `json:"crc32,omitempty"`
}

const (
	partVersion = 1
	partMagic   = `{"approx_passages_part":`
)

type partHead struct {
	Version int    `json:"version"`
	Part    int    `json:"part"`
	Parts   int    `json:"parts"`
	Input   string `json:"input"`
	Flags   string `json:"flags"`
	Queries string `json:"queries"`

	Field      string `json:"field"`
	Window     int    `json:"window"`
	IgnoreCase bool   `json:"ignore_case"`
	Tag        string `json:"tag"`
	Indexed    bool   `json:"indexed"` // part 1 has the stretches of all
}

func (h *partHead) label() share.Label {
	return share.Label{Part: share.Part{Number: h.Part, Of: h.Parts}, Input: h.Input, Flags: h.Flags, Queries: h.Queries}
}

type partQuery struct {
	Name     spool.Text `json:"name"`
	Text     spool.Text `json:"text"`
	Compared spool.Text `json:"compared"`
}

type partStretch struct {
	Path spool.Text `json:"path"`
	documents.Tally
}

// Save writes the result of a search with Options.Parts, for Merge.
func (r *Result) Save(w io.Writer) error {
	if r.label.Part.Of == 0 {
		return errors.New("only the result of a part can be saved")
	}
	out := bufio.NewWriterSize(w, 64<<10) // it keeps its first error for Flush
	sum := crc32.NewIEEE()
	encoder := json.NewEncoder(io.MultiWriter(out, sum))
	encoder.SetEscapeHTML(false)
	write := func(line partLine) { _ = encoder.Encode(line) }

	write(partLine{Head: r.head()})
	if r.label.Part.Number == 1 {
		for i, q := range r.Queries {
			write(partLine{Query: &partQuery{spool.Text(q.Name), spool.Text(q.Text), spool.Text(r.compared[i])}})
		}
	}
	for _, tally := range r.tallies {
		if r.index == "" || r.label.Part.Number == 1 {
			write(partLine{Stretch: &partStretch{spool.Text(tally.Path), tally}})
		}
	}
	for f, err := range r.findings.All() {
		if err != nil {
			return err
		}
		write(partLine{Finding: f})
	}
	write(partLine{Sum: new(sum.Sum32())})
	return out.Flush()
}

func (r *Result) head() *partHead {
	return &partHead{
		Version:    partVersion,
		Part:       r.label.Part.Number,
		Parts:      r.label.Part.Of,
		Input:      r.label.Input,
		Flags:      r.label.Flags,
		Queries:    r.label.Queries,
		Field:      r.field,
		Window:     r.Window,
		IgnoreCase: r.ignoreCase,
		Tag:        r.Tag,
		Indexed:    r.index != "",
	}
}

// A partReader reads parts that follow each other in one file.
type partReader struct {
	text   *bufio.Reader
	number int // of the last line
	sum    hash.Hash32
}

var (
	errNoPart = errors.New("this is not the output of approx passages --part")
	errCutOff = errors.New("this part is cut off: its task did not finish")
)

// readHead starts the next part. After the last it returns io.EOF.
func (p *partReader) readHead() (*partHead, error) {
	p.skipEmptyLines()
	start, _ := p.text.Peek(len(partMagic)) // an error shows in the next read
	if len(start) == 0 && p.number > 0 {
		_, err := p.text.ReadByte()
		return nil, err
	}
	if !bytes.HasPrefix([]byte(partMagic), start) {
		return nil, p.noPart()
	}
	p.sum = crc32.NewIEEE()
	line, err := p.readLine()
	switch {
	case err != nil:
		return nil, err
	case line.Head == nil:
		return nil, p.damaged()
	case line.Head.Version > partVersion:
		return nil, container.ErrTooNew
	case line.Head.label().Part.Check() != nil:
		return nil, p.damaged()
	}
	return line.Head, nil
}

func (p *partReader) skipEmptyLines() {
	for {
		next, _ := p.text.Peek(1)
		if string(next) != "\n" && string(next) != "\r" {
			return
		}
		p.number += bytes.Count(next, newline)
		_, _ = p.text.Discard(1)
	}
}

var newline = []byte("\n")

// readLine checks the sum if the line has it. A terminal may have put a carriage return after each line,
// and a shell may have dropped the last line feed.
func (p *partReader) readLine() (line partLine, err error) {
	text, err := p.text.ReadBytes('\n')
	isLast := errors.Is(err, io.EOF)
	if err != nil && !isLast {
		return line, err
	}
	p.number++
	err = json.Unmarshal(text, &line)
	switch {
	case isLast && (err != nil || line.Sum == nil):
		return line, errCutOff
	case err != nil, line.Sum != nil && *line.Sum != p.sum.Sum32():
		return line, p.damaged()
	}
	p.sum.Write(bytes.TrimRight(text, "\r\n"))
	p.sum.Write(newline)
	return line, nil
}

func (p *partReader) noPart() error {
	if p.number == 0 {
		return errNoPart
	}
	return fmt.Errorf("line %d follows a part, and starts no other; keep standard error out of the file", p.number+1)
}

func (p *partReader) damaged() error {
	return fmt.Errorf("%w, in line %d or before", container.ErrDamaged, p.number)
}
