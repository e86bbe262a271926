package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/web"
	"github.com/approx/approx/cmd/internal/web/live"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

const serveExamples = `  approx serve src docs           # and open the URL that it prints
  approx serve --index /srv/code.index
  approx serve --listen :7070 --token-file token.txt -d en_US notes
  curl 'http://127.0.0.1:7070/api/search?q=recieve&k=2'`

// serveSettings are the flags of approx serve.
type serveSettings struct {
	*app
	address      string
	tokenFile    string
	dictionaries []string
	tree         live.Options
	server       web.Options
}

func (a *app) serve() *cobra.Command {
	s := &serveSettings{app: a}
	const use = "serve [--listen ADDRESS] [--token-file FILE] [--index DIR] [-d DICT] [FLAGS] [PATH...]"
	cmd, f := command(use, "Search as you type in a browser, from an index that keeps itself fresh",
		serveExamples, 0, cli.Huge, s.run)
	f.StringVar(&s.address, "listen", "127.0.0.1:7070", "listen at `ADDRESS`; port 0 picks a free one")
	f.StringVar(&s.tokenFile, "token-file", "", "ask for the token in `FILE`; needed beyond loopback")
	f.StringArrayVar(&s.server.Access.Hosts, "host", nil, "also answer to the host `NAME`, as behind a proxy")
	f.StringVar(&s.tree.IndexDir, "index", indexdir.Default, "keep the index in `DIR`; alone, serve what it covers")
	f.StringArrayVarP(&s.dictionaries, "dict", "d", nil, "suggest spellings from `DICT`, as approx spell does")
	f.BoolVar(&s.tree.NoWatch, "no-watch", false, "check every file for changes at each query")
	f.Size(&s.tree.Memory, "memory", "build within `SIZE` of memory (default 2G)")
	f.Files(&s.tree.Files)
	return cmd
}

func (s *serveSettings) run(cmd *cobra.Command, paths []string) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills

	err := s.choosePaths(paths, cmd.Flags().Changed("index"))
	if err != nil {
		return err
	}
	err = cmp.Or(s.checkAccess(cmd), s.readToken())
	if err != nil {
		return err
	}
	listener, err := s.server.Access.Listen(s.address)
	if err != nil {
		return err
	}
	defer listener.Close()

	if len(s.dictionaries) > 0 {
		build := spell.Options{Only: spell.Spelling, Metric: editdist.Damerau, Errors: 2, Log: s.warnings()}
		s.server.Dictionary, err = openDictionary(s.dictionaries, build)
		if err != nil {
			return err
		}
		defer s.server.Dictionary.Close()
	}
	err = s.listenOn(ctx, listener)
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

// listenOn lists the files, prints the URL, and answers until ctx ends.
func (s *serveSettings) listenOn(ctx context.Context, listener net.Listener) error {
	messages := s.warnings() // it takes one message at a time
	s.tree.Note = func(message string) { messages.Print(message) }
	s.tree.Threads = s.threads
	go keepSlack(ctx, 32<<20)
	tree, err := live.Open(ctx, s.tree)
	if err != nil {
		return err
	}
	defer tree.Close()

	s.server.Tree = tree
	s.server.Threads = s.threads
	s.server.Version = cli.Version(name)
	s.server.Log = messages
	_, err = fmt.Fprintln(s.Out, urlOf(listener.Addr()))
	if err != nil {
		return err
	}
	return web.New(s.server).Serve(ctx, listener)
}

// choosePaths settles what is served, and where its index is, as approx index and approxgrep do.
func (s *serveSettings) choosePaths(paths []string, indexIsNamed bool) (err error) {
	s.tree.Paths = paths
	switch {
	case slices.Contains(paths, "") || s.tree.IndexDir == "":
		return errors.New("a path is empty")
	case len(paths) == 0 && indexIsNamed:
		s.tree.Paths, err = cli.CoveredPaths(s.tree.IndexDir, &s.tree.Files)
		return err
	case len(paths) == 0:
		s.tree.IndexDir = nearestIndex()
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == decode.Stdin || err == nil && !info.IsDir() && !info.Mode().IsRegular() {
			err = errors.New("only files and folders can be served")
		}
		if err != nil {
			return decode.Blame(path, err)
		}
	}
	return nil
}

// checkAccess refuses the flags that would quietly let in more, or fewer, than the user meant.
func (s *serveSettings) checkAccess(cmd *cobra.Command) error {
	if s.tokenFile == "" && cmd.Flags().Changed("token-file") { // as from a variable that is not set
		return errors.New("--token-file: the path is empty")
	}
	for _, host := range s.server.Access.Hosts {
		if host == "" || strings.ContainsAny(host, "/,*") {
			return fmt.Errorf("--host: want one name, such as code.example, not %q", host)
		}
	}
	return nil
}

func (s *serveSettings) readToken() error {
	if s.tokenFile == "" {
		return nil
	}
	const longest = 4096
	return decode.Options{}.Read(s.tokenFile, func(file io.Reader) error {
		text, err := io.ReadAll(io.LimitReader(file, longest+1))
		token := strings.TrimSpace(string(text))
		cannotBeSent := func(r rune) bool { return r <= ' ' || r > '~' }
		switch {
		case err != nil:
			return err
		case token == "" || len(text) > longest || strings.ContainsFunc(token, cannotBeSent):
			return errors.New("want one token, of ASCII letters, digits and signs")
		}
		s.server.Access.Token = token
		return nil
	})
}

// urlOf returns where a browser on this machine finds the server.
func urlOf(address net.Addr) string {
	tcp, ok := address.(*net.TCPAddr)
	if ok && tcp.IP.IsUnspecified() {
		address = &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: tcp.Port}
	}
	return "http://" + address.String()
}
