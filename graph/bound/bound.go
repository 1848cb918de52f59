// Package bound holds lower bounds on the chromatic number, each with a
// certificate that can be checked without trusting whatever found it.
//
// The checkers here share no code with the searches, but for the linear algebra
// behind edge weights. They take any input, and stay within stated limits.
// docs/proofs.md describes each certificate.
package bound

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// Bound claims that a graph needs at least Colors colors. Exactly one of the
// other fields is set.
type Bound struct {
	Colors int
	// Clique holds Colors pairwise adjacent vertices.
	Clique []int32
	// Weights holds a weight ≥ 0 for each edge in canonical order. With W their
	// symmetric matrix, χ ≥ 1 + λmax(W)/|λmin(W)|. Checking it takes time cubic
	// in the vertices with an edge of positive weight, of which there may be 8,000.
	Weights    []float64
	Tower      *Tower
	Refutation *Refutation
	Fractional *Fractional
}

// Kind names a kind of certificate.
type Kind string

// The kinds, as files and bound_history name them.
const (
	CliqueKind     Kind = "clique"
	WeightsKind    Kind = "weights"
	TowerKind      Kind = "tower"
	RefutationKind Kind = "refutation"
	FractionalKind Kind = "fractional"
)

// FromClique returns the bound that a clique proves.
func FromClique(vertices []int32) Bound {
	return Bound{Colors: len(vertices), Clique: vertices}
}

// Kind returns the kind of the certificate, or "" unless there is exactly one.
func (b Bound) Kind() (only Kind) {
	for kind, set := range map[Kind]bool{
		CliqueKind: len(b.Clique) > 0, WeightsKind: len(b.Weights) > 0,
		TowerKind: b.Tower != nil, RefutationKind: b.Refutation != nil, FractionalKind: b.Fractional != nil,
	} {
		if set && only != "" {
			return ""
		} else if set {
			only = kind
		}
	}
	return only
}

// Clone returns a copy that shares no memory with b.
func (b Bound) Clone() Bound {
	b.Clique, b.Weights = slices.Clone(b.Clique), slices.Clone(b.Weights)
	if t := b.Tower; t != nil {
		b.Tower = &Tower{slices.Clone(t.Layers), slices.Clone(t.Vertices)}
	}
	if r := b.Refutation; r != nil {
		b.Refutation = &Refutation{slices.Clone(r.Vertices), r.Ordered, slices.Clone(r.Cliques), slices.Clone(r.Steps)}
	}
	if f := b.Fractional; f != nil {
		b.Fractional = &Fractional{slices.Clone(f.Vertices), slices.Clone(f.Weights)}
	}
	return b
}

// Verify returns nil if the certificate proves the claim for g.
func (b Bound) Verify(g *graph.Graph) error { return b.Check(g, func() bool { return true }) }

// Check is [Bound.Verify] that asks after each [Stride] of work whether to
// proceed, and otherwise returns [ErrStopped]. Only refutations and fractional
// certificates ask.
func (b Bound) Check(g *graph.Graph, proceed func() bool) error {
	if b.Colors < 1 && b.Kind() != "" {
		return fmt.Errorf("a bound is 1 color or more, not %d", b.Colors)
	}
	switch b.Kind() {
	case CliqueKind:
		if len(b.Clique) != b.Colors {
			return fmt.Errorf("a clique of %d vertices does not prove %d colors", len(b.Clique), b.Colors)
		}
		return verifyClique(g, b.Clique)
	case WeightsKind:
		return verifyWeights(g, b.Weights, b.Colors)
	case TowerKind:
		return b.Tower.check(g, b.Colors)
	case RefutationKind:
		return b.Refutation.check(g, b.Colors, &effort{proceed: proceed})
	case FractionalKind:
		return b.Fractional.check(g, b.Colors, &effort{proceed: proceed})
	}
	return errors.New("a bound needs one certificate: a clique, edge weights, a tower, a refutation or vertex weights")
}

// Object returns what is wrong with the certificate, if anything. It does not wait
// past the end of ctx for a check that can take minutes, and then returns its error.
func (b Bound) Object(ctx context.Context, g *graph.Graph) (objection, err error) {
	verdict := make(chan error, 1)
	go func() { verdict <- b.Check(g, func() bool { return ctx.Err() == nil }) }()
	select {
	case objection = <-verdict:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return objection, nil
}

func verifyClique(g *graph.Graph, clique []int32) error {
	for i, u := range clique {
		if err := checkVertex(g, u); err != nil {
			return fmt.Errorf("clique %w", err)
		}
		for _, v := range clique[:i] {
			if !g.Adjacent(u, v) {
				return fmt.Errorf("not a clique: no edge joins vertices %d and %d", v+1, u+1)
			}
		}
	}
	return nil
}

func checkVertex(g *graph.Graph, v int32) error {
	if v < 0 || int(v) >= g.Vertices() {
		return fmt.Errorf("vertex %d is outside the vertices 1 to %d", int(v)+1, g.Vertices())
	}
	return nil
}

// places returns where each of some distinct vertices is in their list, from 1.
// The graph's other vertices have 0.
func places(g *graph.Graph, vertices []int32) ([]int32, error) {
	place := make([]int32, g.Vertices())
	for i, v := range vertices {
		if err := checkVertex(g, v); err != nil {
			return nil, err
		} else if place[v] > 0 {
			return nil, fmt.Errorf("vertex %d is listed twice", v+1)
		}
		place[v] = int32(i + 1)
	}
	return place, nil
}
