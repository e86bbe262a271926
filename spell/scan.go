package spell

import (
	"bytes"
	"math/bits"
	"strings"
	"sync"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell/internal/english"
)

// This file goes through all the words of a volume, for those that lie beyond its error trees. A run
// may look up just one word, so the tables are small, and each is made when it is first needed. The
// cache of a Hunspell dictionary has them ready.

// scan returns what find picks from the listed words of each source.
func (d *Dictionary) scan(find func(*volume) []Entry) (all []Entry, err error) {
	for _, s := range d.volumes {
		var found []Entry
		err = s.withListed(func(v *volume) (err error) {
			if v.keys == nil {
				return v.lacks("spelling")
			}
			defer v.file.Guard(&err)
			found = find(v)
			return nil
		})
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

// eachWord calls use with each word and its number. The caller guards the file.
func (v *volume) eachWord(use func(i int, word string)) {
	details := v.details.All()
	v.written.All() // one read, and not one for each block
	for i := range v.size() {
		word := v.written.Slice(int(details[i].written), int(details[i+1].written))
		use(i, memory.String(word))
	}
}

// A lazyTable is made by its first user, unless it was saved. A user that meets a damaged file leaves
// nothing half made for the next, as it would with sync.Once.
type lazyTable[T any] struct {
	mutex   sync.Mutex
	isReady bool
	array   container.Array[T]
}

func (t *lazyTable[T]) get(build func() []T) []T {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !t.isReady {
		t.array = container.Of(build())
		t.isReady = true
	}
	return t.array.All()
}

func (t *lazyTable[T]) part(c container.Codec, name string, build func() []T) {
	if c.Opening() {
		t.isReady = true
	} else {
		t.get(build)
	}
	container.Part(c, name, &t.array)
}

// partsWithTables declares the saved form of a cache: a dictionary, and the tables of this file.
func (v *volume) partsWithTables(c container.Codec) {
	v.parts(c)
	c.Require(v.keys != nil, "spell")
	v.outlines.part(c, "outlines", v.listOutlines)
	for i := range v.sounds {
		initial := 'a' + byte(i)
		v.sounds[i].part(c, "sounds."+string(initial), func() []soundOf { return v.listSounds(initial) })
	}
}

// An outline is a word's length and its set of letters, in 64 bits. Outlines rule out nearly all
// of a dictionary at a few instructions for each entry.
type outline uint64

const lengthBits = 8

// outlineOf takes a word with composed accents.
func outlineOf(word string) (o outline) {
	length := 0
	for _, r := range word {
		if r == '’' {
			r = '\''
		}
		o |= 1 << (lengthBits + uint32(chars.Fold(r))%(64-lengthBits))
		length++
	}
	return o | outline(min(length, 1<<lengthBits-1))
}

// distance returns a lower bound on the errors between two words. Each letter that only one word has
// takes an error, which is none of those that make the other word the longer.
func (o outline) distance(other outline) int {
	onlyHere := bits.OnesCount64(uint64(o&^other) >> lengthBits)
	onlyThere := bits.OnesCount64(uint64(other&^o) >> lengthBits)
	longer := int(uint8(o)) - int(uint8(other))
	return max(onlyHere+max(-longer, 0), onlyThere+max(longer, 0))
}

// mayBeWithin returns entries among which are all that have at most k errors.
func (v *volume) mayBeWithin(typed string, k int) (near []Entry) {
	typedOutline := outlineOf(typed)
	for i, o := range v.outlines.get(v.listOutlines) {
		if o.distance(typedOutline) <= k {
			near = append(near, v.entry(i))
		}
	}
	return near
}

func (v *volume) listOutlines() []outline {
	outlines := memory.Make[outline](v.size())
	v.eachWord(func(i int, word string) { outlines[i] = outlineOf(word) })
	return outlines
}

// A soundOf is the sound key of a word. Of a long key it keeps the start.
type soundOf struct {
	word   uint32 // its number
	length uint8
	sounds [longestKey]byte
}

const longestKey = 11

func (s *soundOf) key() []byte { return s.sounds[:min(s.length, longestKey)] }

// soundingLike returns the entries that have a sound key or, roughly, nearly that key.
func (v *volume) soundingLike(sound []byte, roughly bool) (alike []Entry) {
	sound = sound[:min(len(sound), longestKey)]
	for _, initial := range []byte(english.FirstLetters(sound[0])) {
		list := v.sounds[initial-'a'].get(func() []soundOf { return v.listSounds(initial) })
		for i := range list {
			other := list[i].key()
			if bytes.Equal(sound, other) || roughly && english.SoundsNearly(sound, other) {
				alike = append(alike, v.entry(int(list[i].word)))
			}
		}
	}
	return alike
}

// listSounds returns the sounds of the words with a first letter.
func (v *volume) listSounds(initial byte) (list []soundOf) {
	const smallLetter = 0x20
	var sound []byte
	v.eachWord(func(i int, word string) {
		if word == "" || word[0]|smallLetter != initial {
			return
		}
		sound = english.Sound(sound[:0], strings.ToLower(word))
		if len(sound) > 0 {
			s := soundOf{word: uint32(i)}
			s.length = uint8(copy(s.sounds[:], sound))
			list = append(list, s)
		}
	})
	return list
}
