package main

import (
	"context"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/store"
)

const demoTag = "demo"

var demoGraphs = []struct {
	name  string
	build func() (*graph.Graph, error)
}{
	{"queen6_6", func() (*graph.Graph, error) { return generate.Queen(6, 6) }},
	{"queen8_8", func() (*graph.Graph, error) { return generate.Queen(8, 8) }},
	{"queen8_12", func() (*graph.Graph, error) { return generate.Queen(8, 12) }},
	{"myciel5", func() (*graph.Graph, error) { return generate.Mycielski(5) }},
	{"gnp-125-0.5-s1", func() (*graph.Graph, error) { return generate.Random(125, 0.5, 1) }},
	{"gnp-500-0.1-s1", func() (*graph.Graph, error) { return generate.Random(500, 0.1, 1) }},
	{"geometric-300-0.2-s1", func() (*graph.Graph, error) { return generate.Geometric(300, 0.2, 1) }},
	{"planted-450-9-0.5-s1", func() (*graph.Graph, error) { return generate.Planted(450, 9, 0.5, 1) }},
}

const demoNext = `
PostgreSQL checked each of these colorings. Where optimal, a certificate proves
that fewer colors cannot do. Try next:

  %[1]s serve
      the dashboard, at http://127.0.0.1:8080/
  %[1]s runs --algorithm 2sdp
      both roundings of each 2SDP run
  %[1]s sql "select * from improvement_history"
  %[1]s import YOUR_GRAPHS/
  %[1]s daemon
      keep solving on a schedule`

func newDemo(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Generate a few graphs, solve them and show the records",
		Long: `Registers a small, varied set of graphs with the tag "demo", lets the daemon run
2SDP and then the auto portfolio on each, and prints the best results.`,
		Example: "  colorbase demo",
		Args:    cobra.NoArgs,
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return a.demo(cmd.Context(), *format) }
	return cmd
}

func (a *app) demo(ctx context.Context, format table.Format) error {
	db, err := a.openToAdd(ctx)
	if err != nil {
		return err
	}
	for _, demo := range demoGraphs {
		g, err := demo.build()
		if err != nil {
			return err
		}
		entry := store.Entry{Name: demo.name, Graph: g, Tags: []string{demoTag}, Source: "colorbase demo"}
		if _, err := db.Register(ctx, entry); err != nil {
			return err
		}
	}
	for _, algorithm := range []string{"2sdp", "auto"} {
		a.notef("Solving %d graphs with %s.", len(demoGraphs), algorithm)
		schedule := config.Schedule{
			Name: "demo-" + algorithm, Cron: "@daily", Algorithm: algorithm, Tags: []string{demoTag},
			Threads: 1, Budget: 500 * time.Millisecond, MaxBudget: 500 * time.Millisecond, StaleAfter: 24 * time.Hour,
		}
		bar := progress.New(a.stderr, algorithm, true)
		err := a.daemon.Visit(ctx, schedule, func(left int) { bar.Set(max(0, len(demoGraphs)-left), len(demoGraphs)) })
		bar.Close()
		if err != nil {
			return err
		}
	}
	best, err := queries.Table(ctx, db.Pool(), queries.RecordList{RecordQuery: queries.RecordQuery{RecordFilter: queries.RecordFilter{Tag: demoTag}}})
	if err != nil {
		return err
	}
	a.notef("")
	if err := a.print(best, format, briefBest...); err != nil {
		return err
	}
	a.notef(demoNext, a.invocation())
	return nil
}

// invocation returns how to run this program on the same registry. A URL is
// left out, since it may hold a password.
func (a *app) invocation() string {
	command := shellPath(os.Args[0])
	if a.configPath != "" {
		command += " --config " + shellPath(a.configPath)
	}
	if a.dataDir != "" {
		command += " --data-dir " + shellPath(a.dataDir)
	}
	if a.databaseURL != "" {
		command += " --database-url URL"
	}
	return command
}
