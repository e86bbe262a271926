package share

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"slices"
	"strconv"
	"strings"
)

// A Fingerprint sums up a sequence of values. The zero Fingerprint is ready for use.
type Fingerprint struct {
	hash   hash.Hash
	buffer []byte
}

// Add adds a text, and the numbers that go with it: a path with its size and time, or a flag's name.
func (f *Fingerprint) Add(text string, numbers ...int64) {
	if f.hash == nil {
		f.hash = sha256.New()
	}
	f.buffer = binary.AppendUvarint(f.buffer[:0], uint64(len(text)))
	f.buffer = append(f.buffer, text...)
	f.buffer = binary.AppendUvarint(f.buffer, uint64(len(numbers)))
	for _, number := range numbers {
		f.buffer = binary.AppendVarint(f.buffer, number)
	}
	f.hash.Write(f.buffer)
}

// String returns 16 hexadecimal digits, or nothing if nothing was added.
func (f *Fingerprint) String() string {
	if f.hash == nil {
		return ""
	}
	return hex.EncodeToString(f.hash.Sum(nil)[:8])
}

// A Label says which part something is, and holds the fingerprints of what all parts have in common.
type Label struct {
	Part    Part
	Input   string
	Flags   string
	Queries string // empty for an index
}

// Differs returns how another part was made that is not of the same work, or else nothing.
func (l Label) Differs(other Label) string {
	switch {
	case l.Part.Of != other.Part.Of:
		return "for another number of parts"
	case l.Flags != other.Flags:
		return "with other flags"
	case l.Queries != other.Queries:
		return "for other queries"
	case l.Input != other.Input:
		return "from other input"
	}
	return ""
}

// ErrNoParts is the error for a merge of nothing.
var ErrNoParts = errors.New("there are no parts to merge")

// Gather returns the places in labels of parts 1 to N. Of a part that is there twice it takes the
// first. It is an error if one is of other work than most are, or if any is missing. The names are
// those of the labels' files.
func Gather(labels []Label, names []string) (places []int, err error) {
	if len(labels) == 0 {
		return nil, ErrNoParts
	}
	for i, label := range labels {
		err := label.Part.Check()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", names[i], err)
		}
	}
	usual := mostUsual(labels)
	places = slices.Repeat([]int{-1}, labels[usual].Part.Of)
	for i, label := range slices.Backward(labels) {
		how := labels[usual].Differs(label)
		if how != "" {
			return nil, fmt.Errorf("%s: part %v was made %s than %s", names[i], label.Part, how, names[usual])
		}
		places[label.Part.Number-1] = i
	}
	var missing []int
	for i, place := range places {
		if place < 0 {
			missing = append(missing, i+1)
		}
	}
	switch len(missing) {
	case 0:
		return places, nil
	case 1:
		return nil, fmt.Errorf("part %d of %d is missing", missing[0], len(places))
	}
	return nil, fmt.Errorf("parts %s of %d are missing", Ranges(missing), len(places))
}

// mostUsual returns the place of a label whose work the most labels share.
func mostUsual(labels []Label) (place int) {
	counts := map[Label]int{}
	most := 0
	for i, work := range labels {
		work.Part.Number = 0
		counts[work]++
		if counts[work] > most {
			most = counts[work]
			place = i
		}
	}
	return place
}

// Ranges writes rising numbers as 1,2,5-9.
func Ranges(numbers []int) string {
	var ranges []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		if run < 3 {
			run = 1
			ranges = append(ranges, strconv.Itoa(numbers[0]))
		} else {
			ranges = append(ranges, fmt.Sprintf("%d-%d", numbers[0], numbers[run-1]))
		}
		numbers = numbers[run:]
	}
	return strings.Join(ranges, ",")
}
