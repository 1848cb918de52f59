package format

import (
	"errors"
	"math"
	"math/bits"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// vertexTable gathers edges whose ends are ids of any kind, and numbers the
// vertices once all are known.
//
// While every id is a plain small number, the draft holds the ids themselves and
// nothing is looked up. From the first other id on, it holds indexes into labels.
type vertexTable struct {
	*draft
	labelIndex
	least, most int32 // of the plain ids
	indexed     bool  // the ids are no longer plain
	twoSided    bool  // each label starts with its side's letter
	sorted      bool  // text labels are numbered in sorted order, not by appearance
	scratch     []byte
	batch       edgeBatch
	line        int            // being read, if the reader says
	firstLines  map[string]int // of the first few labels that are not integers, for messages
}

func newVertexTable(opts Options) *vertexTable {
	return &vertexTable{draft: &draft{opts: opts}, least: math.MaxInt32, most: -1}
}

func (t *vertexTable) plain() bool { return !t.indexed && !t.twoSided }

// addPlain adds an edge between plain ids. The table must still be plain.
func (t *vertexTable) addPlain(u, v int32) error {
	t.least, t.most = min(t.least, u, v), max(t.most, u, v)
	return t.add(u, v)
}

// addEdge adds an edge between two ids, which are not empty.
func (t *vertexTable) addEdge(from, to []byte) error {
	if t.plain() {
		u, first := scan.LeadingID(from)
		v, second := scan.LeadingID(to)
		if first == len(from) && second == len(to) {
			return t.addPlain(u, v)
		}
	}
	u, errU := t.intern('L', from)
	v, errV := t.intern('R', to)
	if errU != nil {
		return errU
	}
	if errV != nil {
		return errV
	}
	return t.add(u, v)
}

// addVertex records an id that may have no edge.
func (t *vertexTable) addVertex(id []byte) error {
	if !t.plain() {
		line := t.line
		if err := t.flush(); err != nil {
			return err
		}
		t.line = line
		_, err := t.intern('L', id)
		return err
	}
	t.placeholders++
	return t.addEdge(id, id)
}

// intern returns the index of an id. The side counts only in a two-sided table.
func (t *vertexTable) intern(side byte, id []byte) (int32, error) {
	if !t.indexed {
		t.leavePlain()
	}
	if t.twoSided {
		t.scratch = append(append(t.scratch[:0], side), id...)
		id = t.scratch
	}
	v := t.lookUp(id)
	if limit := t.opts.Limits.Vertices; int64(len(t.labels)) > limit {
		return 0, intake.OverLimit("the number of vertices is", limit, "vertices")
	}
	return v, nil
}

func (t *vertexTable) lookUp(id []byte) int32 { return t.lookUpHashed(id, t.hash(id)) }

func (t *vertexTable) lookUpHashed(id []byte, hash uint64) int32 {
	v, added := t.number(id, hash)
	if added && len(t.firstLines) < 8 && !scan.IsWhole(t.labels[v]) {
		t.firstLines[t.labels[v]] = t.line
	}
	return v
}

// leavePlain turns the plain ids so far into labels.
func (t *vertexTable) leavePlain() {
	t.indexed, t.firstLines = true, map[string]int{}
	t.sampled, t.seen = nil, 0 // the edges are about to change
	var digits [10]byte
	for e := range t.edges() {
		e.U = t.lookUp(strconv.AppendInt(digits[:0], int64(e.U), 10))
		e.V = t.lookUp(strconv.AppendInt(digits[:0], int64(e.V), 10))
	}
}

// fits reports whether the ids are among 0 to n−1, or among 1 to n.
func (t *vertexTable) fits(n int64) bool {
	most := int64(t.most)
	switch {
	case !t.plain():
		return false
	case t.opts.ZeroBased.or(t.least == 0):
		return most < n
	}
	return t.least > 0 && most <= n
}

// buildRange makes the graph on n declared vertices, which the ids must fit.
func (t *vertexTable) buildRange(f Format, n int64) (*Document, error) {
	if err := t.opts.Limits.checkSize(n, 0); err != nil {
		return nil, err
	}
	if t.opts.ZeroBased.or(t.least == 0) {
		return t.build(f, int(n), numberLabels("", 0, n))
	}
	if t.opts.ZeroBased == Auto && t.most >= 0 && int64(t.most) < n {
		t.warn("neither vertex 0 nor vertex %d has an edge, so the numbering could start at either 0 or 1: took 1; --base 0 or --base 1 settles it", n)
	}
	for e := range t.edges() {
		e.U--
		e.V--
	}
	return t.build(f, int(n), nil)
}

// buildSeen makes the graph on the ids that occur.
func (t *vertexTable) buildSeen(f Format) (*Document, error) {
	// A bitmap of the ids is quickest, unless they are so sparse that it would
	// outweigh the edges.
	if t.plain() && int64(t.most) > 1<<16+64*t.listed() {
		t.leavePlain()
	}
	var labels []string
	var n int
	var err error
	if t.plain() {
		n, labels, err = t.closeGaps()
	} else {
		n, labels, err = t.orderLabels()
	}
	if err != nil {
		return nil, err
	}
	return t.build(f, n, labels)
}

// closeGaps replaces each plain id by its rank.
func (t *vertexTable) closeGaps() (n int, labels []string, err error) {
	seen := make([]uint64, t.most/64+1)
	for e := range t.edges() {
		seen[e.U>>6] |= 1 << (e.U & 63)
		seen[e.V>>6] |= 1 << (e.V & 63)
	}
	before := make([]int32, len(seen))
	for i, word := range seen {
		before[i] = int32(n)
		n += bits.OnesCount64(word)
	}
	if err := t.opts.Limits.checkSize(int64(n), 0); err != nil {
		return 0, nil, err
	}
	rank := func(id int32) int32 {
		return before[id>>6] + int32(bits.OnesCount64(seen[id>>6]&(1<<(id&63)-1)))
	}
	for e := range t.edges() {
		e.U, e.V = rank(e.U), rank(e.V)
	}
	if n == 0 || t.least == 1 && int(t.most) == n {
		return n, nil, nil
	}
	labels = make([]string, 0, n)
	for i, word := range seen {
		for ; word != 0; word &= word - 1 {
			labels = append(labels, strconv.Itoa(64*i+bits.TrailingZeros64(word)))
		}
	}
	return n, labels, nil
}

// numberLabels returns n labels that count up from first.
func numberLabels(prefix string, first, n int64) []string {
	if n == 0 {
		return nil
	}
	labels := make([]string, n)
	for i := range labels {
		labels[i] = prefix + strconv.FormatInt(first+int64(i), 10)
	}
	return labels
}

var errNoGraph = errors.New("found no graph, only comments or headings")
