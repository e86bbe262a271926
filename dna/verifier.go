package dna

import "cmp"

// A hit is a site in brief.
type hit struct {
	start          int
	length, errors int32
	pattern        int32
	reverse        bool
	pams           pamChoice
}

func (h *hit) place() span { return span{h.start, h.start + int(h.length)} }

// compareHits orders hits by start, strand, end and pattern. Those can all be equal only if PAMs of
// unlike lengths stand on both sides, and then the one before decides.
func compareHits(a, b hit) int {
	switch {
	case a.start != b.start:
		return cmp.Compare(a.start, b.start)
	case a.reverse && !b.reverse:
		return 1
	case b.reverse && !a.reverse:
		return -1
	}
	return int(cmp.Or(a.length-b.length, a.pattern-b.pattern, int32(a.pams.before)-int32(b.pams.before)))
}

// A stretch is what an engine has found in a record, or in a part of one.
type stretch struct {
	file, record string
	owned        span // the part of the record
	longest      int  // nothing longer is reported
	// The hits that start in that part, or within the locator's look ahead. They are sorted, and their
	// positions are in the record.
	hits []hit
	// read returns bases of the forward strand in the stretch. They are valid until the next call.
	read func(span) ([]byte, error)
}

// An excerpt is a place that an engine proposes, with the bases around it.
type excerpt struct {
	bases   []byte // of the forward strand
	offset  int    // the position of the first
	owned   span   // a hit that starts elsewhere belongs to another excerpt
	longest int    // a longer hit would overlap itself on a circle
}

// A verifier turns excerpts into hits. It keeps its buffers, and is not safe for concurrent use.
type verifier struct {
	aligner aligner
	read    []baseSet
	matches []match
}

func (l *locator) newVerifier() verifier {
	return verifier{aligner: aligner{fewErrors: l.tuning.fewErrors}}
}

// appendHits appends the hits of a query in an excerpt.
func (v *verifier) appendHits(dst []hit, q query, e excerpt) []hit {
	v.read = appendRead(v.read[:0], e.bases, q.reverse)
	if q.maxGaps == 0 {
		v.matches = q.appendUngapped(v.matches[:0], v.read)
	} else {
		v.matches = v.aligner.appendMatches(v.matches[:0], q.probe, v.read)
	}
	for _, m := range v.matches {
		place := q.placeOf(m)
		if q.reverse {
			place = span{len(e.bases) - place.to, len(e.bases) - place.from}
		}
		h := hit{
			start:   e.offset + place.from,
			length:  int32(place.length()),
			errors:  int32(m.errors),
			pattern: int32(q.pattern),
			reverse: q.reverse,
			pams:    m.pams,
		}
		if e.owned.holds(h.start) && int(h.length) <= e.longest {
			dst = append(dst, h)
		}
	}
	return dst
}
