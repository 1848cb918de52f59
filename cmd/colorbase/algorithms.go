package main

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/solver"
)

func newAlgorithms(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "algorithms",
		Short:   "List the algorithms and their parameters",
		Long:    "Lists the built-in algorithms and those of the config. --param and a schedule's params set parameters.",
		Example: "  colorbase algorithms",
		Args:    cobra.NoArgs,
	}
	format := outputFlag(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		if err := a.configure(); err != nil {
			return err
		}
		if *format == table.Plain {
			_, err := fmt.Fprint(a.stdout, describeAlgorithms(a.config.Algorithms))
			return err
		}
		t := table.New("algorithm", "version", "external", "iteration", "summary", "params")
		for _, algorithm := range a.config.Algorithms {
			params, err := paramsJSON(algorithm.Params)
			if err != nil {
				return err
			}
			t.Add(table.Text(algorithm.Name), table.Text(algorithm.Version), table.Bool(algorithm.External),
				table.Text(algorithm.Iteration), table.Text(algorithm.Summary), params)
		}
		return a.print(t, *format)
	}
	return cmd
}

func describeAlgorithms(algorithms []solver.Algorithm) string {
	var blocks []string
	for _, a := range algorithms {
		var block strings.Builder
		fmt.Fprintf(&block, "%s (version %s)\n  %s\n", a.Name, a.Version, a.Summary)
		if a.Iteration != "" {
			fmt.Fprintf(&block, "  Iteration: %s\n", a.Iteration)
		}
		for _, p := range a.Params {
			fmt.Fprintf(&block, "  --param %-20s %s\n", p.Name+"="+strconv.FormatFloat(p.Default, 'f', -1, 64), p.Help)
		}
		blocks = append(blocks, block.String())
	}
	return text.TerminalLines(strings.Join(blocks, "\n"))
}

func paramsJSON(params []solver.Param) (table.Cell, error) {
	type described struct {
		Name    string  `json:"name"`
		Help    string  `json:"help"`
		Default float64 `json:"default"`
		Min     float64 `json:"min"`
		Max     float64 `json:"max"`
		Integer bool    `json:"integer"`
	}
	list := make([]described, len(params))
	for i, p := range params {
		list[i] = described{p.Name, p.Help, p.Default, p.Min, p.Max, p.Integer}
	}
	encoded, err := json.Marshal(list)
	return table.Cell{Kind: table.KindJSON, Text: string(encoded)}, err
}
