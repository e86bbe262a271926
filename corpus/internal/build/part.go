package build

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

const kind = "text index"

// A partBuilder builds one share of the files. It always starts afresh: an index that is there may change
// while the parts run, and they must all see the same input.
type partBuilder struct {
	builder
	work  indexdir.Parts
	given []string // the paths

	// By file, until the builder has been narrowed to its share.
	weights  []int64
	cuttable []bool
}

func newPartBuilder(ctx context.Context, dir string, paths []string, part share.Part, opt Options) *partBuilder {
	return &partBuilder{
		builder: newBuilder(ctx, dir, opt),
		work:    indexdir.Parts{Dir: dir, Kind: kind, Label: share.Label{Part: part}, Rebuild: opt.Rebuild},
		given:   paths,
	}
}

// RunPart builds one part of an index, unless it is there already. Then its files count as kept.
func RunPart(ctx context.Context, dir string, paths []string, part share.Part, opt Options) (Report, error) {
	b := newPartBuilder(ctx, dir, paths, part, opt)
	err := b.run(
		b.check,
		b.work.Create,
		b.surveyAll,
		b.narrow,
		func() error { return b.work.Protect(b.paths()) },
		b.publish,
	)
	return b.report, err
}

// A Plan says what is left of building an index in parts.
type Plan struct {
	Missing []int
	Memory  int64 // about the most that one part, or the merge, takes
}

// PlanParts lists the files, and looks for the parts that have been built. It writes nothing.
func PlanParts(ctx context.Context, dir string, paths []string, parts int, opt Options) (plan Plan, err error) {
	b := newPartBuilder(ctx, dir, paths, share.Part{Number: 1, Of: parts}, opt)
	err = b.run(b.check, b.surveyAll)
	if err != nil {
		return plan, err
	}
	plan.Memory = b.memoryOfTask()
	plan.Missing, err = b.work.Missing()
	return plan, err
}

func (b *partBuilder) memoryOfTask() int64 {
	// A file's record, path and key are held several times over while they are sorted and saved.
	const forEachFile, copiesOfKey = 1 << 10, 8
	var listing, total, largestWhole int64
	for i := range b.files {
		listing += forEachFile + copiesOfKey*int64(len(b.files[i].key))
		total += b.weights[i]
		if !b.cuttable[i] {
			largestWhole = max(largestWhole, b.weights[i])
		}
	}
	text := total/int64(b.work.Label.Part.Of) + largestWhole
	return listing + b.memoryFor(text)
}

func (b *partBuilder) check() error {
	if len(b.given) == 0 {
		return errors.New("a build in parts needs the paths, each time")
	}
	if b.Memory < leastMemory {
		return errTooLittleMemory
	}
	return cmp.Or(b.work.Label.Part.Check(), b.Files.Check(), checkPaths(b.dir, b.given))
}

// surveyAll lists the files of all parts, and takes the fingerprints.
func (b *partBuilder) surveyAll() (err error) {
	b.old, err = index.Empty(b.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // a plan is made before the folder is there
		return err
	}
	err = b.survey(b.given)
	if err != nil {
		return err
	}
	// Every task may write this file, and so each may find it otherwise. A search reads it itself.
	ownKey, _ := b.old.KeyOf(b.dir)
	b.files = slices.DeleteFunc(b.files, func(f file) bool { return f.key == ownKey+"/"+indexdir.GitIgnore })
	b.weighFiles()

	settings := b.settings()
	var flags share.Fingerprint
	flags.Add(settings.Flags())
	b.work.Label.Flags = flags.String()
	b.work.Label.Input = b.inputFingerprint()
	return nil
}

// weighFiles looks into the files that are large beside a share. One that will be skipped weighs nothing.
func (b *partBuilder) weighFiles() {
	b.weights = make([]int64, len(b.files))
	b.cuttable = make([]bool, len(b.files))
	for i := range b.files {
		b.weights[i] = b.files[i].Stamp.Size
	}
	r := pieceReader{builder: &b.builder}
	defer r.opener.Close()
	// Once some weigh nothing a share is smaller, and so more files are large.
	for anySkipped := true; anySkipped; {
		anySkipped = false
		for _, i := range b.work.Label.Part.Large(b.weights) {
			isText, isPlain := r.peek(i)
			b.cuttable[i] = isText && isPlain
			if !isText {
				b.weights[i] = 0
				anySkipped = true
			}
		}
	}
}

// peek reports whether a file will be indexed, and whether its bytes are its text.
func (r *pieceReader) peek(file int) (isText, isPlain bool) {
	in, err := r.open(int64(file))
	if err != nil {
		return false, false
	}
	defer in.Close()
	return !decode.IsPacked(in.Head) && (r.Files.Binary || !in.Binary), in.Plain
}

// inputFingerprint covers all that the shares depend on, so parts with the same one leave no gap between
// them. It leaves out inodes, which some file systems number anew on each machine.
func (b *partBuilder) inputFingerprint() string {
	var input share.Fingerprint
	for _, root := range slices.Sorted(slices.Values(b.roots)) {
		input.Add(root)
	}
	for i := range b.files {
		f := &b.files[i]
		input.Add(f.key, f.Stamp.Size, f.Stamp.Modified, f.Stamp.Changed, b.weights[i])
		if b.cuttable[i] {
			input.Add("")
		}
	}
	return input.String()
}

// narrow forgets the files of other parts.
func (b *partBuilder) narrow() error {
	var own []file
	for _, span := range b.work.Label.Part.Spans(b.weights, func(i int) bool { return b.cuttable[i] }) {
		f := b.files[span.Input]
		f.before = span.Start
		f.after = b.weights[span.Input] - span.End
		own = append(own, f)
	}
	b.files = own
	b.weights = nil
	b.cuttable = nil
	return nil
}

func (b *partBuilder) publish() error {
	built, err := b.work.Build(b.writePart)
	if err == nil && !built {
		b.report = Report{Kept: len(b.files)}
	}
	return err
}

func (b *partBuilder) writePart(folder string) (shards []string, err error) {
	b.dir = folder
	err = b.run(b.buildShards)
	if err != nil {
		return nil, err
	}
	part := index.Part{Manifest: b.settings(), LastLines: b.lines[int64(len(b.files)-1)]}
	if b.work.Label.Part.Number == 1 { // all parts have walked alike
		b.watcher.Store(&part.Manifest)
	}
	err = b.complete(&part.Manifest)
	if err != nil {
		return nil, err
	}
	for _, number := range part.Unindexed {
		part.Errors = append(part.Errors, causeOf(&b.files[number]))
	}
	return part.ShardNames, part.Save(indexdir.Contents(folder))
}

// causeOf returns why a file could not be read, without its path, or else nothing.
func causeOf(f *file) string {
	blamed, ok := errors.AsType[*decode.FileError](decode.Blame(f.Path, f.Err))
	if !ok {
		return ""
	}
	return blamed.Err.Error()
}
