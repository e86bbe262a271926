package web

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// An excerpt is some lines of a file.
type excerpt struct {
	path        string
	from, lines int // the first is 1
}

// file answers /api/file.
func (s *Server) file(w http.ResponseWriter, r *http.Request) error {
	const longestPath = 4096
	p := paramsOf(r)
	wanted := excerpt{
		path:  p.text("path", longestPath),
		from:  p.number("from", 1, cli.Huge, 1),
		lines: p.number("lines", 1, cli.Huge, cli.Huge),
	}
	if p.err != nil {
		return p.err
	}
	var text []byte
	err := s.turns.run(r.Context(), func(ctx context.Context) (err error) {
		text, err = s.read(ctx, wanted)
		return err
	})
	switch {
	case errors.Is(err, fs.ErrNotExist): // the same for a file that is kept from the client as for none
		return refuse(http.StatusNotFound, "no such file is served")
	case errors.Is(err, fs.ErrPermission):
		return refuse(http.StatusForbidden, err.Error())
	case errors.Is(err, corpus.ErrBinary):
		return refuse(http.StatusUnsupportedMediaType, err.Error())
	case err != nil:
		return err
	}
	return send(w, plainText, text)
}

func (s *Server) read(ctx context.Context, wanted excerpt) ([]byte, error) {
	snapshot, release, err := s.Tree.Acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	file, err := snapshot.Open(wanted.path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return wanted.cut(ctx, file, s.Limits.ReplyBytes)
}

// cut returns the lines of a text, if they have at most so many bytes.
func (e excerpt) cut(ctx context.Context, file io.Reader, most int) (text []byte, err error) {
	reader := bufio.NewReaderSize(file, 64<<10)
	for number := 1; number-e.from < e.lines && ctx.Err() == nil; {
		part, err := reader.ReadSlice('\n')
		if number >= e.from {
			text = append(text, part...)
		}
		switch {
		case len(text) > most:
			return nil, refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf(
				"%s: this is over the limit of %s; from and lines ask for a part", e.path, memory.Format(int64(most))))
		case err == nil:
			number++
		case !errors.Is(err, bufio.ErrBufferFull):
			return text, decode.Blame(e.path, decode.UnlessEOF(err))
		}
	}
	return text, ctx.Err()
}
