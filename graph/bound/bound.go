// Package bound holds lower bounds on the chromatic number, each with a
// certificate that can be checked without trusting whatever found it.
package bound

import (
	"errors"
	"fmt"

	"github.com/colorbase/colorbase/graph"
)

// Bound claims that a graph needs at least Colors colors. Exactly one of Clique
// and Weights is set.
type Bound struct {
	Colors int
	// Clique holds Colors pairwise adjacent vertices.
	Clique []int32
	// Weights holds a weight ≥ 0 for each edge in canonical order. With W their
	// symmetric matrix, χ ≥ 1 + λmax(W)/|λmin(W)|. Checking it takes time cubic
	// in the vertices with an edge of positive weight, of which there may be 8,000.
	Weights []float64
}

// FromClique returns the bound that a clique proves.
func FromClique(vertices []int32) Bound {
	return Bound{Colors: len(vertices), Clique: vertices}
}

// Verify returns nil if the certificate proves the claim for g.
func (b Bound) Verify(g *graph.Graph) error {
	switch {
	case (len(b.Clique) == 0) == (len(b.Weights) == 0):
		return errors.New("a bound needs one certificate: a clique or edge weights")
	case len(b.Weights) > 0:
		return verifyWeights(g, b.Weights, b.Colors)
	case len(b.Clique) != b.Colors:
		return fmt.Errorf("a clique of %d vertices does not prove %d colors", len(b.Clique), b.Colors)
	}
	return verifyClique(g, b.Clique)
}

func verifyClique(g *graph.Graph, clique []int32) error {
	for i, u := range clique {
		if u < 0 || int(u) >= g.Vertices() {
			return fmt.Errorf("clique vertex %d is outside the vertices 1 to %d", int(u)+1, g.Vertices())
		}
		for _, v := range clique[:i] {
			if !g.Adjacent(u, v) {
				return fmt.Errorf("not a clique: no edge joins vertices %d and %d", v+1, u+1)
			}
		}
	}
	return nil
}
