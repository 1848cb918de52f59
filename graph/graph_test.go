package graph_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
)

// New, AllEdges, Adjacent and Hash are held to a matrix and the definition.
func TestGraphMatchesItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		const most = 14
		n := 1 + rng.IntN(most)
		var matrix [most][most]bool
		edges := make([]graph.Edge, rng.IntN(4*n))
		for i := range edges {
			u, v := rng.Int32N(int32(n)), rng.Int32N(int32(n))
			edges[i], matrix[u][v], matrix[v][u] = graph.Edge{U: u, V: v}, u != v, u != v
		}
		g, err := graph.New(n, edges)
		if err != nil {
			t.Fatal(err)
		}
		want, got, count := fmt.Sprintln(n), fmt.Sprintln(g.Vertices()), 0
		for u := range int32(n) {
			for v := range int32(n) {
				if g.Adjacent(u, v) != matrix[u][v] {
					t.Fatalf("%v: Adjacent(%d, %d) is wrong", edges, u, v)
				}
				if u < v && matrix[u][v] {
					want += fmt.Sprintln(u+1, v+1)
					count++
				}
			}
		}
		for u, v := range g.AllEdges() {
			got += fmt.Sprintln(u+1, v+1)
		}
		if got != want || g.Edges() != count || g.Hash() != fmt.Sprintf("%x", sha256.Sum256([]byte(want))) {
			t.Fatalf("%v: got %d edges %q, hash %s; want %q", edges, g.Edges(), got, g.Hash(), want)
		}
	}
}

func TestNewRefusesVerticesOutOfRange(t *testing.T) {
	for _, e := range []graph.Edge{{U: -1, V: 0}, {U: 0, V: 3}, {U: 3, V: 3}} {
		if _, err := graph.New(3, []graph.Edge{e}); err == nil {
			t.Errorf("edge %v was accepted", e)
		}
	}
	if _, err := graph.New(-1, nil); err == nil {
		t.Error("-1 vertices were accepted")
	}
}

func TestVerify(t *testing.T) {
	path, _ := graph.New(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}})
	if err := path.Verify(graph.Coloring{7, 0, 7, 0}); err != nil {
		t.Error(err)
	}
	conflict, ok := errors.AsType[*graph.ConflictError](path.Verify(graph.Coloring{0, 1, 1, 1}))
	if want := (graph.ConflictError{Conflicts: 2, Example: graph.Edge{U: 1, V: 2}}); !ok || *conflict != want {
		t.Errorf("got %v, want %v", conflict, want)
	}
	for cause, c := range map[string]graph.Coloring{"3 entries for 4": {0, 1, 0}, "vertex 4 has no color": {0, 1, 0, -1}} {
		if err := path.Verify(c); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v, want %q", c, err, cause)
		}
	}
}

func TestColoringsWithTheSameClassesAreOne(t *testing.T) {
	c, canonical := graph.Coloring{1 << 30, 2, 1 << 30, 0, 2}, graph.Coloring{0, 1, 0, 2, 1}
	if !slices.Equal(c.Canonical(), canonical) || c.Colors() != 3 || c.Hash() != canonical.Hash() {
		t.Errorf("got %v with %d colors", c.Canonical(), c.Colors())
	}
	if c.Hash() == (graph.Coloring{0, 1, 0, 2, 2}).Hash() {
		t.Error("other classes have the same hash")
	}
}

func TestFromBitsTakesTheEntriesAboveTheDiagonal(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 63, 64, 65, 200} {
		words := (n + 63) / 64
		matrix := make([]uint64, n*words)
		var edges []graph.Edge
		for i := range matrix {
			matrix[i] = rng.Uint64()
			for bit := range 64 {
				if u, v := i/words, i%words*64+bit; u < v && v < n && matrix[i]>>bit&1 == 1 {
					edges = append(edges, graph.Edge{U: int32(u), V: int32(v)})
				}
			}
		}
		want, _ := graph.New(n, edges)
		got, err := graph.FromBits(n, matrix)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d vertices: the graphs differ: %v", n, err)
		}
	}
	if _, err := graph.FromBits(3, make([]uint64, 2)); err == nil {
		t.Error("took a matrix that is too short")
	}
}
