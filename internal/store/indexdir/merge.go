package indexdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// KindOfParts returns the kind of index that the parts in a folder make or have made, or else nothing.
func KindOfParts(dir string) string {
	for _, folder := range publishedFolders(dir) {
		label, err := readLabel(filepath.Join(folder, labelName))
		if err == nil {
			return label.kind
		}
	}
	receipt, _ := readReceipt(dir)
	return receipt.kind
}

// Merge makes one index of the parts in a folder, in place of the one that is there. The function write is
// given the folders of parts 1 to N, and saves the manifest; by then their shards are in dir, under the same
// names. If the parts have been merged already, nothing happens.
//
// No shard is copied. Until the manifest is saved, the parts and the earlier index stay whole.
func Merge(dir, kind string, write func(folders []string) error) (merged bool, err error) {
	return merge(dir, kind, os.Link, write)
}

// A linker gives a file a second name.
type linker func(from, to string) error

func merge(dir, kind string, link linker, write func(folders []string) error) (merged bool, err error) {
	if hasNothingNew(dir) {
		for _, folder := range publishedFolders(dir) {
			discard(folder)
		}
		return false, nil
	}
	if len(publishedFolders(dir)) == 0 {
		return false, decode.Blame(dir, share.ErrNoParts)
	}
	writer, err := NewWriter(dir)
	if err != nil {
		return false, err
	}
	defer writer.Close()

	folders, labels, err := gather(dir, kind)
	if err != nil {
		return false, err
	}
	for i, label := range labels {
		for _, shard := range label.shards {
			err := link.adopt(filepath.Join(folders[i], shard), filepath.Join(dir, shard))
			if err != nil {
				return false, err
			}
		}
	}
	err = write(folders)
	if err != nil {
		return false, err
	}
	err = leaveReceipt(dir, labels[0])
	if err != nil {
		return true, err
	}
	clearParts(dir)
	return true, nil
}

// hasNothingNew reports whether the index is the result of a merge, and any parts that are left went into it.
func hasNothingNew(dir string) bool {
	receipt, ok := readReceipt(dir)
	merged := Parts{Kind: receipt.kind, Label: receipt.Label}
	isNew := func(folder string) bool {
		label, err := readLabel(filepath.Join(folder, labelName))
		return err != nil || !merged.isOfThisWork(label)
	}
	return ok && !slices.ContainsFunc(publishedFolders(dir), isNew)
}

// gather returns the folders and labels of parts 1 to N.
func gather(dir, kind string) (folders []string, labels []partLabel, err error) {
	found := publishedFolders(dir)
	var foundLabels []partLabel
	var plain []share.Label
	var names []string
	for _, folder := range found {
		label, err := readPart(folder)
		if err != nil {
			return nil, nil, fmt.Errorf("%w; build that part again", err)
		}
		if label.kind != kind {
			return nil, nil, decode.Blame(folder, fmt.Errorf("it is part of a %s, not of a %s", label.kind, kind))
		}
		foundLabels = append(foundLabels, label)
		plain = append(plain, label.Label)
		names = append(names, filepath.Join(partsName, filepath.Base(folder)))
	}
	places, err := share.Gather(plain, names)
	for _, place := range places {
		folders = append(folders, found[place])
		labels = append(labels, foundLabels[place])
	}
	return folders, labels, decode.Blame(dir, err)
}

// adopt gives a part's shard a second name. Where the file system has no links it moves the shard, and then
// a merge that fails costs the part.
func (link linker) adopt(from, to string) error {
	err := link(from, to)
	if err == nil || errors.Is(err, fs.ErrExist) { // from a merge that was killed
		return nil
	}
	return decode.Blame(from, os.Rename(from, to))
}

func leaveReceipt(dir string, receipt partLabel) (err error) {
	receipt.shards = nil
	receipt.manifestTime, err = manifestTime(dir)
	if err != nil {
		return err
	}
	return receipt.save(receiptPath(dir))
}

// clearParts removes the parts, and the drafts of killed tasks. What stays goes next time.
func clearParts(dir string) {
	entries, _ := os.ReadDir(filepath.Join(dir, partsName))
	for _, e := range entries {
		if e.Name() != receiptName {
			discard(filepath.Join(dir, partsName, e.Name()))
		}
	}
}

// discard removes a folder so that half of it is never seen under its name.
func discard(folder string) {
	aside := folder + container.TempSuffix
	_ = os.Rename(folder, aside)
	_ = os.RemoveAll(aside)
}
