package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

func newRoot(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "colorbase",
		Short: "A verified record book for graph coloring",
		Long: `Colorbase keeps graphs, runs and best-known colorings in PostgreSQL, which
verifies each record, and its daemon keeps trying to beat them. With no
database URL it starts a private cluster by itself.`,
		Example: `  colorbase color clashes.csv
  colorbase demo
  colorbase import graphs/ && colorbase daemon --once && colorbase best`,
		Version:       buildinfo.Version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	flags := root.PersistentFlags()
	flags.StringVar(&a.configPath, "config", "", "config `file` (or COLORBASE_CONFIG)")
	flags.StringVar(&a.databaseURL, "database-url", "", "PostgreSQL `URL`, in place of the private cluster (or COLORBASE_DATABASE_URL)")
	flags.StringVar(&a.dataDir, "data-dir", "", "`directory` of the private cluster (or COLORBASE_DATA_DIR)")

	cobra.EnableCommandSorting = false
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	group("Start here",
		newColor(a),
		newCheck(a),
		newDemo(a),
	)
	group("Graphs and colorings",
		newImport(a),
		newFetch(a),
		newGenerate(a),
		newSubmit(a),
		newExport(a),
		newBundle(a),
		newPublished(a),
		newArchive(a),
	)
	group("Corrections",
		newRename(a),
		newTag(a),
		newRetract(a),
		newRemove(a),
	)
	group("Solving",
		newSolve(a),
		newDaemon(a),
		newAlgorithms(a),
	)
	group("Steering the daemon",
		newPlan(a),
		newRequest(a),
		newRequests(a),
		newCancel(a),
		newPause(a),
		newResume(a),
		newPriority(a),
	)
	group("Results",
		newBest(a),
		newHistory(a),
		newRuns(a),
		newSQL(a),
		newServe(a),
		newPublish(a),
	)
	group("Benchmarks",
		newBench(a),
		newRegressions(a),
		newReport(a),
		newReplay(a),
		newReproduce(a),
	)
	group("Upkeep",
		newStatus(a),
		newVerify(a),
		newDB(a),
		newConfig(a),
		newVersion(a),
	)
	for _, command := range root.Commands() {
		a.prepare(command)
	}
	return root
}

// prepare wraps a command and those below it. Each notes that cobra accepted its command line,
// which tells a failure from a misuse, and adds to a refusal the rights that it lacked.
func (a *app) prepare(command *cobra.Command) {
	for _, below := range command.Commands() {
		a.prepare(below)
	}
	run := command.RunE
	if run == nil {
		// By itself, cobra answers a wrong subcommand with help and success.
		command.Args = cobra.ArbitraryArgs
		command.RunE = func(cmd *cobra.Command, args []string) error {
			var names []string
			for _, below := range cmd.Commands() {
				names = append(names, below.Name())
			}
			if len(args) > 0 {
				return fmt.Errorf("%s has no %q; choose from %s", cmd.Name(), args[0], strings.Join(names, ", "))
			}
			return fmt.Errorf("%s needs one of %s", cmd.Name(), strings.Join(names, ", "))
		}
		return
	}
	command.RunE = func(cmd *cobra.Command, args []string) error {
		a.started = true
		a.need = needOf(cmd)
		return a.nameRights(cmd.Context(), run(cmd, args))
	}
}
