package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The sizes reach blocks of one row and of many, each way of sorting one, and
// rows whose number is limited by the width of an arc.
func TestNewEqualsSortingEachRow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 512, 513, 5000, 1 << 20, 1<<21 + 1} {
		end := func() int32 { // crowded at both ends of the range
			v := random.IntN(min(n, 1<<random.IntN(22)))
			return int32([]int{v, n - 1 - v}[random.IntN(2)])
		}
		edges := make([]Edge, 20_000)
		rows := map[int32][]int32{}
		for i := range edges {
			e := Edge{end(), end()}
			edges[i] = e
			if e.U != e.V {
				rows[e.U], rows[e.V] = append(rows[e.U], e.V), append(rows[e.V], e.U)
			}
		}
		g, err := New(n, edges[:7], nil, edges[7:])
		if err != nil || g.Vertices() != n {
			t.Fatalf("%d vertices: got %v", n, err)
		}
		arcs := 0
		for v, row := range rows {
			slices.Sort(row)
			row = slices.Compact(row)
			arcs += len(row)
			if !slices.Equal(g.Neighbors(v), row) {
				t.Fatalf("%d vertices: row %d is %v, want %v", n, v, g.Neighbors(v), row)
			}
		}
		if 2*g.Edges() != arcs {
			t.Errorf("%d vertices: got %d edges, want %d", n, g.Edges(), arcs/2)
		}
	}
}
