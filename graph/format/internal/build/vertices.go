package build

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Builder gathers edges whose ends are ids of any kind, and numbers the
// vertices once all are known.
//
// While every id is a plain small number, the edges hold the ids themselves and
// nothing is looked up. From the first other id on, they hold indexes into labels.
type Builder struct {
	*Draft
	labelIndex
	Least, Most int32 // of the plain ids
	indexed     bool  // the ids are no longer plain
	TwoSided    bool  // each label starts with its side's letter
	Wary        bool  // a few words among numbers are refused, since they may be a title or a footer
	sorted      bool  // text labels are numbered in sorted order, not by appearance
	scratch     []byte
	batch       edgeBatch
	Line        int            // being read, if the reader says
	firstLines  map[string]int // of the first few labels that are not integers, for messages
}

// New returns a builder without edges.
func New(opts Options) *Builder {
	return &Builder{Draft: NewDraft(opts), Least: math.MaxInt32, Most: -1}
}

// Plain reports whether all ids so far are plain numbers.
func (t *Builder) Plain() bool { return !t.indexed && !t.TwoSided }

// Empty reports whether there is neither an edge nor a vertex.
func (t *Builder) Empty() bool { return t.Listings()+t.placeholders == 0 && len(t.labels) == 0 }

// Labels returns the ids so far, unless they are plain.
func (t *Builder) Labels() []string { return t.labels }

// AddPlain adds an edge between plain ids. All ids so far must be plain too.
func (t *Builder) AddPlain(u, v int32) error {
	t.Least, t.Most = min(t.Least, u, v), max(t.Most, u, v)
	return t.Add(u, v)
}

// AddEdge adds an edge between two ids, which are not empty.
func (t *Builder) AddEdge(from, to []byte) error {
	if t.Plain() {
		u, first := scan.LeadingID(from)
		v, second := scan.LeadingID(to)
		if first == len(from) && second == len(to) {
			return t.AddPlain(u, v)
		}
	}
	u, errU := t.Intern('L', from)
	v, errV := t.Intern('R', to)
	if err := cmp.Or(errU, errV); err != nil {
		return err
	}
	return t.Add(u, v)
}

// AddVertex records an id that may have no edge.
func (t *Builder) AddVertex(id []byte) error {
	if !t.Plain() {
		line := t.Line
		if err := t.Flush(); err != nil {
			return err
		}
		t.Line = line
		_, err := t.Intern('L', id)
		return err
	}
	t.placeholders++
	return t.AddEdge(id, id)
}

// Intern returns the index of an id. The side, 'L' or 'R', counts only if the builder is two-sided.
func (t *Builder) Intern(side byte, id []byte) (int32, error) {
	if !t.indexed {
		t.leavePlain()
	}
	if t.TwoSided {
		t.scratch = append(append(t.scratch[:0], side), id...)
		id = t.scratch
	}
	v := t.lookUp(id)
	if limit := t.Limits.Vertices; int64(len(t.labels)) > limit {
		return 0, intake.OverLimit("the number of vertices is", limit, "vertices")
	}
	return v, nil
}

func (t *Builder) lookUp(id []byte) int32 { return t.lookUpHashed(id, t.hash(id)) }

func (t *Builder) lookUpHashed(id []byte, hash uint64) int32 {
	v, added := t.number(id, hash)
	if added && len(t.firstLines) < 8 && !scan.IsWhole(t.labels[v]) {
		t.firstLines[t.labels[v]] = t.Line
	}
	return v
}

// leavePlain turns the plain ids so far into labels.
func (t *Builder) leavePlain() {
	t.indexed = true
	t.firstLines = map[string]int{}
	t.sampled, t.seen = nil, 0 // the edges are about to change
	var digits [10]byte
	for e := range t.Edges() {
		e.U = t.lookUp(strconv.AppendInt(digits[:0], int64(e.U), 10))
		e.V = t.lookUp(strconv.AppendInt(digits[:0], int64(e.V), 10))
	}
}

// Fits reports whether the ids are among 0 to n−1, or among 1 to n.
func (t *Builder) Fits(n int64) bool {
	most := int64(t.Most)
	switch {
	case !t.Plain():
		return false
	case t.ZeroBased.Or(t.Least == 0):
		return most < n
	}
	return t.Least > 0 && most <= n
}

// BuildRange makes the graph on n declared vertices, which the ids must fit.
func (t *Builder) BuildRange(n int64) (*Document, error) {
	if err := t.Limits.CheckSize(n, 0); err != nil {
		return nil, err
	}
	if t.ZeroBased.Or(t.Least == 0) {
		return t.Build(int(n), NumberLabels("", 0, n))
	}
	if t.ZeroBased == Auto && t.Most >= 0 && int64(t.Most) < n {
		t.Warn("neither vertex 0 nor vertex %d has an edge, so the numbering could start at either 0 or 1: took 1; --base 0 or --base 1 settles it", n)
	}
	for e := range t.Edges() {
		e.U--
		e.V--
	}
	return t.Build(int(n), nil)
}

// BuildSeen makes the graph on the ids that occur.
func (t *Builder) BuildSeen() (*Document, error) {
	// A bitmap of the ids is quickest, unless they are so sparse that it would
	// outweigh the edges.
	if t.Plain() && int64(t.Most) > 1<<16+64*t.Listings() {
		t.leavePlain()
	}
	var labels []string
	var n int
	var err error
	if t.Plain() {
		n, labels, err = t.closeGaps()
	} else {
		n, labels, err = t.orderLabels()
	}
	if err != nil {
		return nil, err
	}
	return t.Build(n, labels)
}

// BuildCounted makes the graph under a count of vertices, which keeps the isolated ones if the ids fit it.
func (t *Builder) BuildCounted(n int64) (*Document, error) {
	if t.Fits(n) {
		return t.BuildRange(n)
	}
	doc, err := t.BuildSeen()
	if err == nil && int64(doc.Graph.Vertices()) != n {
		doc.Report.Warn("the file declares %s, but the ids are not a range of that size: took the %d that occur", intake.Count(n, "vertex"), doc.Graph.Vertices())
	}
	return doc, err
}

// closeGaps replaces each plain id by its rank.
func (t *Builder) closeGaps() (n int, labels []string, err error) {
	seen := make([]uint64, t.Most/64+1)
	for e := range t.Edges() {
		seen[e.U>>6] |= 1 << (e.U & 63)
		seen[e.V>>6] |= 1 << (e.V & 63)
	}
	before := make([]int32, len(seen))
	for i, word := range seen {
		before[i] = int32(n)
		n += bits.OnesCount64(word)
	}
	if err := t.Limits.CheckSize(int64(n), 0); err != nil {
		return 0, nil, err
	}
	rank := func(id int32) int32 {
		return before[id>>6] + int32(bits.OnesCount64(seen[id>>6]&(1<<(id&63)-1)))
	}
	for e := range t.Edges() {
		e.U, e.V = rank(e.U), rank(e.V)
	}
	if n == 0 || t.Least == 1 && int(t.Most) == n {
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

// NumberLabels returns n labels that count up from first.
func NumberLabels(prefix string, first, n int64) []string {
	if n == 0 {
		return nil
	}
	labels := make([]string, n)
	for i := range labels {
		labels[i] = prefix + strconv.FormatInt(first+int64(i), 10)
	}
	return labels
}

// ErrNoGraph says that a text has nothing to build from.
var ErrNoGraph = errors.New("found no graph, only comments or headings")
