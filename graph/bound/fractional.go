package bound

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// MaxWeighted limits the vertices of a fractional certificate.
const MaxWeighted = 1 << 12

// Fractional holds positive weights for some vertices. Each color is an independent
// set, so k−1 colors are too few if no such set has a (k−1)th of the total weight.
// The check searches for one, in the order of Vertices and within [MaxWork].
type Fractional struct {
	Vertices []int32
	Weights  []int32
}

// HeavySetError refutes a fractional certificate.
type HeavySetError struct {
	Vertices []int32 // independent
	Colors   int
}

func (e *HeavySetError) Error() string {
	return fmt.Sprintf("the weights do not prove %d colors: %d vertices that can share a color, such as %d, weigh 1/%d of the total or more",
		e.Colors, len(e.Vertices), e.Vertices[0]+1, e.Colors-1)
}

func (f *Fractional) check(g *graph.Graph, colors int, e *effort) error {
	switch n := len(f.Vertices); {
	case n > MaxWeighted:
		return fmt.Errorf("%d vertices have weights, and the limit is %d", n, MaxWeighted)
	case len(f.Weights) != n:
		return fmt.Errorf("%d weights for %d vertices", len(f.Weights), n)
	case colors < 2 || colors > n:
		return fmt.Errorf("the weights of %d vertices do not prove %d colors", n, colors)
	case slices.Min(f.Weights) < 1:
		return fmt.Errorf("a vertex has the weight %d, which is not positive", slices.Min(f.Weights))
	}
	place, err := places(g, f.Vertices)
	if err != nil {
		return err
	}
	whole := newSets(f.Vertices, f.Weights, e)
	var total int64
	for i, v := range f.Vertices {
		total += int64(f.Weights[i])
		for _, u := range g.Neighbors(v) {
			if j := int(place[u] - 1); j >= 0 {
				whole.row(i)[j>>6] |= 1 << (j & 63)
			}
		}
	}
	if heavy := whole.heavier(whole.all(), (total-1)/int64(colors-1)); heavy != nil {
		return &HeavySetError{heavy, colors}
	}
	return e.err
}

// sets searches the independent sets of a graph, which it holds as rows of bits.
type sets struct {
	*effort
	names, weights []int32
	words          int
	rows           []uint64
	stack          []uint64 // two rows for each level of the search
	unpaid         []int32
	clique         []uint64
}

func newSets(names, weights []int32, e *effort) *sets {
	n, words := len(names), (len(names)+63)/64
	return &sets{
		effort: e, names: names, weights: weights, words: words, rows: make([]uint64, n*words),
		stack: make([]uint64, 0, 2*(n+1)*words), unpaid: make([]int32, n), clique: make([]uint64, words),
	}
}

func (s *sets) row(v int) []uint64 { return s.rows[v*s.words:][:s.words] }

func (s *sets) all() []uint64 {
	all := make([]uint64, s.words)
	for v := range s.names {
		all[v>>6] |= 1 << (v & 63)
	}
	return all
}

// heavier returns an independent set of candidates that weighs more than room, or
// nil if there is none or the effort has ended. It changes candidates.
func (s *sets) heavier(candidates []uint64, room int64) []int32 {
	if room < 0 {
		return []int32{}
	}
	top := len(s.stack)
	s.stack = s.stack[:top+2*s.words]
	branches, next := s.stack[top:][:s.words], s.stack[top+s.words:]
	count := s.cover(branches, candidates, room)
	if 2*((count+63)/64) <= s.words && count > 100 && slices.Max(branches) > 0 {
		s.stack = s.stack[:top]
		small := s.restrict(candidates, count)
		return small.heavier(small.all(), room)
	}
	for w := s.words - 1; w >= 0; w-- {
		for branches[w] != 0 && s.err == nil {
			bit := bits.Len64(branches[w]) - 1
			v := w<<6 + bit
			branches[w] &^= 1 << bit
			candidates[w] &^= 1 << bit
			for i, neighbors := range s.row(v) {
				next[i] = candidates[i] &^ neighbors
			}
			if heavy := s.heavier(next, room-int64(s.weights[v])); heavy != nil {
				return append(heavy, s.names[v])
			}
		}
	}
	s.stack = s.stack[:top]
	return nil
}

// cover shares out room among cliques, each of which pays its share toward the
// weight of every member. An independent set has at most one member of each, so
// a heavier one needs a vertex that is not paid in full. Those go into open.
// It returns the number of candidates.
func (s *sets) cover(open, candidates []uint64, room int64) (count int) {
	unpaid, clique := s.unpaid, s.clique
	visits := 0
	for w, word := range candidates {
		for open[w] = word; word != 0; word &= word - 1 {
			v := w<<6 + bits.TrailingZeros64(word)
			unpaid[v] = s.weights[v]
			count++
		}
	}
	for first := 0; room > 0 && first < len(open); {
		if open[first] == 0 {
			first++
			continue
		}
		share := int32(min(room, int64(unpaid[first<<6+bits.TrailingZeros64(open[first])])))
		room -= int64(share)
		copy(clique, open)
		for w := first; w < len(clique); w++ {
			for word := clique[w]; word != 0; visits++ {
				bit := bits.TrailingZeros64(word)
				v := w<<6 + bit
				unpaid[v] -= share
				open[w] &^= uint64(uint32(unpaid[v]-1)>>31) << bit // once it is 0 or less
				row := s.row(v)
				word &= row[w]
				for i := w + 1; i < len(row); i++ {
					clique[i] &= row[i]
				}
			}
		}
	}
	s.spend(30 + count + visits*(4+s.words/2))
	return count
}

// restrict copies the subgraph on some vertices, since short rows are faster.
func (s *sets) restrict(vertices []uint64, count int) *sets {
	kept, names, weights := make([]int, 0, count), make([]int32, 0, count), make([]int32, 0, count)
	for v := range s.names {
		if vertices[v>>6]>>(v&63)&1 == 1 {
			kept = append(kept, v)
			names = append(names, s.names[v])
			weights = append(weights, s.weights[v])
		}
	}
	small := newSets(names, weights, s.effort)
	for i, v := range kept {
		from, to := s.row(v), small.row(i)
		for j, u := range kept {
			to[j>>6] |= from[u>>6] >> (u & 63) & 1 << (j & 63)
		}
	}
	s.spend(count * count)
	return small
}
