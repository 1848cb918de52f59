// Command solverbench measures the solvers and prints Markdown tables. It needs
// the benchmark corpus and no database.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := newRoot().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "solverbench:", err)
		os.Exit(1)
	}
}

func newRoot() *cobra.Command {
	b := new(bench)
	root := &cobra.Command{
		Use:           "solverbench",
		Short:         "Measure the solvers and print Markdown tables",
		Example:       "  solverbench records --only 'DSJC*'\n  solverbench tabucol --head ~/HEAD/head",
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRun: func(cmd *cobra.Command, _ []string) {
			b.ctx, b.out = cmd.Context(), cmd.OutOrStdout()
		},
	}
	root.CompletionOptions.DisableDefaultCmd = true
	flags := root.PersistentFlags()
	flags.StringVar(&b.corpus, "corpus", cmp.Or(os.Getenv("COLORBASE_CORPUS"), "../shared/data"), "folder with dimacs/ and published.tsv")
	flags.StringVar(&b.only, "only", "*", "measure only the graphs whose names match this glob")
	root.AddCommand(tabucolCommand(b), recordsCommand(b), sweepCommand(b), membersCommand(b), table2Command(b), twosdpCommand(b), scaleCommand(b))
	return root
}
