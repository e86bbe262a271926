package indexdir

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"

	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

// Parts is the work of building one index in parts, on any number of machines.
//
// A task writes its part into a folder with a random name, and publishes it by renaming that to
// approx-parts/3-of-16. Renaming onto a folder that holds files fails, so of two tasks for one part the
// first wins. No task takes a lock, since the file systems of clusters often have none across machines.
type Parts struct {
	Dir     string
	Kind    string      // that of the manifest which the merge will write
	Label   share.Label // only Build looks at the part's number
	Rebuild bool        // the index that is there counts for nothing
}

// Contents returns the path of the file in which the builder of a part says what its shards hold.
func Contents(folder string) string { return filepath.Join(folder, "contents") }

// Create makes the folder of the index. It needs no Label: call it before listing the input, which may
// be in the folder above.
func (p Parts) Create() error {
	err := p.checkKind()
	if err != nil {
		return err
	}
	err = create(p.Dir)
	if err != nil {
		return err
	}
	return decode.Blame(p.Dir, os.MkdirAll(filepath.Join(p.Dir, partsName), 0o777))
}

// checkKind refuses to replace an index of another kind.
func (p Parts) checkKind() error {
	f, _ := container.Inspect(Manifest(p.Dir)) // nil if there is nothing of use
	defer f.Close()
	if f != nil && f.Kind != p.Kind && !p.Rebuild {
		return decode.Blame(p.Dir, fmt.Errorf("its kind is %q, not %q; --rebuild replaces it", f.Kind, p.Kind))
	}
	return nil
}

// Protect is that of a Writer. The files of this part are enough, as each part calls it.
func (p Parts) Protect(files iter.Seq[string]) error { return protect(p.Dir, files) }

func partFolder(dir string, number, of int) string {
	return filepath.Join(dir, partsName, fmt.Sprintf("%d-of-%d", number, of))
}

func (p Parts) folder(number int) string { return partFolder(p.Dir, number, p.Label.Part.Of) }

var publishedName = regexp.MustCompile(`^\d+-of-\d+$`)

// publishedFolders returns those of all the parts in an index's folder, whatever work they are of.
func publishedFolders(dir string) (folders []string) {
	entries, _ := os.ReadDir(filepath.Join(dir, partsName))
	for _, e := range entries {
		if publishedName.MatchString(e.Name()) {
			folders = append(folders, filepath.Join(dir, partsName, e.Name()))
		}
	}
	return folders
}

func (p Parts) isOfThisWork(l partLabel) bool {
	return l.kind == p.Kind && p.Label.Differs(l.Label) == ""
}

func (p Parts) isPublished(number int) bool {
	label, err := readPart(p.folder(number))
	return err == nil && p.isOfThisWork(label) && label.Part.Number == number
}

// isMerged reports whether the index is the result of this very work.
func (p Parts) isMerged() bool {
	receipt, ok := readReceipt(p.Dir)
	return ok && p.isOfThisWork(receipt)
}

// Missing returns the numbers of the parts that are still to be built. It changes nothing. It is an error
// if a merge of them would be refused.
func (p Parts) Missing() (numbers []int, err error) {
	_, folderErr := inspectFolder(p.Dir)
	err = cmp.Or(folderErr, p.checkKind())
	if err != nil {
		return nil, err
	}
	for _, folder := range publishedFolders(p.Dir) {
		var number, of int
		_, _ = fmt.Sscanf(filepath.Base(folder), "%d-of-%d", &number, &of)
		if of != p.Label.Part.Of {
			return nil, decode.Blame(filepath.Dir(folder),
				fmt.Errorf("it holds a build in %d parts, not %d; finish that, or remove it", of, p.Label.Part.Of))
		}
	}
	if p.isMerged() && !p.Rebuild {
		return nil, nil
	}
	for number := 1; number <= p.Label.Part.Of; number++ {
		if !p.isPublished(number) {
			numbers = append(numbers, number)
		}
	}
	return numbers, nil
}

// MakeWay removes the receipt of an earlier merge, and whatever stands in the place of parts that are missing.
// So a merge cannot take the results of other work for those of this one, even if no task of it runs.
func MakeWay(dir string, missing []int, of int) {
	forgetMerge(dir)
	for _, number := range missing {
		discard(partFolder(dir, number, of))
	}
}

// Build publishes the part, unless it is there already. It replaces one that is damaged, or of other input
// or flags. The function write saves the shards and the Contents in a folder, and returns the shards' names.
func (p Parts) Build(write func(folder string) (shards []string, err error)) (built bool, err error) {
	if p.Rebuild {
		forgetMerge(p.Dir)
	}
	isDone := func() bool { return p.isPublished(p.Label.Part.Number) || p.isMerged() }
	if isDone() {
		return false, nil
	}
	draft := p.draftName()
	err = os.Mkdir(draft, 0o777)
	if err != nil {
		return false, decode.Blame(draft, err)
	}
	defer os.RemoveAll(draft)

	label := partLabel{Label: p.Label, kind: p.Kind}
	label.shards, err = write(draft)
	if err == nil {
		err = label.save(filepath.Join(draft, labelName))
	}
	if err == nil && !p.isMerged() {
		err = p.publish(draft)
	}
	if err != nil && isDone() { // a twin came first, and a merge may even have cleared the draft away
		return false, nil
	}
	return err == nil, err
}

func (p Parts) draftName() string {
	return fmt.Sprintf("%s.%016x%s", p.folder(p.Label.Part.Number), rand.Uint64(), container.TempSuffix)
}

func (p Parts) publish(draft string) error {
	number := p.Label.Part.Number
	err := os.Rename(draft, p.folder(number))
	if err == nil || p.isPublished(number) {
		return decode.Blame(draft, err)
	}
	// What is in the way is of no use. If a twin has replaced it this instant, the draft is as good as that.
	aside := p.draftName()
	defer os.RemoveAll(aside)
	_ = os.Rename(p.folder(number), aside)
	return decode.Blame(draft, os.Rename(draft, p.folder(number)))
}
