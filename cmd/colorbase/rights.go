package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgerrcode"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
)

// need is the rights that a command line takes. The database enforces them; this is for
// saying so early, and in words that name the way out.
type need struct {
	command string // without the program's name
	rights  roles.Rights
}

func needOf(cmd *cobra.Command) need {
	command := strings.TrimPrefix(cmd.CommandPath(), cmd.Root().Name()+" ")
	on := func(flag string) bool { return cmd.Flags().Lookup(flag).Value.String() == "true" }
	switch command {
	case "submit":
		return need{command, roles.Submitter}
	case "request", "cancel", "pause", "resume":
		return need{command, roles.Operator}
	case "demo", "import", "archive", "rename", "retract", "remove", "solve", "daemon", "bench", "reproduce", "regressions accept",
		"published add", "published remove", "published import", "bundle merge", "db restore", "db grant", "db revoke":
		return need{command, roles.Owner}
	}
	switch {
	case command == "verify" && on("repair"):
		return need{"verify --repair", roles.Owner}
	case strings.HasPrefix(command, "generate "),
		command == "fetch" && !on("list"),
		command == "tag" && (cmd.Flags().Changed("add") || cmd.Flags().Changed("remove")):
		return need{command, roles.Owner}
	}
	return need{command, roles.Reader}
}

// checkRights refuses a command that the session's role is sure to be refused in the middle of.
// A role that was given the right to write tables by hand is left to try.
func (a *app) checkRights(ctx context.Context) error {
	if a.need.rights <= roles.Reader {
		return nil
	}
	access, err := roles.AccessOf(ctx, a.store.Pool(), "")
	if err != nil || access.Rights >= a.need.rights || access.Writes {
		return err
	}
	return fmt.Errorf("%q is %s, and %s", access.Role, withArticle(access.Rights), a.need.advice(access))
}

// nameRights adds to an error the rights that would have avoided it, if it is a refusal.
func (a *app) nameRights(ctx context.Context, err error) error {
	if postgres.Code(err) != pgerrcode.InsufficientPrivilege || errors.Is(err, postgres.ErrOwnerMigrates) {
		return err
	}
	access := roles.Access{Role: "NAME"}
	if a.store != nil {
		if known, failed := roles.AccessOf(ctx, a.store.Pool(), ""); failed == nil {
			access = known
		}
	}
	switch {
	case access.Rights == roles.Owner:
		return err
	case a.need.command == "sql" && a.store != nil:
		return fmt.Errorf("%w; %q is %s. A reader reads the registry, a submitter also inserts colorings and bounds, "+
			"an operator also gives orders, and all else is for the owner", err, access.Role, withArticle(access.Rights))
	}
	return fmt.Errorf("%w; %s", err, a.need.advice(access))
}

func (n need) advice(access roles.Access) string {
	switch {
	case n.rights < roles.Owner:
		return fmt.Sprintf(`"colorbase %s" needs %s: the registry's owner can run "colorbase db grant %s --as %s"`,
			n.command, withArticle(n.rights), shellPath(access.Role), n.rights)
	case access.Owner == "":
		return fmt.Sprintf(`"colorbase %s" needs the owner of the registry`, n.command)
	}
	return fmt.Sprintf(`"colorbase %s" needs the owner of the registry: connect as %s`, n.command, access.Owner)
}

func withArticle(r roles.Rights) string {
	return [...]string{"a role with no rights", "a reader", "a submitter", "an operator", "the owner"}[r]
}
