package web

import (
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/approx/approx/cmd/internal/web/live"
)

// searchBuckets are the bounds of the histogram of search times, in seconds.
var searchBuckets = [...]float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10}

// metrics count requests. They are safe for concurrent use.
type metrics struct {
	mutex    sync.Mutex
	requests map[outcome]int64

	searches      int64
	searchSeconds float64
	searchesUpTo  [len(searchBuckets)]int64
}

type outcome struct {
	route  string
	status int
}

func (o outcome) labels() string { return fmt.Sprintf(`{route="%s",code="%d"}`, o.route, o.status) }

// record counts a request. A path that is no route is the client's own text, and never becomes a label.
func (m *metrics) record(path string, isRoute bool, status int, took time.Duration) {
	if !isRoute {
		path = "other"
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.requests == nil {
		m.requests = map[outcome]int64{}
	}
	m.requests[outcome{path, status}]++
	if path != "/api/search" || status != http.StatusOK {
		return
	}
	m.searches++
	m.searchSeconds += took.Seconds()
	for i, bound := range searchBuckets {
		if took.Seconds() <= bound {
			m.searchesUpTo[i]++
		}
	}
}

// An exposition is text in the format of Prometheus.
type exposition []byte

func (e *exposition) family(name, kind, help string) {
	*e = fmt.Appendf(*e, "# HELP approx_%s %s\n# TYPE approx_%[1]s %[3]s\n", name, help, kind)
}

func (e *exposition) sample(name, labels string, value float64) {
	*e = fmt.Appendf(*e, "approx_%s%s %v\n", name, labels, value)
}

// single adds a family with one sample.
func (e *exposition) single(name, kind, help string, value int64) {
	e.family(name, kind, help)
	e.sample(name, "", float64(value))
}

func (m *metrics) expose(e *exposition) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	e.family("requests_total", "counter", "Requests, by route and status. 499 means that the client had gone.")
	byLabels := map[string]int64{}
	for o, count := range m.requests {
		byLabels[o.labels()] = count
	}
	for _, labels := range slices.Sorted(maps.Keys(byLabels)) {
		e.sample("requests_total", labels, float64(byLabels[labels]))
	}

	e.family("search_seconds", "histogram", "The time of the searches that were answered.")
	for i, bound := range searchBuckets {
		e.sample("search_seconds_bucket", fmt.Sprintf(`{le="%v"}`, bound), float64(m.searchesUpTo[i]))
	}
	e.sample("search_seconds_bucket", `{le="+Inf"}`, float64(m.searches))
	e.sample("search_seconds_sum", "", m.searchSeconds)
	e.sample("search_seconds_count", "", float64(m.searches))
}

// writeMetrics answers /metrics.
func (s *Server) writeMetrics(w http.ResponseWriter, _ *http.Request) error {
	tree := s.Tree.Status()
	var watching int64
	if tree.Freshness == live.Watching {
		watching = 1
	}
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)

	var e exposition
	s.metrics.expose(&e)
	e.single("requests_running", "gauge", "Requests that have a turn.", int64(len(s.turns.running)))
	e.single("requests_waiting", "gauge", "Requests that wait for one.", s.turns.waiting.Load())
	e.single("files", "gauge", "Files that are served.", int64(tree.Files))
	e.single("files_unindexed", "gauge", "Files that each query has to scan.", int64(tree.Unindexed))
	e.single("watching", "gauge", "1 if the system tells of changes, 0 if each query checks stamps.", watching)
	e.single("watch_failures_total", "counter", "Times that watching has failed.", int64(tree.WatchFailures))
	e.single("index_builds_total", "counter", "Builds and updates of the index.", int64(tree.Index.Builds))
	e.single("heap_bytes", "gauge", "Memory in use, most of it the index.", int64(heap.HeapAlloc))
	return send(w, "text/plain; version=0.0.4; charset=utf-8", e)
}
