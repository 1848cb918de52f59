package twosdp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
)

func randomLattice(g *graph.Graph, m manner, target aim, seed uint64) *lattice {
	tireless := &pacer{stopped: func() bool { return false }}
	l := &lattice{manner: m, graph: g, arcs: newArcs(g, tireless), rng: rand.New(rand.NewPCG(seed, 1)), pacer: tireless, place: make([]int32, g.Vertices())}
	for v := range l.place {
		l.place[v] = l.rng.Int32N(target.points)
	}
	l.start(target)
	return l
}

// plainLoads tries each point against each neighbor.
func plainLoads(l *lattice, v int32) []int32 {
	loads := make([]int32, l.points)
	for p := range l.points {
		for i, u := range l.graph.Neighbors(v) {
			if ahead := (l.place[u] - p + l.points) % l.points; ahead < l.reach || ahead > l.points-l.reach {
				loads[p] += l.weight[l.arcs.starts[v]+i]
			}
		}
	}
	return loads
}

func TestALatticeKeepsItsBooks(t *testing.T) {
	g := must(generate.Random(60, 0.4, 1))
	for _, target := range []aim{{5, 1}, {8, 1}, {13, 2}, {30, 7}, {6, 3}} {
		l := randomLattice(g, manner{base: 2, memory: 40, samples: 3}, target, 1)
		if met, _ := l.search(100_000); met {
			t.Fatalf("%v is met", target)
		}
		added := int32(0)
		for v := range int32(g.Vertices()) {
			want, got := plainLoads(l, v), make([]int32, l.width)
			want[l.place[v]] += barred
			l.workOut(v, got)
			if !slices.Equal(got[:l.points], want) || len(l.table) > 0 && !slices.Equal(l.table[int(v)*l.width:][:l.width], got) {
				t.Fatalf("%v: vertex %d has the loads %v, want %v", target, v, got, want)
			}
			for i, u := range g.Neighbors(v) {
				added += l.weight[l.arcs.starts[v]+i] - l.base
				if v < u && l.near(l.place[u], l.place[v]) && !slices.Contains(l.short, arc{v, int32(i)}) {
					t.Errorf("%v: the short edge %d-%d is not listed", target, v, u)
				}
			}
		}
		if added != 2*40 {
			t.Errorf("%v: %d additions stand on the arcs", target, added)
		}
	}
}

func TestATableChangesNoMove(t *testing.T) {
	g := must(generate.Random(80, 0.5, 2))
	with, without := randomLattice(g, manner{1, 500, 4}, aim{11, 1}, 2), randomLattice(g, manner{1, 500, 4}, aim{11, 1}, 2)
	without.table = nil
	for range 2000 {
		with.search(1)
		without.search(1)
	}
	if len(with.table) == 0 || !slices.Equal(with.place, without.place) {
		t.Errorf("with a table of %d:\n%v\nwithout:\n%v", len(with.table), with.place, without.place)
	}
}

func TestALatticeMeetsAFractionThatCanBeMet(t *testing.T) {
	g := circularClique(9, 4, 1, 3) // a cycle on 9 vertices
	for target, want := range map[aim]bool{{9, 4}: true, {7, 3}: true, {11, 5}: false} {
		if met, _ := randomLattice(g, manner{1, 1000, 1}, target, 3).search(1 << 20); met != want {
			t.Errorf("%v: met is %t", target, met)
		}
	}
}

// BenchmarkMove times a move on DSJC1000.5 at 88 colors, in each manner, with and without a table of loads.
func BenchmarkMove(b *testing.B) {
	g := readCorpus(b, "DSJC1000.5")
	for _, m := range []manner{{1, 1 << 22, 1}, {4, 100, 64}} {
		for _, table := range []bool{true, false} {
			b.Run(fmt.Sprintf("samples=%d/table=%t", m.samples, table), func(b *testing.B) {
				l := randomLattice(g, m, aim{88, 1}, 1)
				l.search(1 << 26)
				if !table {
					l.table = nil
				}
				for b.Loop() {
					l.search(1)
				}
			})
		}
	}
}

func TestTheKernelsAgreeWithTheirPlainTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 2000 {
		points := 2 + rng.Int32N(200)
		place, vertices := make([]int32, 8*(1+rng.IntN(6))), make([]int32, rng.IntN(40))
		for v := range place {
			place[v] = rng.Int32N(points)
		}
		for i := range vertices {
			vertices[i] = rng.Int32N(int32(len(place)))
		}
		point, reach := rng.Int32N(points), 1+rng.Int32N(1+points/20)
		if got, want := firstNear(place, vertices, point, points, reach), firstNearPortable(place, vertices, point, points, reach); got != want {
			t.Fatalf("the first near %d/%d of %d is %d, want %d", reach, points, point, got, want)
		}
		if got, want := least(place), leastPortable(place); got != want {
			t.Fatalf("the least of %v is %d", place, got)
		}
	}
}
