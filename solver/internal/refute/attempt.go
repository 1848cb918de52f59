package refute

import (
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/cdcl"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

const (
	// mostVertices of the core are looked at, the innermost. A refutation of a part
	// holds for the whole; a coloring of it is of no use.
	mostVertices = 1 << 14
	// mostLogBytes leaves room for the lemmas that trimming drops.
	mostLogBytes = 2 * 4 * bound.MaxSteps
)

// attempt is a search at one number of colors, through the parts of the reduced graph.
type attempt struct {
	search   *solver.Search
	prepared *preprocess.Prepared
	pace     *meter.Pace
	colors   int
	proving  bool

	done, lost bool // lost: the proof has outgrown its room
	partial    bool // some vertices were left out
	reduced    *reduction
	coloring   graph.Coloring // of the parts so far
	formula    *formula       // of the first part that is left
	solver     *cdcl.Solver
	releases   []func() // of the reduced graph's memory, and then the solver's
}

func (a *attempt) reserve(bytes int64) error {
	release, err := a.search.Reserve(bytes)
	if err == nil {
		a.releases = append(a.releases, release)
	}
	return err
}

func (a *attempt) release(keep int) {
	for _, release := range a.releases[keep:] {
		release()
	}
	a.releases = a.releases[:keep]
}

func (a *attempt) close() {
	a.release(0)
	*a = attempt{pace: a.pace, colors: a.colors, done: true}
}

// run takes the next step, of about the given work if it is one of the solver.
func (a *attempt) run(work int64) (err error) {
	switch {
	case a.reduced == nil:
		err = a.reduce()
	case len(a.reduced.parts) == 0:
		a.offerColoring()
		a.close()
	case a.solver == nil:
		err = a.encode(a.reduced.parts[0])
	default:
		switch a.solver.Solve(a.pace, work) {
		case cdcl.Unknown:
			a.lost = a.proving && !a.solver.Logging()
		case cdcl.Satisfiable:
			a.formula.decode(a.solver, a.coloring)
			a.reduced.parts, a.solver = a.reduced.parts[1:], nil
			a.release(1)
		case cdcl.Unsatisfiable:
			err = a.offerRefutation()
			if a.proving && a.search.Floor() <= a.colors && !a.pace.Over {
				a.search.NoteUnproven(a.colors)
			}
			a.close()
		}
	}
	if err != nil {
		a.close()
	}
	return err
}

func (a *attempt) reduce() error {
	core := a.prepared.Innermost(a.colors, mostVertices)
	a.partial = len(core) < len(a.prepared.Within(a.colors))
	if err := a.reserve(dense.Bytes(len(core))); err != nil {
		return err
	}
	if g := dense.Induce(a.prepared.Rows, core, a.pace); g != nil {
		a.reduced, a.coloring = reduce(g, a.colors, a.pace), construct.Blank(a.prepared.Vertices())
	}
	return nil
}

func (a *attempt) encode(part []int32) error {
	if a.borrow(part) {
		a.reduced.parts = a.reduced.parts[1:]
		return nil
	}
	clique := a.reduced.anchor(part, a.prepared.Clique(), a.pace)
	if len(clique) > a.colors {
		defer a.close()
		return a.prove(bound.FromClique(a.reduced.Named(clique)))
	}
	a.formula = newFormula(a.reduced.Graph, part, clique, a.colors, a.pace)
	a.partial = a.partial || len(a.formula.vertices) < len(part)
	if a.pace.Over {
		return nil
	}
	if err := a.reserve(a.formula.bytes()); err != nil {
		return err
	}
	problem, logged := a.formula.problem(), int64(0)
	if a.proving {
		problem.Room = func(bytes int64) bool {
			logged += bytes
			return logged <= mostLogBytes && a.reserve(bytes) == nil
		}
	}
	a.solver = cdcl.New(problem, a.search.Rand(a.colors))
	return nil
}

// borrow takes a part's colors from the best coloring, if it has few enough there.
func (a *attempt) borrow(part []int32) bool {
	best, _ := a.search.Best()
	names, colors := a.reduced.Named(part), make(graph.Coloring, len(part))
	for i, v := range names {
		colors[i] = best[v]
	}
	a.pace.Spend(30 * len(part))
	colors = colors.Canonical()
	if construct.Count(colors) > a.colors {
		return false
	}
	for i, v := range names {
		a.coloring[v] = colors[i]
	}
	return true
}

// offerColoring colors what was removed in reverse, which always finds room.
func (a *attempt) offerColoring() {
	if a.partial || a.pace.Over {
		return
	}
	rest := a.reduced.Named(a.reduced.removed)
	slices.Reverse(rest)
	rest = append(rest, a.prepared.Order[len(a.reduced.Names):]...)
	if c := construct.FirstFit(a.prepared.Graph, a.coloring, rest, a.search.Stopped); c != nil {
		a.search.Offer(c, solver.Origin{})
		a.search.Advance(1)
	}
}

func (a *attempt) offerRefutation() error {
	if !a.solver.Logging() {
		return nil
	}
	refutation := a.formula.trim(a.solver, a.pace)
	a.solver = nil
	if refutation == nil {
		return nil
	}
	return a.prove(bound.Bound{Colors: a.colors + 1, Refutation: refutation})
}

func (a *attempt) prove(b bound.Bound) error {
	if err := preprocess.UnlessStopped(preprocess.Prove(a.search, b, a.pace, bound.MaxWork)); err != nil {
		return fmt.Errorf("sat gave a false bound: %w", err)
	}
	return nil
}
