package spell

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/replace"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell/internal/hunspell"
)

// A treeCache holds the error trees of a Hunspell dictionary's forms, and keeps them for later runs
// as a saved dictionary with a few more tables.
//
// The file's name says all that its contents depend on, so a changed dictionary just misses. A file
// appears whole or not at all, and two processes that miss at once write the same bytes. Whatever
// goes wrong with the cache costs time, and never an answer.
type treeCache struct {
	rules     *hunspell.Dictionary
	dic       string
	opt       Options
	mostForms int

	current atomic.Pointer[volume]

	mutex  sync.Mutex
	opened []*volume // a damaged file stays open too, since words that were returned point into it
	err    error     // why the trees cannot be built
}

// cacheRevision must grow whenever the same files would give other forms, outlines or sounds.
const cacheRevision = 2

// mostForms keeps a build within about 3 GB.
const mostForms = 6_000_000

func newTreeCache(rules *hunspell.Dictionary, dic string, opt Options) *treeCache {
	opt.Only = Spelling
	if opt.Layout != errortree.Folded {
		opt.Cache = "" // it cannot be saved
	} else {
		opt.Errors = max(opt.Errors, 2) // so that one file serves the usual queries
	}
	return &treeCache{rules: rules, dic: dic, opt: opt, mostForms: mostForms}
}

// use calls query with the trees, and once more with new ones if their file turns out damaged.
func (c *treeCache) use(query func(*volume) error) error {
	var err error
	v := c.current.Load()
	if v == nil {
		v, err = c.load(nil)
		if err != nil {
			return err
		}
	}
	err = query(v)
	if v.file == nil || !errors.Is(err, container.ErrDamaged) {
		return err
	}
	v, err = c.load(v)
	if err != nil {
		return err
	}
	return query(v)
}

// load returns trees other than the damaged ones, which are nil on the first call.
func (c *treeCache) load(damaged *volume) (*volume, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if v := c.current.Load(); v != damaged || c.err != nil {
		return v, c.err // another goroutine was first
	}
	var v *volume
	if damaged == nil {
		v = c.open()
	}
	if v == nil {
		v, c.err = c.build()
	}
	if c.err != nil {
		return nil, c.err
	}
	c.opened = append(c.opened, v)
	c.current.Store(v)
	return v, nil
}

// open returns the trees of an earlier run, or nil.
func (c *treeCache) open() *volume {
	if c.opt.Cache == "" {
		return nil
	}
	v := new(volume)
	file, err := container.Open(c.path(), format, v.partsWithTables)
	if err != nil {
		return nil
	}
	v.file = file
	// The words that a scan picks lie all over the file, and are no sign that more queries will follow.
	v.details = v.details.WithMissCost(container.TrueMissCost)
	v.written = v.written.WithMissCost(container.TrueMissCost)
	return v
}

func (c *treeCache) build() (*volume, error) {
	if len(c.rules.Unused) > 0 {
		c.opt.note("%s: these directives have no effect: %s", c.dic, strings.Join(c.rules.Unused, ", "))
	}
	forms, err := c.forms()
	if err != nil {
		return nil, decode.Blame(c.dic, err)
	}
	if len(forms) > 1_000_000 && c.opt.Cache != "" {
		c.opt.note("%s: indexing %d forms for suggestions, this once", c.dic, len(forms))
	}
	v, err := buildVolume(forms, c.opt)
	if err != nil {
		return nil, decode.Blame(c.dic, err)
	}
	if c.opt.Cache != "" {
		err := c.save(v)
		if err != nil {
			c.opt.note("%s: its index is not kept for the next run: %v", c.dic, err)
		}
	}
	return v, nil
}

// forms returns the forms with as many affixes as there is room for. Each has the count 1.
func (c *treeCache) forms() ([]Entry, error) {
	words, err := c.rules.Forms(hunspell.TwoSuffixes, c.mostForms)
	if errors.Is(err, hunspell.ErrTooManyForms) {
		c.opt.note("%s: it has over %d forms, so only the simpler ones are indexed", c.dic, c.mostForms)
		words, err = c.rules.Forms(hunspell.OneSuffix, c.mostForms)
	}
	if errors.Is(err, hunspell.ErrTooManyForms) {
		words, err = c.rules.Forms(hunspell.StemsOnly, math.MaxInt)
	}
	if err != nil {
		return nil, err
	}
	for i, word := range words {
		words[i] = plain(word)
	}
	slices.Sort(words)
	words = slices.Compact(words)
	entries := make([]Entry, len(words))
	for i, word := range words {
		entries[i] = Entry{word, 1}
	}
	return entries, nil
}

// prefix is the start of the name of each file that is, or was, for this dictionary and these options.
func (c *treeCache) prefix() string {
	path, _ := filepath.Abs(c.dic)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // many regions link to one dictionary
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return fmt.Sprintf("%s-%08x-k%d-d%d-", name, crc32.ChecksumIEEE([]byte(path)), c.opt.Errors, c.opt.WeakDepth)
}

func (c *treeCache) path() string {
	return filepath.Join(c.opt.Cache, fmt.Sprintf("%s%016x-%d.dict", c.prefix(), c.rules.Checksum, cacheRevision))
}

func (c *treeCache) save(v *volume) error {
	err := os.MkdirAll(c.opt.Cache, 0o700)
	if err != nil {
		return err
	}
	c.removeOutdated()
	return container.Save(c.path(), format, v.partsWithTables)
}

// removeOutdated deletes the files for earlier states of the dictionary, and what killed runs left.
func (c *treeCache) removeOutdated() {
	prefix := c.prefix()
	current := filepath.Base(c.path())
	files, _ := os.ReadDir(c.opt.Cache)
	for _, file := range files {
		info, err := file.Info()
		if err != nil || !strings.HasPrefix(file.Name(), prefix) || file.Name() == current {
			continue
		}
		mayBeInWriting := strings.HasSuffix(file.Name(), replace.TempSuffix) && time.Since(info.ModTime()) < time.Hour
		if !mayBeInWriting {
			_ = os.Remove(filepath.Join(c.opt.Cache, file.Name()))
		}
	}
}

func (c *treeCache) close() (err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, v := range c.opened {
		err = errors.Join(err, v.close())
	}
	return err
}
