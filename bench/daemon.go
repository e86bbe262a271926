package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// A daemon is a server on loopback, in a process of its own. Stop it afterwards.
type daemon struct {
	cmd    *exec.Cmd
	url    string
	client http.Client // it keeps its connections
}

func newDaemon(j job) *daemon {
	client := http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}, Timeout: time.Minute}
	return &daemon{cmd: exec.Command(j.args[0], j.args[1:]...), client: client}
}

// startApprox runs approx serve, and waits until it has indexed every file.
func startApprox(args ...string) *daemon {
	d := newDaemon(command("approx serve --listen 127.0.0.1:0", args...))
	d.cmd.Stderr = os.Stderr
	out := must(d.cmd.StdoutPipe())
	check(d.cmd.Start())
	d.url = strings.TrimSpace(must(bufio.NewReader(out).ReadString('\n')))
	waitUntil("approx serve has its index", func() bool {
		return strings.Contains(d.ask("/api/status", "").output, `"unindexed":0,`)
	})
	return d
}

const zoektVersion = "v0.0.0-20260114143800-c747a3bccc2a"

// zoektCommand returns the path of one of zoekt's, which is installed with the data.
func zoektCommand(name string) string {
	folder := must(filepath.Abs("zoekt"))
	_, err := os.Stat(filepath.Join(folder, name))
	if err != nil {
		shell(`CGO_ENABLED=0 GOBIN="$1" go install "github.com/sourcegraph/zoekt/cmd/$2"`, folder, name+"@"+zoektVersion)
	}
	return filepath.Join(folder, name)
}

// startZoekt serves a folder from an index, which it builds unless it is there. No file is too large for it.
func startZoekt(index, folder string) *daemon {
	_, err := os.Stat(index)
	if err != nil {
		shell(`"$1" -disable_ctags -file_limit 100000000 -max_trigram_count 10000000 -index "$2.tmp" "$3"
			mv "$2.tmp" "$2"`, zoektCommand("zoekt-index"), index, folder)
	}
	free := must(net.Listen("tcp", "127.0.0.1:0"))
	address := free.Addr().String()
	check(free.Close())
	d := newDaemon(job{args: []string{zoektCommand("zoekt-webserver"), "-rpc", "-listen", address, "-index", index}})
	d.url = "http://" + address
	check(d.cmd.Start())
	waitUntil("zoekt has loaded its index", func() bool {
		reply, err := d.try("/api/search", `{"Q": "Linus Torvalds"}`)
		return err == nil && strings.Contains(reply.output, `"Crashes":0,`) && strings.Contains(reply.output, "FileName")
	})
	return d
}

func waitUntil(what string, holds func() bool) {
	for deadline := time.Now().Add(10 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			log.Panicf("still waiting until %s", what)
		}
	}
}

func (d *daemon) stop() {
	check(d.cmd.Process.Signal(syscall.SIGTERM))
	_ = d.cmd.Wait() // its answers have been checked
}

// ask sends a GET, or with a body a POST, and times it up to the last byte of the reply.
func (d *daemon) ask(target, body string) result { return must(d.try(target, body)) }

func (d *daemon) try(target, body string) (result, error) {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request := must(http.NewRequest(method, d.url+target, strings.NewReader(body)))
	start := time.Now()
	reply, err := d.client.Do(request)
	if err != nil {
		return result{}, err
	}
	defer reply.Body.Close()
	text, err := io.ReadAll(reply.Body)
	elapsed := time.Since(start)
	if err == nil && reply.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s: %s", target, reply.Status, text)
	}
	return result{string(text), elapsed}, err
}

// peakMemory returns the largest resident size so far, in bytes.
func (d *daemon) peakMemory() float64 {
	status := string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", d.cmd.Process.Pid))))
	_, rest, _ := strings.Cut(status, "VmHWM:")
	var kib float64
	must(fmt.Sscan(rest, &kib))
	return 1024 * kib
}

func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1]
}
