package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/migrations"
)

// TestReleasesStillWork holds today's program to what each release stored and offered.
func TestReleasesStillWork(t *testing.T) {
	releases, err := os.ReadFile("../../.ci/releases")
	if err != nil {
		t.Fatal(err)
	}
	for commit := range strings.FieldsSeq(string(releases)) {
		t.Run(commit[:7], func(t *testing.T) {
			source := buildRelease(t, commit)
			today := newSite(t, fmt.Sprintf("database.bin_dir = %q\n%s", withPgDump(), releaseConfig))
			old := *today
			old.program = filepath.Join(source, "colorbase")
			sameMigrations(t, source)
			sameFlags(&old, today)
			today.run("config", "--check", "--config", filepath.Join(source, "config.toml"))

			fillRegistry(&old)
			if strings.Contains(old.run("--help"), "\n  rename ") {
				fillSecondRelease(&old)
			}
			dump, server := filepath.Join(old.dir, "released.dump"), pgtest.BareURL(t)
			old.run("db", "backup", dump)
			relations, fields := readRelations(t, old.pool), outputFields(&old)

			for command, got := range outputFields(today) {
				if !strings.HasPrefix(got+",", fields[command]+",") {
					t.Errorf("%s prints %s, and printed %s", command, got, fields[command])
				}
			}
			today.run("sql", "--write", "create view mine as select * from best_results", "--database-url", server)
			today.run("db", "restore", dump, "--database-url", server)
			pgtest.Expect(t, pgtest.Pool(t, server), `SELECT count(*) FROM mine`,
				pgtest.Value[string](t, today.pool, `SELECT ROW(count(*))::text FROM instances`))
			expectRelations(t, today.cluster.URL(), relations)
			// A backup has no search state.
			expectRelations(t, server, slices.DeleteFunc(relations, func(r relation) bool { return r.Name == "search_states" }))
			for _, url := range []string{today.cluster.URL(), server} {
				today.run("verify", "--database-url", url)
				today.run("generate", "queen", "3", "--database-url", url)
				today.run("daemon", "--once", "--database-url", url)
			}
			queuedJobsAreDone(t, old.program)
		})
	}
}

// buildRelease returns a folder with the source of a commit and its program.
func buildRelease(t *testing.T, commit string) string {
	if err := exec.Command("git", "cat-file", "-e", commit).Run(); err != nil && os.Getenv("CI") == "" {
		t.Skipf("this copy lacks the git history: %v", err)
	}
	dir := t.TempDir()
	build := exec.Command("sh", "-c", `git -C ../.. archive "$1" | tar -xf - -C "$2" && go build -C "$2" ./cmd/colorbase`, "sh", commit, dir)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("build %s: %v\n%s", commit, err, output)
	}
	return dir
}

// withPgDump returns a folder that has a server and the pg_dump that the first
// release needs for its backups. The other tests may be on a later server.
func withPgDump() string {
	output, _ := exec.Command("pg_config", "--bindir").Output()
	dirs, _ := filepath.Glob("/usr/lib/postgresql/*/bin")
	for _, dir := range append(dirs, strings.TrimSpace(string(output))) {
		_, noServer := os.Stat(filepath.Join(dir, "postgres"))
		if _, noDump := os.Stat(filepath.Join(dir, "pg_dump")); noServer == nil && noDump == nil {
			return dir
		}
	}
	return ""
}

func sameMigrations(t *testing.T, source string) {
	paths, _ := filepath.Glob(filepath.Join(source, "migrations", "*.sql"))
	if len(paths) == 0 {
		t.Fatal("the release has no migrations")
	}
	for _, path := range paths {
		released, _ := os.ReadFile(path)
		if now, err := migrations.FS.ReadFile(filepath.Base(path)); err != nil || !slices.Equal(now, released) {
			t.Errorf("the released migration %s has changed", filepath.Base(path))
		}
	}
}

var (
	helpFlag    = regexp.MustCompile(`(?m)^ +((?:-\w, )?--[\w-]+) `)
	helpCommand = regexp.MustCompile(`(?m)^([a-z][\w-]*)\t`)
)

