package roles_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/backup"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

// registry makes a role with some attributes, and a registry that it owns and that is closed to PUBLIC.
func registry(t *testing.T, server, owner, attributes string) *pgxpool.Pool {
	t.Helper()
	admin := pgtest.Pool(t, server)
	pgtest.Exec(t, admin, `CREATE ROLE `+owner+` LOGIN `+attributes)
	pgtest.Exec(t, admin, `CREATE DATABASE `+owner+` OWNER `+owner)
	pool := pgtest.Pool(t, in(server, owner, owner))
	pgtest.Exec(t, pool, `REVOKE ALL ON DATABASE `+owner+` FROM PUBLIC; REVOKE ALL ON SCHEMA public FROM PUBLIC`)
	if err := postgres.Migrate(t.Context(), pool); err != nil {
		t.Fatal(err)
	}
	return pool
}

func in(server, database, role string) string {
	return pgtest.As(strings.Replace(server, "///colorbase", "///"+database, 1), role)
}

func grant(t *testing.T, pool *pgxpool.Pool, name string, rights roles.Rights) roles.Granted {
	t.Helper()
	granted, err := roles.Grant(t.Context(), pool, name, rights, false)
	if err != nil {
		t.Fatal(err)
	}
	return granted
}

func revoke(t *testing.T, pool *pgxpool.Pool, name string, wantDropped bool) {
	t.Helper()
	if got, err := roles.Revoke(t.Context(), pool, name); err != nil || got.Dropped != wantDropped || got.Access.Rights != roles.None {
		t.Fatalf("revoke %s: %+v, %v", name, got, err)
	}
}

const listing = `SELECT role, rights, can_log_in FROM (` + roles.ListQuery + `) list`

func TestFewFunctionsLendTheOwnersRightsToEveryone(t *testing.T) {
	pool := registry(t, pgtest.OwnServer(t), "lab", "")
	const lending = `SELECT proname FROM pg_proc WHERE prosecdef AND `
	pgtest.Expect(t, pool, lending+`('search_path=public, pg_temp' = ANY (proconfig)) IS NOT TRUE`, "")
	// Views call the first two, and the last checks its caller.
	pgtest.Expect(t, pool, lending+`has_function_privilege('public', oid, 'EXECUTE') ORDER BY 1`, "(paused_by) (plan_rows) (report_bound_check)")
}

func TestRolesOnASharedServer(t *testing.T) {
	server := pgtest.OwnServer(t)
	admin, lab, guest := pgtest.Pool(t, server), registry(t, server, "lab", "CREATEROLE"), registry(t, server, "guest", "")
	pgtest.Exec(t, admin, `CREATE ROLE staff LOGIN PASSWORD 'its own'`)
	const password = `SELECT rolpassword FROM pg_authid WHERE rolname = 'staff'`
	before := pgtest.Value[string](t, admin, password)

	t.Run("a role that is not ours keeps its password", func(t *testing.T) {
		for name, cause := range map[string]string{
			"new": "CREATE ROLE", "guest": "the registry's owner", "colorbase": "the registry's owner", "pg_monitor": "reserved",
		} {
			if _, err := roles.Grant(t.Context(), guest, name, roles.Reader, false); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %q", name, err, cause)
			}
		}
		pgtest.Exec(t, guest, `CREATE TABLE private (x int)`)
		given := grant(t, guest, "staff", roles.Operator).Password + grant(t, lab, "staff", roles.Reader).Password
		if given != "" || pgtest.Value[string](t, admin, password) != before {
			t.Error("the password has changed")
		}
		staff := pgtest.Pool(t, in(server, "guest", "staff"))
		pgtest.Exec(t, staff, `SELECT pause_schedule()`)
		pgtest.Refuse(t, staff, `TABLE private`, "permission denied")
		grant(t, guest, "staff", roles.Submitter)
		pgtest.Refuse(t, staff, `SELECT pause_schedule()`, "permission denied")
		revoke(t, guest, "staff", false)
		pgtest.Refuse(t, staff, `TABLE public.best_results`, "permission denied")
		pgtest.Expect(t, guest, listing, "(guest,owner,t)")
	})

	t.Run("any name stays a name", func(t *testing.T) {
		const name = `Größe "$$; {role}' \ %I`
		first := grant(t, lab, name, roles.Submitter)
		second := grant(t, lab, name, roles.None)
		if first.Password == second.Password || second.Access.Rights != roles.Submitter {
			t.Errorf("got %+v and %+v", first, second)
		}
		revoke(t, lab, name, true)
	})

	t.Run("rights outlast a migration", func(t *testing.T) {
		grant(t, lab, "steerer", roles.Operator)
		pgtest.Exec(t, lab, `REVOKE ALL ON FUNCTION pause_schedule FROM steerer`) // as making it anew would
		for _, version := range []int{postgres.Latest() - 1, postgres.Latest()} {
			if err := postgres.MigrateTo(lab, version); err != nil {
				t.Fatal(err)
			}
		}
		pgtest.Exec(t, pgtest.Pool(t, in(server, "lab", "steerer")), `SELECT pause_schedule(); SELECT recorded_by FROM best_results`)
	})

	t.Run("rights outlast a restore, and so does a revocation", func(t *testing.T) {
		dump := filepath.Join(t.TempDir(), "lab.dump")
		restore := func(pool *pgxpool.Pool, wantNotes int) {
			if notes, err := backup.Restore(t.Context(), pool, "", dump, true); err != nil || len(notes) != wantNotes {
				t.Fatalf("got %q, %v", notes, err)
			}
		}
		grant(t, lab, "leaver", roles.Submitter)
		if err := backup.Dump(t.Context(), lab, dump, false); err != nil {
			t.Fatal(err)
		}
		revoke(t, lab, "leaver", true)
		grant(t, lab, "newcomer", roles.Reader)
		restore(lab, 0)
		pgtest.Expect(t, lab, listing, "(lab,owner,t) (newcomer,reader,t) (staff,reader,t) (steerer,operator,t)")

		restore(guest, 2) // which has revoked staff, and cannot make leaver
		pgtest.Expect(t, guest, listing, "(guest,owner,t) (leaver,submitter,f) (steerer,operator,t)")
		moved := registry(t, server, "moved", "CREATEROLE")
		restore(moved, 3)
		if granted := grant(t, moved, "leaver", roles.None); granted.Password == "" || granted.Access.Rights != roles.Submitter {
			t.Errorf("got %+v", granted)
		}
		revoke(t, lab, "steerer", false) // the other registries have it too
	})
}
