// Package coloring colors one graph with no database, from scratch or from an earlier
// coloring, and describes the result. It is the work of "colorbase color".
package coloring

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
	"github.com/colorbase/colorbase/solver/recolor"
)

// Job is a graph and the way to color it.
type Job struct {
	Graph     *graph.Graph
	Labels    []string // nil if the vertices go by number
	Algorithm solver.Algorithm
	Options   solver.Options // needs a budget
}

// Answer is a proper coloring, with what is known about it.
type Answer struct {
	Coloring   graph.Coloring
	ColorNames []string
	LowerBound int
	Proof      bound.Bound // may prove less than LowerBound

	proofSought bool // auto has had its chance to find one
}

// Budget returns the time that a graph gets where the user names none: little for
// a small one, whose best coloring comes at once even if no proof does.
func Budget(g *graph.Graph) time.Duration {
	n := time.Duration(min(g.Vertices(), 1000))
	return max(20*time.Millisecond, n*n*10*time.Microsecond)
}

// RepairBudget is [Budget] for a repair. It can be generous, since a repair mostly ends early, with a proof.
func RepairBudget(g *graph.Graph) time.Duration { return max(2*time.Second, Budget(g)) }

// Solve colors the graph from scratch. OnProgress hears of each better coloring or bound.
// Once ctx ends, Solve returns the best so far.
func (j Job) Solve(ctx context.Context, onProgress func(colors, lowerBound int)) (Answer, error) {
	var colors, lowerBound int
	opts := j.Options
	opts.OnImprovement = func(found solver.Improvement) {
		colors = found.Colors
		onProgress(colors, lowerBound)
	}
	opts.OnBound = func(found bound.Bound) {
		lowerBound = found.Colors
		onProgress(colors, lowerBound)
	}
	result, err := solver.Solve(ctx, j.Algorithm, j.Graph, opts)
	if err != nil || result.Best.Coloring == nil {
		return Answer{}, cmp.Or(err, ctx.Err(), fmt.Errorf("%s found no coloring: choose another --algorithm", j.Algorithm.Name))
	}
	return Answer{
		Coloring: result.Best.Coloring.Canonical(), ColorNames: withNewColors(nil, result.Best.Colors),
		LowerBound: result.Bound.Colors, Proof: result.Bound, proofSought: j.Algorithm.Name == auto.Portfolio().Name,
	}, nil
}

// Repair keeps to an earlier coloring, which was read as a partial one. It also returns
// lines for the user: a summary, and then one for each vertex that is new or has moved.
func (j Job) Repair(ctx context.Context, old *format.ColoringDocument) (answer Answer, report []string, err error) {
	result, err := recolor.Repair(ctx, j.Graph, old.Coloring, recolor.Options{
		Colors: len(old.Names), Budget: j.Options.Budget, Seed: j.Options.Seed,
		Fallback: j.Algorithm, Threads: j.Options.Threads, MemoryLimit: j.Options.MemoryLimit,
	})
	if err != nil {
		return answer, nil, err
	}
	answer = Answer{Coloring: result.Coloring, ColorNames: withNewColors(old.Names, result.AddedColors), LowerBound: result.LowerBound}
	report = []string{Summary(result)}
	changes, _ := Changes(old.Coloring, result.Coloring, j.Labels, answer.ColorNames)
	for _, change := range changes {
		report = append(report, "  "+change)
	}
	return answer, report, nil
}

// Prove returns the answer with the best lower bound that is quick to find. Unless auto
// made the answer, and so has looked for a proof already, auto runs for up to half a second.
func (j Job) Prove(ctx context.Context, answer Answer) Answer {
	if !answer.proofSought && answer.Proof.Colors < answer.Coloring.Colors() {
		budget := min(Budget(j.Graph), j.Options.Budget, time.Second)/2 + 1
		found, err := solver.Solve(ctx, auto.Portfolio(), j.Graph, solver.Options{Budget: budget, Threads: j.Options.Threads, Start: answer.Coloring})
		if err == nil && found.Bound.Colors > answer.Proof.Colors {
			answer.Proof = found.Bound
		}
	}
	trivial := min(j.Graph.Edges()+1, 2)
	answer.LowerBound = max(answer.LowerBound, answer.Proof.Colors, trivial)
	return answer
}
