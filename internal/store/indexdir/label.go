package indexdir

import (
	"math"
	"os"
	"path/filepath"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// PartLabel is the format of the file that says what a part is.
var PartLabel = container.Format{Kind: "part label", Version: 1}

const (
	labelName   = "label"
	receiptName = "merged"
)

// A partLabel lies in the folder of a part. A merge leaves that of part 1 behind, as its receipt.
type partLabel struct {
	share.Label
	kind   string // of the index
	shards []string

	// In a receipt, the time of the manifest that the merge wrote. Any update makes the receipt void.
	manifestTime int64
}

func (l *partLabel) parts(c container.Codec) {
	container.Number(c, "part", &l.Part.Number, share.MaxParts)
	container.Number(c, "parts", &l.Part.Of, share.MaxParts)
	container.Text(c, "index-kind", &l.kind)
	container.Text(c, "input", &l.Input)
	container.Text(c, "flags", &l.Flags)
	Shards(c, &l.shards)
	container.Number(c, "manifest-time", &l.manifestTime, math.MaxInt64)
	c.Require(l.Part.Check() == nil, "part")
}

func (l *partLabel) save(path string) error { return container.Save(path, PartLabel, l.parts) }

func readLabel(path string) (l partLabel, err error) {
	f, err := container.Open(path, PartLabel, l.parts)
	if err != nil {
		return l, err
	}
	return l, f.Close()
}

// CheckLabel returns the error that reading a label would give.
func CheckLabel(path string) error {
	_, err := readLabel(path)
	return err
}

// readPart returns the label of a published part, if its shards have their full length and every byte of
// its other files is right. Reading all the shards would take a merge as long as copying them.
func readPart(folder string) (partLabel, error) {
	label, err := readLabel(filepath.Join(folder, labelName))
	if err != nil {
		return label, err
	}
	for _, shard := range label.shards {
		f, err := container.Inspect(filepath.Join(folder, shard))
		if err != nil {
			return label, err
		}
		_ = f.Close()
	}
	return label, verify(Contents(folder))
}

func verify(path string) error {
	f, err := container.Inspect(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return f.Verify()
}

func receiptPath(dir string) string { return filepath.Join(dir, partsName, receiptName) }

func manifestTime(dir string) (int64, error) {
	info, err := os.Stat(Manifest(dir))
	if err != nil {
		return 0, decode.Blame(Manifest(dir), err)
	}
	return max(info.ModTime().UnixNano(), 0), nil
}

// readReceipt returns the receipt of a merge, if the index is still the one that it wrote.
func readReceipt(dir string) (receipt partLabel, ok bool) {
	receipt, err := readLabel(receiptPath(dir))
	if err != nil {
		return receipt, false
	}
	written, err := manifestTime(dir)
	return receipt, err == nil && written == receipt.manifestTime
}

// IsMerged reports whether the index is as a merge has left it.
func IsMerged(dir string) bool {
	_, ok := readReceipt(dir)
	return ok
}

// forgetMerge removes the receipt, if there is one, so that the same parts can be built and merged again.
func forgetMerge(dir string) { _ = os.Remove(receiptPath(dir)) }
