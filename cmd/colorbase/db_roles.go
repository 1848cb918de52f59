package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
)

func newDBGrant(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "grant NAME",
		Short: "Give a role rights, and print its URL",
		Long: `A reader reads. A submitter also records colorings and bounds. An operator also
gives the daemons orders. None can change history.

It creates the role if need be, and prints its URL with a new password, which is
not kept. A role that the server's administrator made keeps its own password.
Granting again replaces the rights and the password.`,
		Example: `  colorbase db grant analyst --as reader > analyst.url
  colorbase db grant analyst --as submitter --keep-password`,
		Args: cobra.ExactArgs(1),
	}
	as := cmd.Flags().String("as", "", "the `rights`: reader, submitter or operator (default: those that it has, or reader)")
	keep := cmd.Flags().Bool("keep-password", false, "change only the rights, and print the URL without a password")
	host := cmd.Flags().String("host", "", "`HOST[:PORT]` for the URL, if others reach the server by another address")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name := args[0]
		rights := roles.None
		if cmd.Flags().Changed("as") {
			var known bool
			rights, known = roles.ParseRights(strings.ToLower(*as))
			if !known {
				return misuse("--as takes reader, submitter or operator")
			}
		}
		if err := roles.CheckName(name); err != nil {
			return misuseError{err}
		}
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		server := db.Pool().Config().ConnString()
		url, err := postgres.SharedURL(cmp.Or(a.remoteURL(server), server), *host)
		if err != nil {
			return misuse("--host: %w", err)
		}
		granted, err := roles.Grant(cmd.Context(), db.Pool(), name, rights, *keep)
		if err != nil {
			return err
		}
		if granted.Password == "" {
			a.notef("%q is now %s, and keeps the password that it had.", name, withArticle(granted.Rights))
		} else {
			a.notef("%q is now %s. Its password is new, and is shown only this once.", name, withArticle(granted.Rights))
		}
		a.warnOfMore(granted.Access, granted.Rights)
		if url.Host == "" && a.config.Database.URL == "" {
			a.notef("The URL names a socket that only this account can open. database.listen in the config opens a port for others.")
		}
		_, err = fmt.Fprintln(a.stdout, postgres.WithLogin(url, name, granted.Password))
		return err
	}
	return cmd
}

// remoteURL returns that of the private cluster's port, if server is its URL and it has one.
func (a *app) remoteURL(server string) string {
	cluster, err := localpg.New(a.config.Database.DataDir, a.config.Database.BinDir)
	if err != nil || cluster.URL() != server {
		return ""
	}
	return cluster.RemoteURL()
}

func (a *app) warnOfMore(access roles.Access, granted roles.Rights) {
	if access.Rights > granted || access.Writes {
		a.notef("warning: %q can still do more than that, through another role or a grant to PUBLIC", access.Role)
	}
}

func newDBRevoke(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "revoke NAME",
		Short: "Take a role's rights away",
		Long: `Takes the rights at once. A role that "db grant" made, or any on the private
cluster, is also dropped. Its records and requests stay, with its name.`,
		Example: "  colorbase db revoke analyst",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			db, err := a.open(cmd.Context())
			if err != nil {
				return err
			}
			revoked, err := roles.Revoke(cmd.Context(), db.Pool(), args[0])
			if err != nil {
				return err
			}
			if revoked.Dropped {
				a.notef("Revoked %q. The role is gone, and its records stay.", args[0])
			} else {
				a.notef("Revoked %q. The role stays on the server, as it has objects or rights elsewhere, or is not Colorbase's to drop.", args[0])
			}
			a.warnOfMore(revoked.Access, roles.None)
			return nil
		},
	}
}

func newDBRoles(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "roles",
		Short:   "List the roles and their rights",
		Long:    "Lists the owner and the granted roles. One that was given rights by hand has no granted_by.",
		Example: "  colorbase db roles",
		Aliases: []string{"grants"},
		Args:    cobra.NoArgs,
	}
	format := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		db, err := a.open(cmd.Context())
		if err != nil {
			return err
		}
		list, err := table.Query(cmd.Context(), db.Pool(), roles.ListQuery)
		if err != nil {
			return err
		}
		return a.print(list, *format)
	}
	return cmd
}
