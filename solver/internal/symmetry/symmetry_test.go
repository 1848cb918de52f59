package symmetry

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/fixture"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

func endless() *meter.Pace {
	return &meter.Pace{Advance: func(int64) bool { return true }, Stride: 1 << 16}
}

// regular is a cycle with a random matching added, which refinement alone cannot split.
func regular(t *testing.T, n int) *graph.Graph {
	var edges []graph.Edge
	for i, v := range rand.New(rand.NewPCG(1, 2)).Perm(n / 2) {
		edges = append(edges, graph.Edge{U: int32(i), V: int32((i + 1) % (n / 2))}, graph.Edge{U: int32(i), V: int32(n/2 + v)},
			graph.Edge{U: int32(n/2 + i), V: int32(n/2 + (i+1)%(n/2))})
	}
	return fixture.New(t, n, edges)
}

func TestAutomorphismsKeepEveryEdge(t *testing.T) {
	for name, c := range map[string]struct {
		g         *graph.Graph
		symmetric bool
	}{
		"queen":   {fixture.Shuffled(t, fixture.Queen(t, 9), 0, 1), true},
		"dense":   {fixture.Queen(t, 4), true},
		"cycle":   {fixture.Cycle(t, 31), true},
		"random":  {fixture.Random(t, 80, 0.5, 1), false},
		"regular": {regular(t, 200), false},
	} {
		found := automorphisms(adjacency.Of(c.g), 6, rand.New(rand.NewPCG(1, 2)), endless(), findingWork)
		if len(found) > 0 != c.symmetric {
			t.Errorf("%s: found %d", name, len(found))
		}
		for _, a := range found {
			for u, v := range c.g.AllEdges() {
				if !c.g.Adjacent(a[u], a[v]) {
					t.Fatalf("%s: the edge %d–%d is lost", name, u, v)
				}
			}
		}
	}
}

func solve(t *testing.T, g *graph.Graph, opts solver.Options, leads []Lead) (solver.Result, []Lead) {
	t.Helper()
	result, err := solver.Solve(t.Context(), solver.Algorithm{Name: "symmetry", Run: func(s *solver.Search) (err error) {
		if prepared := preprocess.Run(s); prepared != nil {
			leads, err = Find(s, prepared).Search(s, prepared, s.Rand(1), leads, new(int))
		}
		return err
	}}, g, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result, leads
}

func TestItColorsQueensWithAsManyColorsAsRows(t *testing.T) {
	for _, rows := range []int{11, 12, 14} {
		result, _ := solve(t, fixture.Shuffled(t, fixture.Queen(t, rows), 0, 1), solver.Options{Seed: 1, Iterations: 200_000}, nil)
		if result.Best.Colors != rows {
			t.Errorf("found %d colors for %d rows", result.Best.Colors, rows)
		}
	}
}

func TestBothCompleteSearchesAgree(t *testing.T) {
	for rows, colorable := range map[int]bool{5: true, 6: false, 7: true, 8: false} {
		g, pace := fixture.Queen(t, rows), endless()
		lists, all := adjacency.Of(g), construct.Ascending(rows*rows)
		halfTurn := slices.Clone(all)
		slices.Reverse(halfTurn)
		h := group{all, halfTurn}
		q, cliques := newQuotient(lists, h, rows/2, rows%2, pace), dense.Induce(lists.Rows, all, pace).Cliques(rows, pace)
		byCover, coverEnded := newCover(q, h, cliques, pace).run(pace, 1<<40)
		byClauses, clausesEnded := newExact(q, cliques, rand.New(rand.NewPCG(1, 2)), pace).run(pace, 1<<40)
		for _, c := range []graph.Coloring{byCover, byClauses} {
			if !coverEnded || !clausesEnded || (c != nil) != colorable || colorable && (g.Verify(c) != nil || c.Colors() != rows) {
				t.Errorf("%d rows: found %v", rows, c)
			}
		}
		if newCover(q, h, cliques[:1], pace) != nil {
			t.Errorf("%d rows: a cover rests on one clique, which leaves vertices out", rows)
		}
	}
}

// The cliques that a search finds need not be all the images of each other.
func TestACoverNeedsNoSymmetricCliques(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	covered := 0
	for range 300 {
		const side = 4 // of a board of rooks, whose cliques are its rows and columns
		var edges []graph.Edge
		var rows, columns [][]int32
		for line := range int32(side) {
			rows, columns = append(rows, nil), append(columns, nil)
			for place := range int32(side) {
				rows[line], columns[line] = append(rows[line], line*side+place), append(columns[line], place*side+line)
				for other := range place {
					edges = append(edges, graph.Edge{U: rows[line][other], V: rows[line][place]}, graph.Edge{U: columns[line][other], V: columns[line][place]})
				}
			}
		}
		g, pace := fixture.New(t, side*side, edges), endless()
		lists := adjacency.Of(g)
		h := newSampler(automorphisms(lists, 6, random, pace, findingWork), random, pace).subgroup(side)
		if h == nil || side%len(h) > 0 {
			continue
		}
		q, cliques := newQuotient(lists, h, side/len(h), 0, pace), slices.Concat(rows, columns[:random.IntN(side)])
		random.Shuffle(len(cliques), func(i, j int) { cliques[i], cliques[j] = cliques[j], cliques[i] })
		if q == nil {
			continue
		}
		if c, _ := newCover(q, h, cliques, pace).run(pace, 1<<40); c != nil {
			covered++
			if err := g.Verify(c); err != nil {
				t.Fatal(err)
			}
		}
	}
	if covered < 10 {
		t.Errorf("only %d boards were covered", covered)
	}
}

func TestThatNoSymmetricColoringExistsProvesNothing(t *testing.T) {
	result, _ := solve(t, fixture.Queen(t, 6), solver.Options{Seed: 1, Iterations: 3000}, nil)
	if result.Bound.Colors != 6 {
		t.Errorf("the bound is %d, and the clique's is 6", result.Bound.Colors)
	}
}

func TestLeadsAreTakenUpAgain(t *testing.T) {
	g := fixture.Queen(t, 10)
	first, leads := solve(t, g, solver.Options{Seed: 1, Iterations: 20_000}, nil)
	_, again := solve(t, g, solver.Options{Seed: 2, Iterations: 10_000, Start: first.Best.Coloring}, leads)
	if !slices.ContainsFunc(again, func(later Lead) bool { return later.Seed == leads[0].Seed && later.Work >= leads[0].Work }) {
		t.Errorf("the first of %v is not among %v", leads, again)
	}
	for iterations := range int64(20) {
		if _, cut := solve(t, g, solver.Options{Seed: 3, Iterations: 40 + 7*iterations, Start: first.Best.Coloring}, leads[:1]); len(cut) == 0 {
			t.Fatal("a stop has lost the lead")
		}
	}
}
