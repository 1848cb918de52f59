package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/store"
)

// family is a subcommand of generate.
type family struct {
	use, short, example string
	aliases             []string
	minArgs, maxArgs    int
	seeded              bool
	// build returns the default name of the graph, and how to make it.
	build func(args *numbers, seed int64) (string, func() (*graph.Graph, error))
}

var families = []family{
	{
		use: "queen ROWS [COLUMNS]", short: "Squares of a board, adjacent when a queen moves between them",
		example: "queen 6 6", minArgs: 1, maxArgs: 2,
		build: func(args *numbers, _ int64) (string, func() (*graph.Graph, error)) {
			rows, columns := args.whole(0), args.whole(len(args.words)-1)
			return fmt.Sprintf("queen%d_%d", rows, columns), func() (*graph.Graph, error) { return generate.Queen(rows, columns) }
		},
	},
	{
		use: "mycielski ORDER", short: "The triangle-free graph that needs ORDER+1 colors",
		example: "mycielski 5", aliases: []string{"myciel"}, minArgs: 1, maxArgs: 1,
		build: func(args *numbers, _ int64) (string, func() (*graph.Graph, error)) {
			order := args.whole(0)
			return fmt.Sprintf("myciel%d", order), func() (*graph.Graph, error) { return generate.Mycielski(order) }
		},
	},
	{
		use: "gnp VERTICES DENSITY", short: "G(n,p): each pair is an edge with chance DENSITY",
		example: "gnp 250 0.5 --seed 7", aliases: []string{"random"}, minArgs: 2, maxArgs: 2, seeded: true,
		build: func(args *numbers, seed int64) (string, func() (*graph.Graph, error)) {
			n, p := args.whole(0), args.real(1)
			return fmt.Sprintf("gnp-%d-%g-s%d", n, p, seed), func() (*graph.Graph, error) { return generate.Random(n, p, seed) }
		},
	},
	{
		use: "geometric VERTICES RADIUS", short: "Points in the unit square, adjacent within RADIUS",
		example: "geometric 500 0.1", minArgs: 2, maxArgs: 2, seeded: true,
		build: func(args *numbers, seed int64) (string, func() (*graph.Graph, error)) {
			n, r := args.whole(0), args.real(1)
			return fmt.Sprintf("geometric-%d-%g-s%d", n, r, seed), func() (*graph.Graph, error) { return generate.Geometric(n, r, seed) }
		},
	},
	{
		use: "planted VERTICES PARTS DENSITY", short: "A random k-partite graph with a clique, which needs exactly PARTS colors",
		example: "planted 500 5 0.3", aliases: []string{"partite"}, minArgs: 3, maxArgs: 3, seeded: true,
		build: func(args *numbers, seed int64) (string, func() (*graph.Graph, error)) {
			n, k, p := args.whole(0), args.whole(1), args.real(2)
			return fmt.Sprintf("planted-%d-%d-%g-s%d", n, k, p, seed), func() (*graph.Graph, error) { return generate.Planted(n, k, p, seed) }
		},
	},
}

func newGenerate(a *app) *cobra.Command {
	cmd := &cobra.Command{Use: "generate", Short: "Register a graph from a standard family"}
	var examples []string
	for _, f := range families {
		cmd.AddCommand(newFamily(a, f))
		examples = append(examples, "  colorbase generate "+f.example)
	}
	cmd.Example = strings.Join(examples, "\n")
	return cmd
}

func newFamily(a *app, f family) *cobra.Command {
	cmd := &cobra.Command{
		Use: f.use, Short: f.short, Aliases: f.aliases,
		Example: "  colorbase generate " + f.example, Args: cobra.RangeArgs(f.minArgs, f.maxArgs),
	}
	var entry store.Entry
	var seed int64
	cmd.Flags().StringVar(&entry.Name, "name", "", "`name` of the instance (default: from the arguments)")
	cmd.Flags().StringArrayVar(&entry.Tags, "tag", nil, "`tag` to give the instance; may be repeated")
	if f.seeded {
		cmd.Flags().Int64Var(&seed, "seed", 1, "the same seed gives the same graph")
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, words []string) (err error) {
		args := &numbers{words: words}
		name, build := f.build(args, seed)
		if args.err != nil {
			return args.err
		}
		if entry.Graph, err = build(); err != nil {
			return misuseError{err}
		}
		entry.Name = cmp.Or(entry.Name, name)
		entry.Source = "generated as " + name
		db, err := a.openToAdd(cmd.Context())
		if err != nil {
			return err
		}
		registered, err := db.Register(cmd.Context(), entry)
		if err != nil {
			return err
		}
		row := table.New("instance", "outcome", "vertices", "edges", "sha256")
		instance := registered.Instance
		row.Add(table.Text(entry.Name), table.Text(string(registered.Outcome)),
			table.Int(instance.Vertices), table.Int(instance.Edges), table.Text(instance.SHA256))
		return a.print(row, *format)
	}
	return cmd
}
