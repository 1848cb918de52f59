package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func newRemove(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "remove INSTANCE",
		Short: "Erase an instance with its labels and history",
		Long: `Says what will go and asks before it erases anything. The names become free, runs
under way end, and the view amendment_history keeps a trace without the data.
"colorbase archive" hides an instance and keeps all of it.`,
		Example: `  colorbase remove exams
  colorbase remove exams-copy --alias --yes`,
		Args: cobra.ExactArgs(1),
	}
	yes := cmd.Flags().BoolP("yes", "y", false, "do not ask")
	alias := cmd.Flags().Bool("alias", false, "remove only this other name of the instance, with its labels")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		name := args[0]
		db, instance, err := a.instance(ctx, name)
		if err != nil {
			return err
		}
		remove := func() error { return db.RemoveAlias(ctx, name) }
		switch {
		case *alias && name == instance.Name:
			return fmt.Errorf(`%q is the first name of its instance, not an alias; "colorbase rename" changes it`, name)
		case *alias:
			a.notef("This erases the name %q and its labels. The graph and its history stay under %q.", name, instance.Name)
		default:
			held, err := db.Footprint(ctx, instance)
			if err != nil {
				return err
			}
			a.notef("This erases %q for good: %d vertices, %d edges and any labels, with %s.", instance.Name, instance.Vertices, instance.Edges, held)
			if len(held.Names) > 1 {
				a.notef("Its other names go with it: %q. --alias removes just one of those.", held.Names[1:])
			}
			remove = func() error { return db.Remove(ctx, instance) }
		}
		if !*yes && !a.confirm(ctx, cmd.InOrStdin()) {
			return errors.New("nothing was removed; answer yes, or pass --yes")
		}
		if err := remove(); err != nil {
			return err
		}
		a.notef("Removed %q.", name)
		return nil
	}
	return cmd
}

// confirm asks, and takes anything but a yes for a no.
func (a *app) confirm(ctx context.Context, input io.Reader) bool {
	fmt.Fprint(a.stderr, "Go ahead? [y/N] ")
	answers := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(input).ReadString('\n') // the end of input is a no
		answers <- line
	}()
	answer := ""
	select {
	case answer = <-answers:
	case <-ctx.Done():
	}
	if !strings.HasSuffix(answer, "\n") {
		fmt.Fprintln(a.stderr)
	}
	return slices.Contains([]string{"y", "yes"}, strings.ToLower(strings.TrimSpace(answer)))
}