// sameFlags goes through a released command and those below it.
func sameFlags(old, today *site, command ...string) {
	help := append(slices.Clip(command), "--help")
	now := today.run(help...)
	if !regexp.MustCompile(`Usage:\n  ` + strings.Join(append([]string{"colorbase"}, command...), " ") + `\s`).MatchString(now) {
		today.t.Errorf("the command %v is gone", command)
	}
	released := old.run(help...)
	for _, flag := range helpFlag.FindAllStringSubmatch(released, -1) {
		if !strings.Contains(now, flag[1]+" ") {
			today.t.Errorf("%v has lost %s", command, flag[1])
		}
	}
	if strings.Contains(released, " [command]\n") {
		for _, below := range helpCommand.FindAllStringSubmatch(old.run(slices.Concat([]string{"__complete"}, command, []string{""})...), -1) {
			sameFlags(old, today, append(slices.Clip(command), below[1])...)
		}
	}
}

const releaseConfig = `
[[schedule]]
name = "improve"
cron = "@daily"
algorithm = "2sdp"
budget = "20ms"
[[schedule]]
name = "measure"
cron = "@daily"
kind = "benchmark"
algorithm = "dsatur"
iterations = 1
seeds = 2
`

// fillRegistry leaves rows of every kind.
func fillRegistry(s *site) {
	exams := filepath.Join(s.dir, "exams.csv")
	if err := os.WriteFile(exams, []byte("source,target\nArt,Größe\nGröße,\"it's, 图\"\n"), 0o600); err != nil {
		s.t.Fatal(err)
	}
	s.run("import", exams, "--tag", "term")
	s.run("sql", "--write", `insert into colorings (instance_id, assignment, author) values (1, '{1,2,3}', 'me')`)
	for _, command := range []string{
		"generate queen 6", "generate queen 6 --name alias", "generate mycielski 4", "generate gnp 400 0.9",
		"daemon --once", "solve queen6_6 --budget 50ms --warm", "solve myciel4 --algorithm vector-sdp",
		"bench queen6_6 myciel4 --algorithm 2sdp,tabucol --iterations 100",
		"published add exams 1 --citation slip", "published add exams 2 --citation us",
		"archive myciel4", "generate queen 4",
	} {
		s.run(strings.Fields(command)...)
	}
}

// fillSecondRelease adds the kinds that the first release lacks.
func fillSecondRelease(s *site) {
	hunt, table := filepath.Join(s.dir, "hunt.toml"), filepath.Join(s.dir, "paper.csv")
	err := errors.Join(os.WriteFile(table, []byte("instance,colors\nqueen6_6,7\n"), 0o600),
		os.WriteFile(hunt, []byte(releaseConfig+"[[schedule]]\nname = 'hunt'\nkind = 'hunt'\nbudget = '300ms'\nmatch = 'gnp*'"), 0o600))
	if err != nil {
		s.t.Fatal(err)
	}
	daemon := s.start("daemon", "--config", hunt)
	pgtest.Await(s.t, s.pool, `EXISTS (SELECT FROM search_states) AND EXISTS (SELECT FROM hunt_progress)`)
	s.signal(daemon, syscall.SIGTERM)
	s.finish(daemon)
	pgtest.Exec(s.t, s.pool, `UPDATE search_states SET near_miss = NULL`) // hunt_shares shows it
	s.run("published", "import", table, "--citation", "a paper", "--algorithm", "theirs")
	s.run("rename", "queen4_4", "small")
	s.run("generate", "queen", "2")
}

