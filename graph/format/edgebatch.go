package format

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

// addEdgeSoon is addEdge, except that the edge may wait until flush. It does not
// near a limit, so that a refusal names the right line.
func (t *vertexTable) addEdgeSoon(from, to []byte) error {
	b, limits := &t.batch, &t.opts.Limits
	if len(b.edges) == 0 && (len(t.labels) < cachedLabels || t.twoSided ||
		int64(len(t.labels))+2*batchEdges > limits.Vertices || t.listed()+batchEdges > limits.Edges) {
		return t.addEdge(from, to)
	}
	start := len(b.text)
	b.text = append(append(b.text, from...), to...)
	b.edges = append(b.edges, heldEdge{start, start + len(from), len(b.text), t.line})
	if len(b.edges) < batchEdges && len(b.text) < 1<<20 {
		return nil
	}
	return t.flush()
}

// flush adds the edges that are waiting.
func (t *vertexTable) flush() error {
	b := &t.batch
	var hashes [2 * batchEdges]uint64
	for i, e := range b.edges {
		hashes[2*i], hashes[2*i+1] = t.hash(b.text[e.from:e.to]), t.hash(b.text[e.to:e.end])
	}
	t.fetch(hashes[:2*len(b.edges)])
	for i, e := range b.edges {
		t.line = e.line
		u := t.lookUpHashed(b.text[e.from:e.to], hashes[2*i])
		if err := t.add(u, t.lookUpHashed(b.text[e.to:e.end], hashes[2*i+1])); err != nil {
			return err
		}
	}
	b.text, b.edges = b.text[:0], b.edges[:0]
	return nil
}
