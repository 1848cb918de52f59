package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/present/table"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

// outputFlag adds -o to a command that prints rows.
func outputFlag(cmd *cobra.Command) *table.Format {
	format := table.Plain
	cmd.Flags().VarP(&format, "output", "o", "how to print rows")
	return &format
}

// print writes rows. The plain format shows only the brief columns, if any are
// named, so that a row fits a terminal.
func (a *app) print(t *table.Table, format table.Format, brief ...string) error {
	if format == table.Plain && len(brief) > 0 {
		t = t.Only(brief...)
	}
	return t.Write(a.stdout, format)
}

// filterFlags adds the flags that select instances.
func filterFlags(cmd *cobra.Command, filter *store.Filter) {
	cmd.Flags().StringVar(&filter.Match, "match", "", "only instances whose name matches this `glob`")
	cmd.Flags().StringArrayVar(&filter.Tags, "tag", nil, "only instances with this `tag`, or any of several")
}

// durationFlag is a duration as the config has them.
type durationFlag time.Duration

func (d *durationFlag) String() string { return time.Duration(*d).String() }
func (*durationFlag) Type() string     { return "duration" }

func (d *durationFlag) Set(value string) error {
	parsed, err := cronspec.ParseDuration(value)
	*d = durationFlag(parsed)
	return err
}

// sinceFlag is a time, given as such or by how long ago it was.
type sinceFlag time.Time

func (*sinceFlag) String() string { return "" }
func (*sinceFlag) Type() string   { return "when" }

func (s *sinceFlag) Set(value string) error {
	if ago, err := cronspec.ParseDuration(value); err == nil {
		*s = sinceFlag(time.Now().Add(-ago))
		return nil
	}
	for _, layout := range []string{time.RFC3339, time.DateTime, "2006-01-02 15:04", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if moment, err := time.ParseInLocation(layout, strings.TrimSpace(value), time.Local); err == nil {
			*s = sinceFlag(moment)
			return nil
		}
	}
	return errors.New(`write how long ago, such as 12h or 7d, or a local time, such as 2026-03-01 or "2026-03-01 18:00"`)
}

// paramsFlag collects key=value settings.
type paramsFlag solver.Params

func (*paramsFlag) Type() string { return "key=value" }

func (p *paramsFlag) String() string {
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(*p)) {
		settings = append(settings, fmt.Sprintf("%s=%g", name, (*p)[name]))
	}
	return strings.Join(settings, ",")
}

func (p *paramsFlag) Set(settings string) error {
	for setting := range strings.SplitSeq(settings, ",") {
		name, text, _ := strings.Cut(setting, "=")
		value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return errors.New("write a name and a number, such as k=48")
		}
		if *p == nil {
			*p = paramsFlag{}
		}
		(*p)[strings.TrimSpace(name)] = value
	}
	return nil
}

// effort holds the flags that say how hard one run tries.
type effort struct {
	budget     time.Duration
	iterations int64
	threads    int
	target     int
	params     solver.Params
}

func (e *effort) addFlags(cmd *cobra.Command, threadsHelp string) {
	e.budget = 10 * time.Second
	flags := cmd.Flags()
	flags.Var((*durationFlag)(&e.budget), "budget", "time for a run; with --iterations there is none unless you give one")
	flags.Int64Var(&e.iterations, "iterations", 0, "stop a run after `N` iterations")
	flags.IntVar(&e.threads, "threads", 0, threadsHelp)
	flags.IntVar(&e.target, "target", 0, "stop a run at `K` colors or fewer")
	flags.Var((*paramsFlag)(&e.params), "param", `set a parameter; "colorbase algorithms" lists them`)
}

// check vets the flags, and drops the default budget where iterations are given.
func (e *effort) check(cmd *cobra.Command, algorithms ...solver.Algorithm) error {
	if e.iterations > 0 && !cmd.Flags().Changed("budget") {
		e.budget = 0
	}
	switch {
	case e.iterations < 0 || e.target < 0 || e.target > 1<<31-1:
		return misuse("--iterations and --target take a count of 0 or more")
	case e.threads < 0 || e.threads > config.MaxThreads:
		return misuse("--threads takes 1 to %d", config.MaxThreads)
	case e.budget == 0 && e.iterations == 0:
		return misuse("a run needs a --budget above 0, or --iterations")
	}
	for _, algorithm := range algorithms {
		if algorithm.External && e.budget == 0 {
			return misuse("%s is an external solver, which needs a --budget", algorithm.Name)
		}
	}
	return nil
}

func parseRunID(arg string) (int64, error) {
	id, err := strconv.ParseInt(arg, 10, 64)
	if err != nil || id < 1 {
		return 0, misuse(`%q is not the number of a run; "colorbase runs" lists them`, arg)
	}
	return id, nil
}
