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
func (b *Builder) AddEdgeSoon(from, to []byte) error {
	batch := &b.batch
	if len(batch.edges) == 0 && (len(b.labels) < cachedLabels || b.TwoSided || b.nearLimit()) {
		return b.AddEdge(from, to)
	}
	start := len(batch.text)
	batch.text = append(append(batch.text, from...), to...)
	batch.edges = append(batch.edges, heldEdge{start, start + len(from), len(batch.text), b.Line})
	if len(batch.edges) < batchEdges && len(batch.text) < 1<<20 {
		return nil
	}
	return b.Flush()
}

// nearLimit reports whether one more batch could pass a limit.
func (b *Builder) nearLimit() bool {
	return int64(len(b.labels))+2*batchEdges > b.Limits.Vertices || b.Listings()+batchEdges > b.Limits.Edges
}

// Flush adds the edges that are waiting.
func (b *Builder) Flush() error {
	batch := &b.batch
	var hashes [2 * batchEdges]uint64
	for i, e := range batch.edges {
		hashes[2*i], hashes[2*i+1] = b.hash(batch.text[e.from:e.to]), b.hash(batch.text[e.to:e.end])
	}
	b.fetch(hashes[:2*len(batch.edges)])
	for i, e := range batch.edges {
		b.Line = e.line
		u := b.lookUpHashed(batch.text[e.from:e.to], hashes[2*i])
		if err := b.Add(u, b.lookUpHashed(batch.text[e.to:e.end], hashes[2*i+1])); err != nil {
			return err
		}
	}
	batch.text, batch.edges = batch.text[:0], batch.edges[:0]
	return nil
}
