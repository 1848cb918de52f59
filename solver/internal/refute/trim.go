package refute

import (
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver/internal/cdcl"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// trimmed is the part of a formula that a proof needs, numbered as a certificate
// numbers it.
type trimmed struct {
	*formula
	solver *cdcl.Solver
	// From 1 for those that are needed.
	places, cliquePlaces []int32
	inputIDs, pairIDs    []int32

	later     [][]int32 // by new place, the later neighbors' new places
	firstEdge []int32
	starts    [5]int32 // the ids before the edges, the pairs, the cliques, the order and the lemmas
}

// trim returns the certificate of an unsatisfiable formula, or nil if it is too
// large or the pace ends.
func (f *formula) trim(s *cdcl.Solver, pace *meter.Pace) *bound.Refutation {
	t := &trimmed{
		formula: f, solver: s, places: make([]int32, len(f.vertices)), cliquePlaces: make([]int32, len(f.cliques)),
		inputIDs: make([]int32, len(f.origins)), pairIDs: make([]int32, s.Exclusions()),
	}
	var lemmas [][2][]int32
	size := 0
	for literals, hints := range s.Proof {
		lemmas = append(lemmas, [2][]int32{literals, hints})
		size = size + len(literals) + len(hints) + 2
		if size > bound.MaxSteps || !pace.Spend(20+6*len(hints)) {
			return nil
		}
		t.note(literals, hints)
	}
	r := t.number()
	r.Steps = make([]int32, 0, size)
	for _, lemma := range lemmas {
		for _, l := range lemma[0] {
			v, color := f.meaning(cdcl.Literal(l).Variable())
			literal := (t.places[v]-1)*f.colors + color + 1
			if cdcl.Literal(l).Negative() {
				literal = -literal
			}
			r.Steps = append(r.Steps, literal)
		}
		r.Steps = append(r.Steps, 0)
		for _, hint := range lemma[1] {
			r.Steps = append(r.Steps, t.id(hint))
		}
		r.Steps = append(r.Steps, 0)
		if !pace.Spend(20 + 5*len(lemma[1])) {
			return nil
		}
	}
	return r
}

// note marks what a lemma needs with −1.
func (t *trimmed) note(literals, hints []int32) {
	need := func(variable int32) {
		v, _ := t.meaning(variable)
		t.places[v] = -1
	}
	for _, l := range literals {
		need(cdcl.Literal(l).Variable())
	}
	for _, hint := range hints {
		if hint < 0 && t.pairIDs[^hint] == 0 {
			u, v := t.solver.Exclusion(hint)
			need(u)
			need(v)
			t.pairIDs[^hint] = -1
		} else if hint >= 0 && int(hint) < len(t.inputIDs) {
			t.inputIDs[hint] = -1
		}
	}
}

// number returns the certificate without its steps.
func (t *trimmed) number() *bound.Refutation {
	r := &bound.Refutation{}
	for i, from := range t.origins {
		switch {
		case t.inputIDs[i] == 0:
		case from.block == hasColor:
			t.places[from.of] = -1
		case from.block == followsLast:
			r.Ordered = max(r.Ordered, from.of+1)
		case t.cliquePlaces[from.of] == 0:
			for _, v := range t.cliques[from.of] {
				t.places[v] = -1
				r.Cliques = append(r.Cliques, t.vertices[v])
			}
			t.cliquePlaces[from.of] = int32(len(r.Cliques)) / t.colors
		}
	}
	var kept []int32
	for v, name := range t.vertices {
		if t.places[v] != 0 || v < int(r.Ordered) {
			kept = append(kept, int32(v))
			r.Vertices = append(r.Vertices, name)
			t.places[v] = int32(len(kept))
		}
	}
	edges := int32(0)
	for _, v := range kept {
		var later []int32
		for _, u := range t.neighbors[v] {
			if t.places[u] > t.places[v] {
				later = append(later, t.places[u]-1)
			}
		}
		t.later = append(t.later, later)
		t.firstEdge = append(t.firstEdge, edges)
		edges += int32(len(later))
	}
	n, q, sum := int32(len(kept)), t.colors, int32(0)
	for i, clauses := range []int32{n, edges * q, n * (q * (q - 1) / 2), int32(len(r.Cliques)), r.Ordered * (q - 1)} {
		sum += clauses
		t.starts[i] = sum
	}
	return r
}

func (t *trimmed) id(hint int32) int32 {
	if hint < 0 {
		if t.pairIDs[^hint] < 0 {
			t.pairIDs[^hint] = t.pairID(t.solver.Exclusion(hint))
		}
		return t.pairIDs[^hint]
	}
	if lemma := hint - int32(len(t.origins)); lemma >= 0 {
		return t.starts[4] + lemma + 1
	}
	switch from := t.origins[hint]; from.block {
	case hasColor:
		return t.places[from.of]
	case usesColor:
		return t.starts[2] + (t.cliquePlaces[from.of]-1)*t.colors + from.color + 1
	default:
		return t.starts[3] + from.of*(t.colors-1) + from.color
	}
}

func (t *trimmed) pairID(first, second int32) int32 {
	u, c := t.meaning(min(first, second))
	v, d := t.meaning(max(first, second))
	q, i := t.colors, t.places[u]-1
	if u == v {
		return t.starts[1] + i*(q*(q-1)/2) + c*q - c*(c+1)/2 + d - c
	}
	edge, _ := slices.BinarySearch(t.later[i], t.places[v]-1)
	return t.starts[0] + (t.firstEdge[i]+int32(edge))*q + c + 1
}
