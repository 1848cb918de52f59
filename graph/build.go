package graph

import (
	"fmt"
	"math"
	"math/bits"
	"runtime"
	"slices"
	"sync"
)

// MaxVertices is the most vertices that a Graph can have.
const MaxVertices = math.MaxInt32 - 1

// New returns the graph on n vertices with the edges of all the lists.
// Direction, repeats and loops are dropped. It neither keeps nor changes edges.
func New(n int, edges ...[]Edge) (*Graph, error) {
	if n < 0 || n > MaxVertices {
		return nil, fmt.Errorf("a graph has 0 to %d vertices, not %d", MaxVertices, n)
	}
	b := newBlocks(n)
	if err := b.fill(edges); err != nil {
		return nil, err
	}
	return b.graph(), nil
}

// blocks sorts the arcs of a graph, two for each edge, into rows. Putting each
// straight into its row would miss the cache nearly every time. So they go first
// to a few hundred blocks of consecutive rows, each of which is then sorted
// within the cache. Meanwhile an arc is its row's place in the block and its
// neighbor, packed into the space that the neighbor alone will take.
type blocks struct {
	vertices     int
	neighborBits int
	rowBits      int   // a block has 1<<rowBits rows
	starts       []int // block i is arcs[starts[i]:starts[i+1]]
	arcs         []int32
}

func newBlocks(n int) *blocks {
	const blockBits = 9
	width := bits.Len(uint(max(n, 1) - 1))
	rowBits := min(max(0, width-blockBits), 31-width)
	return &blocks{vertices: n, neighborBits: width, rowBits: rowBits, starts: make([]int, n>>rowBits+3)}
}

func (b *blocks) fill(edges [][]Edge) error {
	n, rowBits, neighborBits, starts := b.vertices, b.rowBits&31, b.neighborBits&31, b.starts
	// While the blocks fill, starts[i+1] is the next free place of block i, so it
	// ends as the start of block i+1.
	for _, list := range edges {
		for _, e := range list {
			if e.U < 0 || int(e.U) >= n || e.V < 0 || int(e.V) >= n {
				return fmt.Errorf("edge %d-%d is outside the vertices 1 to %d", int(e.U)+1, int(e.V)+1, n)
			}
			if e.U != e.V {
				starts[e.U>>rowBits+2]++
				starts[e.V>>rowBits+2]++
			}
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	arcs := make([]int32, starts[len(starts)-1])
	rowMask := int32(1)<<rowBits - 1
	for _, list := range edges {
		for _, e := range list {
			if e.U != e.V {
				arcs[starts[e.U>>rowBits+1]] = e.U&rowMask<<neighborBits | e.V
				starts[e.U>>rowBits+1]++
				arcs[starts[e.V>>rowBits+1]] = e.V&rowMask<<neighborBits | e.U
				starts[e.V>>rowBits+1]++
			}
		}
	}
	b.arcs, b.starts = arcs, starts[:len(starts)-1]
	return nil
}

// graph sorts each block and unpacks it in place, closing the gaps that repeats leave.
func (b *blocks) graph() *Graph {
	offsets := make([]int, b.vertices+1)
	neighborBits := b.neighborBits & 31
	neighborMask := int32(uint32(1)<<neighborBits - 1)
	b.sort()
	kept := 0
	for i, end := range b.starts[1:] {
		previous := int32(-1)
		for _, arc := range b.arcs[b.starts[i]:end] {
			if arc != previous {
				offsets[i<<b.rowBits+int(arc>>neighborBits)+1]++
				b.arcs[kept] = arc & neighborMask
				previous = arc
				kept++
			}
		}
	}
	for v := range b.vertices {
		offsets[v+1] += offsets[v]
	}
	neighbors := b.arcs[:kept]
	if kept < len(b.arcs)*3/4 {
		neighbors = slices.Clone(neighbors)
	}
	return &Graph{offsets: offsets, neighbors: neighbors}
}

// sort sorts each block. A large graph takes a few cores for that.
func (b *blocks) sort() {
	threads := min(runtime.GOMAXPROCS(0), 4, 1+len(b.arcs)>>20)
	sortShare := func(first int) {
		var spare []int32
		for i := first; i+1 < len(b.starts); i += threads {
			block := b.arcs[b.starts[i]:b.starts[i+1]]
			if len(block) > len(spare) {
				spare = make([]int32, len(block)+len(block)/4)
			}
			copy(block, sortKeys(block, spare[:len(block)], b.rowBits+b.neighborBits))
		}
	}
	var others sync.WaitGroup
	for first := 1; first < threads; first++ {
		others.Go(func() { sortShare(first) })
	}
	sortShare(0)
	others.Wait()
}

// sortKeys sorts keys of the given width in bits, and returns whichever of the
// two slices ends up with them.
func sortKeys(keys, spare []int32, width int) []int32 {
	const digitBits, worthwhile = 11, 256
	if len(keys) < worthwhile || slices.IsSorted(keys) {
		slices.Sort(keys)
		return keys
	}
	for shift := 0; shift < width; shift += digitBits {
		var next [1 << digitBits]int
		for _, key := range keys {
			next[key>>(shift&31)&(1<<digitBits-1)]++
		}
		place := 0
		for digit, count := range &next {
			next[digit] = place
			place += count
		}
		for _, key := range keys {
			digit := key >> (shift & 31) & (1<<digitBits - 1)
			spare[next[digit]] = key
			next[digit]++
		}
		keys, spare = spare, keys
	}
	return keys
}

// FromBits returns the graph of an adjacency matrix, with (n+63)/64 words a row. Only the
// entries above the diagonal count. It changes the matrix, and does not keep it.
func FromBits(n int, matrix []uint64) (*Graph, error) {
	words := (n + 63) / 64
	if n < 0 || n > MaxVertices || len(matrix) != n*words {
		return nil, fmt.Errorf("%d words are no matrix of %d vertices", len(matrix), n)
	}
	edges := 0
	for u := range n {
		row := matrix[u*words:][:words]
		clear(row[:u/64])
		row[u/64] &= ^uint64(1) << (u % 64)
		row[words-1] &= ^uint64(0) >> (64*words - n)
		for _, word := range row {
			edges += bits.OnesCount64(word)
		}
	}
	g := &Graph{offsets: make([]int, n+1), neighbors: make([]int32, 0, 2*edges)}
	for u := range n {
		for w, word := range matrix[u*words:][:words] {
			for ; word != 0; word &= word - 1 {
				v := 64*w + bits.TrailingZeros64(word)
				g.neighbors = append(g.neighbors, int32(v))
				if v > u {
					matrix[v*words+u/64] |= 1 << (u % 64)
				}
			}
		}
		g.offsets[u+1] = len(g.neighbors)
	}
	return g, nil
}
