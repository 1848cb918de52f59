package main

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/solver"
)

// grid collects key=value settings, where a key may have several values.
type grid map[string][]float64

func (*grid) Type() string   { return "key=value" }
func (*grid) String() string { return "" }

func (g *grid) Set(settings string) error {
	name := ""
	for setting := range strings.SplitSeq(settings, ",") {
		if key, text, named := strings.Cut(setting, "="); named {
			name, setting = strings.TrimSpace(key), text
			delete(*g, name)
		}
		value, err := strconv.ParseFloat(strings.TrimSpace(setting), 64)
		if err != nil || name == "" {
			return errors.New("write a name and a number, such as k=48, or in a bench several, such as k=9,10,11")
		}
		if !slices.Contains((*g)[name], value) {
			(*g)[name] = append((*g)[name], value)
		}
	}
	return nil
}

// mostSettings is far more than a table can show, and keeps a typo from filling the queue.
const mostSettings = 1000

// points returns each combination of the values of the keys that are wanted.
func (g *grid) points(wanted func(name string) bool) ([]solver.Params, error) {
	points := []solver.Params{{}}
	for _, name := range slices.Sorted(maps.Keys(*g)) {
		if !wanted(name) {
			continue
		}
		var longer []solver.Params
		for _, point := range points {
			for _, value := range (*g)[name] {
				point[name] = value
				longer = append(longer, maps.Clone(point))
			}
		}
		points = longer
		if len(points) > mostSettings {
			return nil, misuse("--param makes over %d combinations; sweep fewer values at a time", mostSettings)
		}
	}
	return points, nil
}

// params returns the settings of a command that makes one run.
func (g *grid) params() (solver.Params, error) {
	params := solver.Params{}
	for name, values := range *g {
		params[name] = values[0]
		if len(values) > 1 {
			return nil, misuse(`--param %s has several values, which only "colorbase bench" sweeps; decimals take a point`, name)
		}
	}
	return params, nil
}

// effort holds the flags that say how hard one run tries.
type effort struct {
	budget     time.Duration
	iterations int64
	threads    int
	target     int
	grid       grid
}

func (e *effort) addFlags(cmd *cobra.Command, threadsHelp string) {
	e.budget = 10 * time.Second
	e.grid = grid{}
	flags := cmd.Flags()
	flags.Var((*durationFlag)(&e.budget), "budget", "time for a run; with --iterations there is none unless you give one")
	flags.Int64Var(&e.iterations, "iterations", 0, "stop a run after `N` iterations")
	flags.IntVar(&e.threads, "threads", 0, threadsHelp)
	flags.IntVar(&e.target, "target", 0, "stop a run at `K` colors or fewer")
	flags.Var(&e.grid, "param", `set a parameter; "colorbase algorithms" lists them`)
}

// check vets the flags, and drops the default budget where iterations are given.
func (e *effort) check(cmd *cobra.Command, algorithm solver.Algorithm) error {
	if e.iterations > 0 && !cmd.Flags().Changed("budget") {
		e.budget = 0
	}
	switch {
	case e.iterations < 0 || e.target < 0 || e.target > 1<<31-1:
		return misuse("--iterations and --target take a count of 0 or more")
	case e.budget == 0 && e.iterations == 0:
		return misuse("a run needs a --budget above 0, or --iterations")
	case algorithm.External && e.budget == 0:
		return misuse("%s is an external solver, which needs a --budget", algorithm.Name)
	}
	return checkThreads(e.threads)
}

// checkThreads lets 0 pass, which stands for the default.
func checkThreads(threads int) error {
	if threads < 0 || threads > config.MaxThreads {
		return misuse("--threads takes 1 to %d", config.MaxThreads)
	}
	return nil
}
