package build

// edgeBatch holds back edges between labels, to look them up together. One
// look-up at a time would wait for each cache miss in turn; a batch has the
// processor fetch its slots side by side.
type edgeBatch struct {
	text  []byte
	edges []heldEdge
}

type heldEdge struct{ from, to, end, line int } // the first three are places in text

const (
	batchEdges = 128
	// Up to this many labels the index stays in the cache anyway.
	cachedLabels = 1 << 12
)

// AddEdgeSoon is [Builder.AddEdge], except that the edge may wait until [Builder.Flush].
// Near a limit no edge waits, so that a refusal names the right line.
func (t *Builder) AddEdgeSoon(from, to []byte) error {
	b := &t.batch
	if len(b.edges) == 0 && (len(t.labels) < cachedLabels || t.TwoSided || t.nearLimit()) {
		return t.AddEdge(from, to)
	}
	start := len(b.text)
	b.text = append(append(b.text, from...), to...)
	b.edges = append(b.edges, heldEdge{start, start + len(from), len(b.text), t.Line})
	if len(b.edges) < batchEdges && len(b.text) < 1<<20 {
		return nil
	}
	return t.Flush()
}

// nearLimit reports whether one more batch could pass a limit.
func (t *Builder) nearLimit() bool {
	return int64(len(t.labels))+2*batchEdges > t.Limits.Vertices || t.Listings()+batchEdges > t.Limits.Edges
}

// Flush adds the edges that are waiting.
func (t *Builder) Flush() error {
	b := &t.batch
	var hashes [2 * batchEdges]uint64
	for i, e := range b.edges {
		hashes[2*i], hashes[2*i+1] = t.hash(b.text[e.from:e.to]), t.hash(b.text[e.to:e.end])
	}
	t.fetch(hashes[:2*len(b.edges)])
	for i, e := range b.edges {
		t.Line = e.line
		u := t.lookUpHashed(b.text[e.from:e.to], hashes[2*i])
		if err := t.Add(u, t.lookUpHashed(b.text[e.to:e.end], hashes[2*i+1])); err != nil {
			return err
		}
	}
	b.text, b.edges = b.text[:0], b.edges[:0]
	return nil
}
