package approx

import (
	"slices"
	"sync"

	"github.com/approx/approx/suffixtree"
)

// An Index holds records, numbered from 0. It is safe for concurrent use, Add included.
// Make one with New or Open.
//
// Error trees cannot grow, and a suffix tree can. So the newest records are in a suffix tree, and
// when that is full they become a batch of error trees. Each batch is more than twice the size of
// the next, which merging keeps true (Bentley and Saxe 1980). There are thus O(log n) batches, and
// a record is indexed O(log n) times.
type Index struct {
	opt    Options
	limits limits

	adding sync.Mutex // held through Add, so that readers need not wait while a batch is built

	mutex   sync.RWMutex
	records []string // only ever appended to
	batches []*batch // of consecutive records, from the first on; replaced, never changed
	recent  *suffixtree.Tree
	waiting int // the weight of the records in recent, which are the last
}

// limits are the sizes that tests make small.
type limits struct {
	recent int   // the weight at which the recent records become a batch
	memory int64 // for each structure; 0 is a share of what is available
}

// A Match is a record, and the part of it that matched.
type Match struct {
	Record     int // its id
	Start, End int // in bytes; after Lookup, all of the record
	Distance   int // in characters
}

// New returns the index of some records, which may be none. It takes time and memory about linear
// in their length. If it would need more than half of the available memory it is refused, with an
// *errortree.TooLargeError.
func New(records []string, opt Options) (*Index, error) {
	// More would slow down the search of the suffix tree, and less would make more batches.
	const recent = 2048
	return newIndex(slices.Clone(records), opt, limits{recent: recent})
}

func newIndex(records []string, opt Options, sizes limits) (*Index, error) {
	err := opt.check()
	if err != nil {
		return nil, err
	}
	x := &Index{opt: opt, limits: sizes, records: records, recent: new(suffixtree.Tree)}
	if len(records) == 0 {
		return x, nil
	}
	all, err := x.newBatch(0, records)
	if err != nil {
		return nil, err
	}
	x.batches = []*batch{all}
	return x, nil
}

// weight is the size of a record, in which an empty one counts too.
func weight(record string) int { return len(record) + 1 }

// Add adds a record, and returns its id. Every search that starts afterwards sees it. It takes
// amortised O(log n) time for each byte. After an error the index is as it was.
func (x *Index) Add(record string) (id int, err error) {
	x.adding.Lock()
	defer x.adding.Unlock()
	id = len(x.records)
	if x.waiting+weight(record) < x.limits.recent {
		err = x.addRecent(record)
	} else {
		err = x.addBatch(record)
	}
	if err != nil {
		return 0, err
	}
	return id, nil
}

func (x *Index) addRecent(record string) error {
	key := x.opt.fold(record)
	x.mutex.Lock()
	defer x.mutex.Unlock()
	err := x.recent.Add([]byte(key))
	if err != nil {
		return err
	}
	x.records = append(x.records, record)
	x.waiting += weight(record)
	return nil
}

// addBatch makes one batch of a record, the recent ones, and the batches that are not much larger.
func (x *Index) addBatch(record string) error {
	first := len(x.records) - x.recent.Len()
	total := x.waiting + weight(record)
	kept := len(x.batches)
	for kept > 0 && x.batches[kept-1].weight <= 2*total {
		kept--
		first = x.batches[kept].first
		total += x.batches[kept].weight
	}
	records := append(x.records, record) //nolint:gocritic // readers see none of it until it is stored below
	merged, err := x.newBatch(first, records[first:])
	if err != nil {
		return err
	}

	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.records = records
	x.batches = append(x.batches[:kept:kept], merged)
	x.recent = new(suffixtree.Tree)
	x.waiting = 0
	return nil
}

// Len returns the number of records.
func (x *Index) Len() int { return len(x.allRecords()) }

// Record returns a record as it was given, or "" if there is none with that id.
func (x *Index) Record(id int) string {
	records := x.allRecords()
	if id < 0 || id >= len(records) {
		return ""
	}
	return records[id]
}

func (x *Index) allRecords() []string {
	x.mutex.RLock()
	defer x.mutex.RUnlock()
	return x.records
}
