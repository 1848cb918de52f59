// Package paper repeats the three experiments of Ono, Yagiura, Iwaki and Hirata,
// "An SDP-Based Heuristic Approach for the Graph Coloring Problem", through a
// registry, and sets the results beside the published ones.
//
// Every run is cold, on one thread and limited by iterations, so its colors do
// not depend on the machine's speed or load.
package paper

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
	"github.com/colorbase/colorbase/store"
)

// The algorithms that take part.
const (
	classic   = "2sdp-classic"
	relaying  = "2sdp"
	tabucol   = "tabucol"
	dsatur    = "dsatur"
	ig        = "ig"
	vectorSDP = "vector-sdp"
	kms       = "kms"
)

// An effort is an algorithm with the iterations that it gets.
type effort struct {
	algorithm  string
	iterations int64
}

// toTheEnd is a limit that an algorithm which ends by itself does not reach.
const toTheEnd = 1_000_000

var (
	smallEfforts = []effort{{classic, toTheEnd}, {relaying, 10_000}}
	sdpEfforts   = []effort{{vectorSDP, toTheEnd}, {kms, toTheEnd}}
	largeEfforts = []effort{{classic, toTheEnd}, {relaying, 500}, {tabucol, 100_000}, {dsatur, 1}, {ig, 500}}
	// The first three are the paper's.
	plantedEfforts = []effort{{classic, toTheEnd}, {tabucol, 100_000}, {dsatur, 1}, {relaying, 500}}
)

// Plan says how much to repeat.
type Plan struct {
	Experiments []int // some of 1, 2 and 3
	Seeds       int   // runs of each algorithm on each graph
	Graphs      int   // for each point of Experiment 3
}

// The paper's repetitions, and fewer that give the same picture.
const (
	FullSeeds   = 10
	FullGraphs  = 10
	QuickSeeds  = 3
	QuickGraphs = 2
)

// Check returns nil if the plan can be carried out.
func (p Plan) Check() error {
	const most = 1000
	if len(p.Experiments) == 0 || slices.Min(p.Experiments) < 1 || slices.Max(p.Experiments) > 3 {
		return errors.New("the experiments are 1, 2 and 3")
	}
	if min(p.Seeds, p.Graphs) < 1 || max(p.Seeds, p.Graphs) > most {
		return fmt.Errorf("seeds and graphs are counts from 1 to %d", most)
	}
	return nil
}

func (p Plan) has(experiment int) bool { return slices.Contains(p.Experiments, experiment) }

// Lab is where the experiments are run.
type Lab struct {
	Store *store.Store
	// Bench runs trials on that registry, under a label for its progress.
	Bench func(ctx context.Context, label string, trials []daemon.Trial) (daemon.BenchResult, error)
}

// Results holds the runs of the experiments.
type Results struct {
	plan         Plan
	missing      []string
	small, large samples // by the paper's name of the graph
	planted      map[point]map[string]sample
}

// A point is a place on a figure of Experiment 3.
type point struct{ parts, density int }

// Reproduce registers the graphs with the tag "paper" and runs a checked plan.
// Runs that the registry already has are not repeated.
func (l Lab) Reproduce(ctx context.Context, plan Plan, files Files) (*Results, error) {
	r := &Results{plan: plan, missing: files.Missing}
	instances, err := l.registerFiles(ctx, files)
	if err == nil && plan.has(1) {
		r.small, err = l.experiment1(ctx, plan, instances)
	}
	if err == nil && plan.has(2) {
		r.large, err = l.experiment2(ctx, plan, instances)
	}
	if err == nil && plan.has(3) {
		r.planted, err = l.experiment3(ctx, plan)
	}
	return r, err
}

func trials(efforts []effort, instances []store.Instance, seeds, target int) []daemon.Trial {
	seedList := make([]int64, seeds)
	for i := range seedList {
		seedList[i] = int64(i + 1)
	}
	var all []daemon.Trial
	for _, e := range efforts {
		all = append(all, daemon.Trial{Algorithm: e.algorithm, Iterations: e.iterations, Target: target, Instances: instances, Seeds: seedList})
	}
	return all
}

func (l Lab) experiment1(ctx context.Context, plan Plan, instances map[string]store.Instance) (samples, error) {
	var present []store.Instance
	for _, g := range printed.Table1 {
		if instance, ok := instances[g.Name]; ok {
			present = append(present, instance)
		}
	}
	// The SDP has one value, so one seed is enough.
	runs, err := l.run(ctx, "Experiment 1", slices.Concat(trials(smallEfforts, present, plan.Seeds, 0), trials(sdpEfforts, present, 1, 0)))
	return runs.byName(instances), err
}

func (l Lab) experiment2(ctx context.Context, plan Plan, instances map[string]store.Instance) (samples, error) {
	var present []store.Instance
	for _, g := range printed.Table2 {
		if instance, ok := instances[g.Name]; ok {
			present = append(present, instance)
		}
	}
	runs, err := l.run(ctx, "Experiment 2", trials(largeEfforts, present, plan.Seeds, 0))
	return runs.byName(instances), err
}

func (l Lab) experiment3(ctx context.Context, plan Plan) (map[point]map[string]sample, error) {
	results := map[point]map[string]sample{}
	for _, parts := range partCounts {
		instances, err := l.registerPlanted(ctx, parts, plan.Graphs)
		if err != nil {
			return nil, err
		}
		// Stopping at the chromatic number saves time and changes no result.
		runs, err := l.run(ctx, fmt.Sprintf("Experiment 3, %d parts", parts), trials(plantedEfforts, instances, plan.Seeds, parts))
		if err != nil {
			return nil, err
		}
		for i, density := range densities {
			results[point{parts, density}] = runs.on(instances[i*plan.Graphs : (i+1)*plan.Graphs]...)
		}
	}
	return results, nil
}
