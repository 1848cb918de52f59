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
	*EdgeBuilder
	labelIndex
	Least, Most    int32 // of the plain ids
	indexed        bool  // the ids are no longer plain
	TwoSided       bool  // each label starts with its side's letter
	RefuseFewWords bool  // a few words among numbers are refused, since they may be a title or a footer
	sorted         bool  // text labels are numbered in sorted order, not by appearance
	scratch        []byte
	batch          edgeBatch
	Line           int            // being read, if the reader says
	firstLines     map[string]int // of the first few labels that are not integers, for messages
}

// New returns a builder without edges.
func New(opts Options) *Builder {
	return &Builder{EdgeBuilder: NewEdgeBuilder(opts), Least: math.MaxInt32, Most: -1}
}

// Plain reports whether all ids so far are plain numbers.
func (b *Builder) Plain() bool { return !b.indexed && !b.TwoSided }

// Empty reports whether there is neither an edge nor a vertex.
func (b *Builder) Empty() bool { return b.Listings()+b.vertexLoops == 0 && len(b.labels) == 0 }

// Labels returns the ids so far, unless they are plain.
func (b *Builder) Labels() []string { return b.labels }

// AddPlain adds an edge between plain ids. All ids so far must be plain too.
func (b *Builder) AddPlain(u, v int32) error {
	b.Least, b.Most = min(b.Least, u, v), max(b.Most, u, v)
	return b.Add(u, v)
}

// AddEdge adds an edge between two ids, which are not empty.
func (b *Builder) AddEdge(from, to []byte) error {
	if b.Plain() {
		u, first := scan.LeadingID(from)
		v, second := scan.LeadingID(to)
		if first == len(from) && second == len(to) {
			return b.AddPlain(u, v)
		}
	}
	u, errU := b.Intern('L', from)
	v, errV := b.Intern('R', to)
	if err := cmp.Or(errU, errV); err != nil {
		return err
	}
	return b.Add(u, v)
}

// AddVertex records an id that may have no edge.
func (b *Builder) AddVertex(id []byte) error {
	if !b.Plain() {
		line := b.Line
		if err := b.Flush(); err != nil {
			return err
		}
		b.Line = line
		_, err := b.Intern('L', id)
		return err
	}
	b.vertexLoops++
	return b.AddEdge(id, id)
}

// Intern returns the index of an id. The side, 'L' or 'R', counts only if the builder is two-sided.
func (b *Builder) Intern(side byte, id []byte) (int32, error) {
	if !b.indexed {
		b.leavePlain()
	}
	if b.TwoSided {
		b.scratch = append(append(b.scratch[:0], side), id...)
		id = b.scratch
	}
	v := b.lookUp(id)
	if limit := b.Limits.Vertices; int64(len(b.labels)) > limit {
		return 0, intake.OverLimit("the number of vertices is", limit, "vertices")
	}
	return v, nil
}

func (b *Builder) lookUp(id []byte) int32 { return b.lookUpHashed(id, b.hash(id)) }

func (b *Builder) lookUpHashed(id []byte, hash uint64) int32 {
	v, added := b.number(id, hash)
	if added && len(b.firstLines) < 8 && !scan.IsWhole(b.labels[v]) {
		b.firstLines[b.labels[v]] = b.Line
	}
	return v
}

// leavePlain turns the plain ids so far into labels.
func (b *Builder) leavePlain() {
	b.indexed = true
	b.firstLines = map[string]int{}
	b.sampled, b.seen = nil, 0 // the edges are about to change
	var digits [10]byte
	for e := range b.Edges() {
		e.U = b.lookUp(strconv.AppendInt(digits[:0], int64(e.U), 10))
		e.V = b.lookUp(strconv.AppendInt(digits[:0], int64(e.V), 10))
	}
}

// Fits reports whether the ids are among 0 to n−1, or among 1 to n.
func (b *Builder) Fits(n int64) bool {
	most := int64(b.Most)
	switch {
	case !b.Plain():
		return false
	case b.ZeroBased.Or(b.Least == 0):
		return most < n
	}
	return b.Least > 0 && most <= n
}

// BuildRange makes the graph on n declared vertices, which the ids must fit.
func (b *Builder) BuildRange(n int64) (*Document, error) {
	if err := b.Limits.CheckSize(n, 0); err != nil {
		return nil, err
	}
	if b.ZeroBased.Or(b.Least == 0) {
		return b.Build(int(n), NumberLabels("", 0, n))
	}
	if b.ZeroBased == Auto && b.Most >= 0 && int64(b.Most) < n {
		b.Warn("neither vertex 0 nor vertex %d has an edge, so the numbering could start at either 0 or 1: took 1; --base 0 or --base 1 settles it", n)
	}
	for e := range b.Edges() {
		e.U--
		e.V--
	}
	return b.Build(int(n), nil)
}

// BuildSeen makes the graph on the ids that occur.
func (b *Builder) BuildSeen() (*Document, error) {
	// A bitmap of the ids is quickest, unless they are so sparse that it would
	// outweigh the edges.
	if b.Plain() && int64(b.Most) > 1<<16+64*b.Listings() {
		b.leavePlain()
	}
	var labels []string
	var n int
	var err error
	if b.Plain() {
		n, labels, err = b.closeGaps()
	} else {
		n, labels, err = b.orderLabels()
	}
	if err != nil {
		return nil, err
	}
	return b.Build(n, labels)
}

// BuildCounted makes the graph under a count of vertices, which keeps the isolated ones if the ids fit it.
func (b *Builder) BuildCounted(n int64) (*Document, error) {
	if b.Fits(n) {
		return b.BuildRange(n)
	}
	doc, err := b.BuildSeen()
	if err == nil && int64(doc.Graph.Vertices()) != n {
		doc.Report.Warn("the file declares %s, but the ids are not a range of that size: took the %d that occur",
			intake.Count(n, "vertex"), doc.Graph.Vertices())
	}
	return doc, err
}

// closeGaps replaces each plain id by its rank.
func (b *Builder) closeGaps() (n int, labels []string, err error) {
	seen := make([]uint64, b.Most/64+1)
	for e := range b.Edges() {
		seen[e.U>>6] |= 1 << (e.U & 63)
		seen[e.V>>6] |= 1 << (e.V & 63)
	}
	before := make([]int32, len(seen))
	for i, word := range seen {
		before[i] = int32(n)
		n += bits.OnesCount64(word)
	}
	if err := b.Limits.CheckSize(int64(n), 0); err != nil {
		return 0, nil, err
	}
	rank := func(id int32) int32 {
		return before[id>>6] + int32(bits.OnesCount64(seen[id>>6]&(1<<(id&63)-1)))
	}
	for e := range b.Edges() {
		e.U, e.V = rank(e.U), rank(e.V)
	}
	if n == 0 || b.Least == 1 && int(b.Most) == n {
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
