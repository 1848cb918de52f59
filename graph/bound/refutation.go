package bound

import (
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// MaxSteps limits the numbers in the steps of a refutation.
const MaxSteps = 1 << 25

// Refutation shows that some vertices have no coloring with one color fewer than
// the bound. It holds no clause of the formula: the check makes those from the graph.
type Refutation struct {
	Vertices []int32
	Ordered  int32   // how many of the first take their colors in order
	Cliques  []int32 // one after another, each with one vertex fewer than the bound
	// Steps are lemmas as in LRAT, without ids or deletions: literals, 0, hints, 0.
	// They are numbered on from the formula's clauses, and the last is empty.
	Steps []int32
}

func (r *Refutation) check(g *graph.Graph, colors int, e *effort) error {
	if len(r.Steps) > MaxSteps {
		return fmt.Errorf("the refutation has more than the limit of %d numbers", MaxSteps)
	}
	f, err := r.formula(g, colors)
	if err != nil {
		return err
	}
	p := &propagation{formula: f, effort: e, steps: r.Steps, variables: f.n * f.q}
	p.falseIn = make([]int32, 2*p.variables+1)
	for rest := r.Steps; len(rest) > 0; {
		start := len(r.Steps) - len(rest)
		var literals, hints []int32
		if literals, hints, rest, err = cutLemma(rest); err == nil {
			err = p.derive(literals, hints)
		}
		switch {
		case e.err != nil:
			return e.err
		case err != nil:
			return fmt.Errorf("lemma %d of the refutation: %w", len(p.lemmas)+1, err)
		case len(literals) == 0 && len(rest) == 0:
			return nil
		}
		p.lemmas = append(p.lemmas, [2]int32{int32(start), int32(start + len(literals))})
	}
	return errors.New("the refutation does not end in a contradiction")
}

func cutLemma(steps []int32) (literals, hints, rest []int32, err error) {
	middle := slices.Index(steps, 0)
	length := slices.Index(steps[middle+1:], 0)
	if middle < 0 || length < 0 {
		return nil, nil, nil, errors.New("it is cut short")
	}
	return steps[:middle], steps[middle+1:][:length], steps[middle+length+2:], nil
}

// propagation checks lemmas one after another.
type propagation struct {
	*formula
	*effort
	variables int32
	steps     []int32
	lemmas    [][2]int32 // where in steps the literals of each checked one are
	falseIn   []int32    // at variables + literal: the last lemma in which it was false
	buffer    []int32
}

// derive assumes that a lemma is false. Each hint must then have one literal left,
// which becomes true, and the last must have none.
func (p *propagation) derive(literals, hints []int32) error {
	now := int32(len(p.lemmas) + 1)
	for _, literal := range literals {
		if literal < -p.variables || literal > p.variables {
			return fmt.Errorf("the formula has no variable %d", literal)
		}
		p.falseIn[p.variables+literal] = now
	}
	for i, hint := range hints {
		var clause []int32
		switch lemma := int(hint) - p.clauses() - 1; {
		case hint < 1 || lemma >= len(p.lemmas):
			return fmt.Errorf("there is no clause %d", hint)
		case lemma >= 0:
			clause = p.steps[p.lemmas[lemma][0]:p.lemmas[lemma][1]]
		default:
			p.buffer = p.clause(p.buffer[:0], int(hint))
			clause = p.buffer
		}
		if !p.spend(10 + len(clause)) {
			return p.err
		}
		var left int32
		for _, literal := range clause {
			if p.falseIn[p.variables+literal] == now {
				continue
			} else if left != 0 {
				return fmt.Errorf("clause %d forces nothing", hint)
			}
			left = literal
		}
		switch {
		case left != 0:
			p.falseIn[p.variables-left] = now
		case i == len(hints)-1:
			return nil
		default:
			return fmt.Errorf("hints follow the conflict in clause %d", hint)
		}
	}
	return errors.New("its hints lead to no conflict")
}
