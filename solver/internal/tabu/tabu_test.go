package tabu

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

var kernelNames = [...]string{"plain", "portable", "avx2", "avx512"}

// method makes one of the two searches on a chosen kernel.
type method struct {
	name string
	make func(g *adjacency.Graph, seed uint64, k kernel) (Search, *board)
}

var methods = []method{
	{"tabucol", func(g *adjacency.Graph, seed uint64, k kernel) (Search, *board) {
		s := NewTabuCol(g, seed).(*tabuCol)
		s.kernel = k
		return s, &s.board
	}},
	{"partialcol", func(g *adjacency.Graph, seed uint64, k kernel) (Search, *board) {
		s := NewPartialCol(g, seed).(*partialCol)
		s.kernel = k
		return s, &s.board
	}},
}

func random(tb testing.TB, n int, p float64, seed int64) *adjacency.Graph {
	tb.Helper()
	g, err := generate.Random(n, p, seed)
	if err != nil {
		tb.Fatal(err)
	}
	return adjacency.Of(g)
}

func blank(g *adjacency.Graph) graph.Coloring {
	return slices.Repeat(graph.Coloring{Uncolored}, g.Vertices())
}

// costOf counts the uncolored vertices and the conflicting edges.
func costOf(g *adjacency.Graph, c graph.Coloring) int {
	cost := 0
	for v, neighbors := range g.Rows {
		if c[v] == Uncolored {
			cost++
			continue
		}
		for _, u := range neighbors {
			if int(u) < v && c[u] == c[v] {
				cost++
			}
		}
	}
	return cost
}

// follow holds a kernel to the plain table, move for move, over a load at each
// k. It returns how many of the moves the packed table made, and how many not.
func follow(t *testing.T, m method, kernel kernel, g *adjacency.Graph, moves int, ks ...int) (packed, plain int) {
	t.Helper()
	reference, want := m.make(g, 7, plainKernel)
	search, got := m.make(g, 7, kernel)
	for _, k := range ks {
		reference.Load(blank(g), k, meter.Never)
		search.Load(blank(g), k, meter.Never)
		for i := 0; i < moves && want.cost > 0; i++ {
			if got.table == &got.packed {
				packed++
			} else {
				plain++
			}
			reference.Run(meter.New(1), 1)
			search.Run(meter.New(1), 1)
			if got.cost != want.cost || !slices.Equal(got.color, want.color) || !slices.Equal(got.list, want.list) {
				t.Fatalf("n=%d k=%d: move %d differs from the plain table's", g.Vertices(), k, i)
			}
		}
		best, cost := search.Best()
		if counted := costOf(g, best); cost != counted || cost != want.bestCost || got.cost != costOf(g, got.color) {
			t.Fatalf("n=%d k=%d: best cost %d, counted %d, plain table %d", g.Vertices(), k, cost, counted, want.bestCost)
		}
	}
	return packed, plain
}

func eachKernel(t *testing.T, test func(t *testing.T, m method, k kernel)) {
	for _, m := range methods {
		for k := portableKernel; k <= avx512Kernel; k++ {
			t.Run(m.name+"/"+kernelNames[k], func(t *testing.T) {
				if k > fastestKernel() {
					t.Skip("this processor lacks the instructions")
				}
				test(t, m, k)
			})
		}
	}
}

func TestKernelsMakeThePlainMoves(t *testing.T) {
	eachKernel(t, func(t *testing.T, m method, kernel kernel) {
		rng := rand.New(rand.NewPCG(1, 2))
		for seed := range int64(16) {
			n, p := 2+rng.IntN(200), rng.Float64()
			k := 1 + int(float64(n)*p*p/4) + rng.IntN(4)
			follow(t, m, kernel, random(t, n, p, seed), 300, k, max(1, k-1), k+1)
		}
		// Long enough for the wheel to come round and the tenure to react.
		if packed, _ := follow(t, m, kernel, random(t, 70, 0.5, 1), 9000, 10); packed != 9000 {
			t.Errorf("the packed table made %d of the moves", packed)
		}
		// Too sparse for rows of bits.
		follow(t, m, kernel, random(t, 1000, 0.008, 1), 1000, 3)
	})
}

func TestKernelsTakeMoreThan255Colors(t *testing.T) {
	g := random(t, 290, 0.9995, 1)
	eachKernel(t, func(t *testing.T, m method, kernel kernel) {
		if packed, _ := follow(t, m, kernel, g, 300, 258); packed != 300 {
			t.Errorf("the packed table made %d of the moves", packed)
		}
	})
}

// hubbed returns a sparse random graph with one vertex joined to all others.
func hubbed(t *testing.T, n int, degree float64) *adjacency.Graph {
	var edges []graph.Edge
	for v, neighbors := range random(t, n, degree/float64(n), 3).Rows {
		edges = append(edges, graph.Edge{U: int32(v), V: int32(n)})
		for _, u := range neighbors {
			edges = append(edges, graph.Edge{U: int32(v), V: u})
		}
	}
	g, err := graph.New(n+1, edges)
	if err != nil {
		t.Fatal(err)
	}
	return adjacency.Of(g)
}

func TestKernelsHandOverWhenACountOutgrowsThem(t *testing.T) {
	// In these the hub's counts creep up to the limit as the search goes on.
	creeping := map[string]*adjacency.Graph{"tabucol": hubbed(t, 275, 16), "partialcol": hubbed(t, 340, 16)}
	huge := hubbed(t, 1200, 8)
	eachKernel(t, func(t *testing.T, m method, kernel kernel) {
		if packed, plain := follow(t, m, kernel, creeping[m.name], 2000, 5); packed == 0 || plain == 0 {
			t.Errorf("no handover in mid-search: %d packed moves, %d plain", packed, plain)
		}
		// The hub has some 400 neighbors of each color.
		if _, plain := follow(t, m, kernel, huge, 1200, 3); plain == 0 {
			t.Error("no handover")
		}
	})
}

func TestSlicesDoNotChangeTheSearch(t *testing.T) {
	g := random(t, 120, 0.5, 1)
	for _, m := range methods {
		var ends []graph.Coloring
		for _, slice := range []int64{7, 6000} {
			search, b := m.make(g, 1, fastestKernel())
			search.Load(blank(g), 14, meter.Never)
			for left := int64(6000); left > 0; {
				left -= search.Run(meter.New(slice), left)
			}
			ends = append(ends, b.color)
		}
		if !slices.Equal(ends[0], ends[1]) {
			t.Errorf("%s ends elsewhere when run in short slices", m.name)
		}
	}
}

func BenchmarkMove(b *testing.B) {
	pairs := []struct {
		name string
		k    int
	}{{"DSJC250.5", 27}, {"DSJC500.5", 47}, {"DSJC1000.5", 83}, {"le450_25c", 25}, {"DSJC1000.1", 20}}
	for _, pair := range pairs {
		file, err := format.ReadFile(corpus.Path(b, "dimacs", pair.name+".col.gz"))
		if err != nil {
			b.Fatal(err)
		}
		g := adjacency.Of(file.Graph)
		for _, m := range methods {
			for k := range fastestKernel() + 1 {
				b.Run(fmt.Sprintf("%s/%s/%s", m.name, pair.name, kernelNames[k]), func(b *testing.B) {
					search, _ := m.make(g, 1, k)
					b.ReportAllocs()
					for left := int64(b.N); left > 0; {
						if _, cost := search.Best(); cost == 0 {
							search.Load(blank(g), pair.k, meter.Never)
						}
						left -= search.Run(meter.New(left), left)
					}
				})
			}
		}
	}
}