// queuedJobsAreDone upgrades a registry in which a released program was killed amid a tick and a bench.
func queuedJobsAreDone(t *testing.T, program string) {
	today := newSite(t, "daemon = {threads = 1, lost_after = '1s'}\n[[schedule]]\nname = 's'\ncron = '@yearly'\nalgorithm = '2sdp'\nbudget = '500ms'")
	old := *today
	old.program = program
	for seed := range 4 {
		old.run("generate", "gnp", "100", "0.5", "--seed", fmt.Sprint(seed))
	}
	for i, command := range []string{"daemon", "bench --match gnp* --algorithm tabucol --budget 500ms --seeds 1"} {
		p := old.start(strings.Fields(command)...)
		pgtest.Await(t, old.pool, fmt.Sprint(`(SELECT count(*) FROM runs) > 0 AND (SELECT count(*) FROM colorbase_queue.river_job) = `, 4*(i+1)))
		old.kill(p)
	}
	pgtest.Await(t, old.pool, `(SELECT count(DISTINCT queue) FROM colorbase_queue.river_job WHERE state = 'available') = 2`)
	today.run("daemon", "--once")
	pgtest.Expect(t, today.pool, `SELECT schedule, count(*), count(DISTINCT instance_id) FROM runs WHERE status = 'finished' GROUP BY 1 ORDER BY 1`,
		"(s,4,4) (,4,4)")
}

// outputFields returns the CSV heading of each command that reads.
func outputFields(s *site) map[string]string {
	headings := map[string]string{}
	for _, command := range []string{
		"best", "runs", "history queen6_6", "published list", "status schedules", "status daemons", "status totals", "algorithms",
		"version", "verify", "report table --iterations 100 --algorithm 2sdp", "report ranking", "report rounding", "regressions",
	} {
		output := s.run(append(strings.Fields(command), "-o", "csv")...)
		headings[command] = regexp.MustCompile(`(?m)^\w+(,\w+)+$`).FindString(output)
		if headings[command] == "" {
			s.t.Errorf("%s printed no heading: %s", command, output)
		}
	}
	return headings
}

// relation is a table or view as a release had it.
type relation struct {
	Name           string
	View           bool
	Columns, Types string
	Rows           []string `db:"-"`
}

func (r relation) read(t *testing.T, pool *pgxpool.Pool) []string {
	t.Helper()
	from := r.Name
	if r.Name == "published_values" {
		from += " WHERE NOT shipped" // a release may ship later values; the earlier ones stay in citations
	}
	if r.Name == "published_results" {
		from += " WHERE citation NOT LIKE 'Ono, Yagiura%'" // likewise
	}
	return pgtest.Value[[]string](t, pool, fmt.Sprintf(`SELECT ARRAY(SELECT ROW(%s)::text FROM %s ORDER BY 1)`, r.Columns, from))
}

func describeRelations(t *testing.T, pool *pgxpool.Pool) []relation {
	rows, _ := pool.Query(t.Context(), `SELECT relname, relkind = 'v', string_agg(quote_ident(attname), ', ' ORDER BY attnum),
			string_agg(attname || ' ' || format_type(atttypid, atttypmod) || ';', ' ' ORDER BY attnum)
		FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
		WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v') AND relname <> 'colorbase_migrations' GROUP BY 1, 2`)
	relations, err := pgx.CollectRows(rows, pgx.RowToStructByPos[relation])
	if err != nil {
		t.Fatal(err)
	}
	return relations
}

func readRelations(t *testing.T, pool *pgxpool.Pool) []relation {
	relations := describeRelations(t, pool)
	for i, r := range relations {
		relations[i].Rows = r.read(t, pool)
		if len(relations[i].Rows) == 0 && !strings.HasSuffix(r.Name, "workers") {
			t.Errorf("%s has no rows to compare", r.Name)
		}
	}
	return relations
}

// expectRelations allows new columns at the end, and new rows in tables.
func expectRelations(t *testing.T, url string, released []relation) {
	pool := pgtest.Pool(t, url)
	now := describeRelations(t, pool)
	for _, r := range released {
		if !slices.ContainsFunc(now, func(n relation) bool { return n.Name == r.Name && strings.HasPrefix(n.Types, r.Types) }) {
			t.Errorf("%s no longer starts with the released columns %s", r.Name, r.Types)
			continue
		}
		got := r.read(t, pool)
		if !r.View {
			got = slices.DeleteFunc(got, func(row string) bool { return !slices.Contains(r.Rows, row) })
		}
		if diff := cmp.Diff(r.Rows, got); diff != "" {
			t.Errorf("%s (-released +today):\n%s", r.Name, diff)
		}
	}
}
