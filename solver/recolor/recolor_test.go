package recolor

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/catalog"
)

func build(t *testing.T, n int, edges []graph.Edge) *graph.Graph {
	t.Helper()
	g, err := graph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// fewestMoves tries every coloring that starts with c. It returns more than n if none is proper.
func fewestMoves(g *graph.Graph, old, c graph.Coloring, k int32) int {
	v, fewest := int32(len(c)), len(old)+1
	if len(c) == len(old) {
		return 0
	}
	for color := range k {
		if !slices.ContainsFunc(g.Neighbors(v), func(u int32) bool { return u < v && c[u] == color }) {
			moves := fewestMoves(g, old, append(c, color), k)
			if old[v] >= 0 && old[v] != color {
				moves++
			}
			fewest = min(fewest, moves)
		}
	}
	return fewest
}

func TestMovesAndColorsEqualThoseOfBruteForce(t *testing.T) {
	r, added := rand.New(rand.NewPCG(1, 1)), 0
	for range 400 {
		n, k := 1+r.Int32N(9), 1+r.Int32N(4)
		old, edges := make(graph.Coloring, n), make([]graph.Edge, r.Int32N(4*n))
		for v := range old {
			old[v] = r.Int32N(k+1) - 1
		}
		for i := range edges {
			edges[i] = graph.Edge{U: r.Int32N(n), V: r.Int32N(n)}
		}
		g, needed := build(t, int(n), edges), k
		for fewestMoves(g, old, nil, needed) > int(n) {
			needed++
		}
		want := fewestMoves(g, old, nil, needed)
		got, err := Repair(t.Context(), g, old, Options{Colors: int(k), Budget: time.Hour, Iterations: 20_000})
		if err != nil || len(got.Moved) != want || !got.FewestMoves || got.AddedColors != int(needed-k) || slices.Max(got.Coloring) >= needed {
			t.Fatalf("%v from %v in %d: got %+v and %v, want %d moves in %d colors", edges, old, k, got, err, want, needed)
		}
		// The proof must get there without the walk, too.
		p := newProblem(g, old, int(needed), 0)
		p.prove(1<<30, func() bool { return false })
		if p.moves != want || g.Verify(p.best) != nil {
			t.Fatalf("%v from %v in %d: the proof gives %v, want %d moves", edges, old, needed, p.best, want)
		}
		added += got.AddedColors
	}
	if added == 0 {
		t.Error("no case needed another color")
	}
}

func TestAPlantedColoringGainsOnlyTheColorThatItNeeds(t *testing.T) {
	const n, k = 400, 20
	r := rand.New(rand.NewPCG(3, 3))
	old := make(graph.Coloring, n)
	var edges []graph.Edge
	for v := range int32(n) {
		old[v] = v % k
		for u := range v {
			if v <= k || old[u] != old[v] && r.IntN(2) == 0 { // the first k+1 form a clique
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	dsatur, err := catalog.Builtin().Lookup("dsatur")
	if err != nil {
		t.Fatal(err)
	}
	got, err := Repair(t.Context(), build(t, n, edges), old, Options{Fallback: dsatur, Budget: 2 * time.Second})
	if err != nil || got.AddedColors != 1 || len(got.Moved) != 1 || slices.Max(got.Coloring) != k {
		t.Errorf("added %d and moved %d, with %v", got.AddedColors, len(got.Moved), err)
	}
}

func TestNewColorsTakeTheLowestFreeNumbers(t *testing.T) {
	p := problem{k: 8, best: graph.Coloring{0, 7, 4, 2, 7}}
	if added := p.compact(3); added != 1 || !slices.Equal(p.best, graph.Coloring{0, 3, 1, 2, 3}) {
		t.Errorf("got %v, with %d added", p.best, added)
	}
}

func TestTwoClashesInATimetableMoveFewExams(t *testing.T) {
	const exams, slots, students, load = 96, 16, 400, 4
	r := rand.New(rand.NewPCG(2, 2))
	sitting := make([][]int32, students)
	var edges []graph.Edge
	enrol := func(student int, exam int32) {
		for _, other := range sitting[student] {
			edges = append(edges, graph.Edge{U: other, V: exam})
		}
		sitting[student] = append(sitting[student], exam)
	}
	old := make(graph.Coloring, exams)
	for exam := range old {
		old[exam] = int32(exam % slots)
	}
	for student := range students {
		for _, slot := range r.Perm(slots)[:load] {
			enrol(student, int32(slot+slots*r.IntN(exams/slots)))
		}
	}
	for student := 0; student < 6; {
		exam := r.Int32N(exams)
		clashes := slices.ContainsFunc(sitting[student], func(other int32) bool { return old[other] == old[exam] })
		if !slices.Contains(sitting[student], exam) && clashes == (student < 2) {
			enrol(student, exam)
			student++
		}
	}
	got, err := Repair(t.Context(), build(t, exams, edges), old, Options{Budget: time.Minute})
	if err != nil || len(got.Moved) < 2 || len(got.Moved) > 5 || got.AddedColors > 0 {
		t.Errorf("got %+v and %v", got, err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	g := build(t, 2, []graph.Edge{{U: 0, V: 1}})
	for _, c := range []struct {
		g       *graph.Graph
		old     graph.Coloring
		opts    Options
		refusal string
	}{
		{nil, nil, Options{}, "the graph is nil"},
		{g, graph.Coloring{0}, Options{}, "has 1 vertices and the graph 2"},
		{g, graph.Coloring{0, -2}, Options{}, "vertex 1 has the old color -2"},
		{g, graph.Coloring{0, 2}, Options{Colors: 2}, "nor from 0 to 1"},
		{g, graph.Coloring{0, 1<<31 - 1}, Options{}, "old color 2147483647"},
		{g, graph.Coloring{0, 1}, Options{Colors: -1}, "not -1"},
		{g, graph.Coloring{0, 1}, Options{Colors: 1 << 30}, "not 1073741824"},
		{g, graph.Coloring{0, 1}, Options{Budget: -1}, "cannot be negative"},
	} {
		if _, err := Repair(t.Context(), c.g, c.old, c.opts); err == nil || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%v: got %v, want %q", c.old, err, c.refusal)
		}
	}
}

func TestAGraphWithNoOldColorsIsColored(t *testing.T) {
	for n := range 3 {
		old := slices.Repeat(graph.Coloring{NoColor}, n)
		got, err := Repair(t.Context(), build(t, n, nil), old, Options{})
		if err != nil || len(got.Coloring) != n || got.AddedColors != min(n, 1) || got.Moved != nil || !got.FewestMoves {
			t.Errorf("%d vertices: got %+v and %v", n, got, err)
		}
		if slices.Contains(old, 0) {
			t.Errorf("the old coloring became %v", old)
		}
	}
}
