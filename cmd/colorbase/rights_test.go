package main

import (
	"context"
	"fmt"
	"io/fs"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web"
	"github.com/colorbase/colorbase/internal/storage/postgres/roles"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver/catalog"
)

// commandLines has each command under the least rights with which it works. {in} is a
// folder of inputs, and {out} an empty one.
var commandLines = map[roles.Rights][]string{
	roles.Reader: {
		"color {in}/g.col --budget 10ms", "check {in}/g.col {in}/g.sol", "algorithms", "config", "version", "fetch --list", "tag g",
		"export graph g", "export coloring g", "export proof g", "published list", "plan", "requests", "priority", "priority g",
		"best", "history", "runs", "sql TABLE\tgranted_roles", "serve --listen :0", "publish {out}/site", "regressions", "replay 1",
		"report table", "report ranking", "report paired --algorithm 2sdp,tabucol", "report rounding", "report record g",
		"report convergence g", "report time-to-target g", "report profile",
		"status", "status hunts", "verify", "db url", "db roles", "db backup {out}/dump", "bundle create {out}/bundle",
	},
	roles.Submitter: {"submit g {in}/g.sol", "submit g {in}/g.proof"},
	roles.Operator:  {"request g", "cancel {request}", "pause", "resume", "priority g 3", "priority g -3"},
	roles.Owner: {
		"demo", "import {in}/g.col", "fetch myciel3 --from {in}", "generate queen 3", "generate mycielski 3", "generate gnp 9 0.5",
		"generate planted 9 3 0.5", "generate geometric 9 0.5",
		"published add g 5 --citation us", "published remove g", "published import {in}/paper.csv --citation us",
		"archive g", "rename g h", "tag g --add t", "retract 1", "remove g --yes", "solve g", "daemon", "bench g", "reproduce {in} --out {out}",
		"regressions accept 2sdp --note why", "verify --repair", "db stop", "db restore {in}/dump --force", "db grant other", "db revoke reader",
		"bundle merge {in}/bundle", "sql --write DELETE\tFROM\tcolorings",
	},
}

func TestEveryCommandIsTriedUnderTheRoles(t *testing.T) {
	all := slices.Concat(commandLines[roles.Reader], commandLines[roles.Submitter], commandLines[roles.Operator], commandLines[roles.Owner])
	var check func(*cobra.Command)
	check = func(cmd *cobra.Command) {
		path := strings.TrimPrefix(cmd.CommandPath(), "colorbase ") + " "
		if cmd.HasParent() && !slices.ContainsFunc(all, func(line string) bool { return strings.HasPrefix(line+" ", path) }) {
			t.Errorf("commandLines lacks %q", path)
		}
		for _, below := range cmd.Commands() {
			check(below)
		}
	}
	check(newRoot(&app{}))
}

// newLab returns a site with a port.
func newLab(t *testing.T) *site {
	return newSite(t, fmt.Sprintf("database.listen = %q\n%s", pgtest.FreeAddress(t), releaseConfig))
}

// call runs a command in this process, which is much faster. It ends one that has begun to serve.
func (s *site) call(args []string) (output string, err error) {
	ctx, cancel := context.WithCancel(s.t.Context())
	defer cancel()
	var p process
	a := &app{stdout: &p, stderr: &p, minLogLevel: slog.LevelWarn}
	defer a.close()
	root, done := newRoot(a), make(chan error, 1)
	root.SetArgs(append(args, "--config", filepath.Join(s.dir, "config.toml")))
	go func() { done <- root.ExecuteContext(ctx) }()
	s.await(args[0], func() bool { return len(done) > 0 || strings.Contains(p.text(), "The dashboard is at") })
	cancel()
	err = <-done
	return p.text(), err
}

func TestEachCommandWorksOrNamesTheRoleThatItNeeds(t *testing.T) {
	t.Parallel()
	s := newLab(t)
	s.run("generate", "queen", "6", "--name", "g")
	s.run("bench", "g", "--algorithm", "2sdp,tabucol", "--iterations", "50", "--seeds", "2")
	s.run("solve", "g", "--budget", "20ms")
	s.run("db", "backup", filepath.Join(s.dir, "dump"))
	s.run("bundle", "create", filepath.Join(s.dir, "bundle"))
	for name, content := range map[string]string{
		"g.col": s.run("export", "graph", "g"), "g.sol": s.run("export", "coloring", "g"), "g.proof": s.run("export", "proof", "g"),
		"paper.csv": "instance,theirs\ng,7\n", "miles250.col": "",
	} {
		if err := os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	request := pgtest.Value[string](t, s.pool, `SELECT request_run('g')::text`)
	const history = `SELECT (SELECT count(*) FROM instances), (SELECT count(*) FROM runs), (SELECT count(*) FROM amendments), (SELECT count(*) FROM citations)`
	before := pgtest.Value[string](t, s.pool, `SELECT h::text FROM (`+history+`) h`)

	for has := roles.Reader; has <= roles.Operator; has++ {
		url, folders := s.grant(has.String(), has.String()), strings.NewReplacer("{in}", s.dir, "{out}", t.TempDir(), "{request}", request)
		for needed := roles.Reader; needed <= roles.Owner; needed++ {
			for _, line := range commandLines[needed] {
				output, err := s.call(append(strings.Split(folders.Replace(line), " "), "--database-url", url))
				way := map[bool]string{false: "--as " + needed.String(), true: "the owner"}[needed == roles.Owner]
				if needed <= has && err != nil || needed > has && (err == nil || !strings.Contains(err.Error(), way)) {
					t.Errorf("%s, as %s: %v\n%s", line, has, err, output)
				}
			}
		}
		pool := pgtest.Pool(t, url)
		pgtest.Refuse(t, pool, `SELECT rolpassword FROM pg_authid`, "permission denied")
		pgtest.Expect(t, pool, `SELECT relname FROM pg_class WHERE relnamespace::regnamespace::text IN ('public', 'colorbase_queue') AND relkind IN ('r', 'v')
			AND has_table_privilege(oid, CASE WHEN relname IN ('colorings', 'bounds') THEN '' ELSE 'INSERT, ' END
				|| 'UPDATE, DELETE, TRUNCATE, TRIGGER, REFERENCES')`, "")
	}
	pgtest.Expect(t, s.pool, history, before)
	pgtest.Expect(t, s.pool, `SELECT requested_by, reason FROM run_requests ORDER BY request_id`,
		`(colorbase,"cancelled by operator") (operator,"no daemon is running")`)

	// The least grant with which SQL can record a coloring is too little for the command.
	pgtest.Exec(t, s.pool, `CREATE ROLE by_hand LOGIN; GRANT INSERT ON colorings TO by_hand; GRANT SELECT ON best_results TO by_hand`)
	expectIn(t, s.fail("submit", "g", filepath.Join(s.dir, "g.sol"), "--database-url", pgtest.As(s.cluster.URL(), "by_hand")), "needs a submitter")
	expectIn(t, s.run("db", "roles", "-o", "csv"), "\nby_hand,submitter,true,0,,\ncolorbase,owner,")
}

// oddValues are those to try in a column of each type.
var oddValues = map[string][]string{
	"bigint":                   {"0", "-1", "1", "{last id} + 1", "{last id} + 2", "9223372036854775807"},
	"integer":                  {"0", "-1", "1", "2", "3", "2147483647", "-2147483648"},
	"double precision":         {"'NaN'", "'Infinity'", "'-Infinity'", "-1", "1e308", "5e-324"},
	"timestamp with time zone": {"'infinity'", "'-infinity'", "'294276-01-01'", "'4000-01-01 BC'"},
	"text":                     {"''", "'sector'", "'checked'", `E'<script>\x1b[2J\n=1+1 \u202e\uffff'`, "repeat('long', 100000)"},
	"integer[]": {
		"'{}'", "'{NULL}'", "'{0}'", "'{-2147483648,2147483647}'", "'{{1,2},{3,4}}'", "'[0:1]={1,2}'", "'[2147483645:2147483646]={1,2}'",
	},
	"real[]": {
		"'{}'", "'{{1,2},{3,4}}'", "'{1}'", "array_fill(NULL::real, '{200}')", "array_fill('NaN'::real, '{200}')", "array_fill(1, '{200}', '{0}')",
		"array_fill(0, '{200}')", "array_fill(-3e38, '{200}')", "array_fill(-1e-45, '{200}')", "array_fill(1, '{100,2}')",
	},
	"double precision[]": {
		"'{}'", "array_fill('NaN'::float8, '{201}')", "array_fill(1.7e308, '{201}')", "array_fill(5e-324, '{201}')", "array_fill(1, '{67,3}')",
	},
}

type value struct{ column, sql string }

// oddInserts returns statements that put odd values into a usual row: each into every column
// of its type that the catalog has, and then some in threes.
func oddInserts(s *site, table string, usual []value) (inserts []string) {
	rows, _ := s.pool.Query(s.t.Context(), `SELECT attname, format_type(atttypid, NULL) FROM pg_attribute
		WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum`, table)
	var odd []value
	var trials [][]value
	var column, kind string
	_, err := pgx.ForEachRow(rows, []any{&column, &kind}, func() error {
		if oddValues[kind] == nil {
			return fmt.Errorf("no odd values for %s, of type %s", column, kind)
		}
		for _, sql := range append([]string{"NULL"}, oddValues[kind]...) {
			v := value{column, strings.Replace(sql, "{last id}", "(SELECT last_value FROM "+table+"_id_seq)", 1)}
			odd, trials = append(odd, v), append(trials, []value{v})
		}
		return nil
	})
	if err != nil {
		s.t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		trials = append(trials, []value{odd[random.IntN(len(odd))], odd[random.IntN(len(odd))], odd[random.IntN(len(odd))]})
	}
	for _, trial := range trials {
		var columns, expressions []string
		for _, v := range slices.Concat(trial, usual, []value{{"instance_id", "1"}}) {
			if !slices.Contains(columns, v.column) {
				columns, expressions = append(columns, v.column), append(expressions, v.sql)
			}
		}
		inserts = append(inserts, fmt.Sprintf(`INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE VALUES (%s)`,
			table, strings.Join(columns, ", "), strings.Join(expressions, ", ")))
	}
	return inserts
}

// The graph is a triangle with a long tail.
func TestNoValueThatARoleMayWriteBreaksAnything(t *testing.T) {
	t.Parallel()
	s, edges := newLab(t), "p edge 200 201\ne 1 3\ne 5 200\n"
	for v := 1; v < 200; v++ {
		edges += fmt.Sprintf("e %d %d\n", v, v+1)
	}
	file := filepath.Join(s.dir, "g.col")
	if err := os.WriteFile(file, []byte(edges), 0o600); err != nil {
		t.Fatal(err)
	}
	s.run("import", file)
	url := s.grant("clumsy", "operator")
	clumsy := pgtest.Pool(t, url)
	records, err := queries.New(t.Context(), s.pool)
	if err != nil {
		t.Fatal(err)
	}
	defer records.Close()
	dashboard := web.Handler(t.Context(), records, catalog.Builtin(), slog.New(slog.NewTextHandler(t.Output(), nil)))
	visit := func(after string, paths ...string) {
		for _, path := range paths {
			answer := httptest.NewRecorder()
			dashboard.ServeHTTP(answer, httptest.NewRequestWithContext(t.Context(), http.MethodGet, path, nil))
			if answer.Code != http.StatusOK {
				t.Fatalf("%s is %d after %s", path, answer.Code, after)
			}
		}
	}

	// Each coloring has one color fewer than the record, so that it is stored unless it is refused.
	const nextColoring = `ARRAY(SELECT CASE WHEN v < k THEN v + 1 ELSE 1 + v % 2 END FROM generate_series(0, 199) v,
		(SELECT coalesce(colors, 200) - 1 AS k FROM best_results) record ORDER BY v)`
	claims := []struct {
		table  string
		values []value
	}{
		{"colorings", []value{{"assignment", nextColoring}, {"rounding", "'piercing'"}}},
		{"bounds", []value{{"lower_bound", "4"}, {"weights", "array_fill(1, '{201}')"}}},
		{"bounds", []value{{"lower_bound", "4"}, {"proof_vertices", "'{1,2}'"}, {"vertex_weights", "'{1,1}'"}}},
		{"bounds", []value{{"lower_bound", "3"}, {"proof_vertices", "'{1,2}'"}, {"ordered", "0"}, {"cliques", "'{}'"}, {"steps", "'{0,1,0}'"}}},
		{"bounds", []value{{"lower_bound", "3"}, {"proof_vertices", "'{1,2}'"}, {"layers", "'{1}'"}}},
		{"bounds", []value{{"clique", "'{1}'"}}},
	}
	for _, claim := range claims {
		for _, insert := range oddInserts(s, claim.table, claim.values) {
			if tag, err := clumsy.Exec(t.Context(), insert); err == nil && tag.RowsAffected() > 0 && claim.table == "colorings" {
				visit(insert, "/instances/g", "/api/v1/instances/g")
			}
		}
		pgtest.Expect(t, s.pool, `SELECT DISTINCT recorded_by, id <= (SELECT last_value FROM `+claim.table+`_id_seq) AND id > 0, run_id,
			found_at BETWEEN now() - interval '1 hour' AND now() FROM `+claim.table, "(clumsy,t,,t)")
	}
	pgtest.Expect(t, s.pool, `SELECT colors BETWEEN 5 AND 160, recorded_by, EXISTS (SELECT FROM bounds WHERE status = 'unchecked') FROM best_results`,
		"(t,clumsy,t)")
	pgtest.Refuse(t, clumsy, `INSERT INTO bounds (id, instance_id, clique) OVERRIDING SYSTEM VALUE VALUES (1e6, 1, '{1,2,3}')`, "chooses the id")
	pgtest.Exec(t, clumsy, `SELECT set_priority('g', -2147483648), request_run('g', 'dsatur', '365 days', 9223372036854775807, '{}', 4096, true, -2147483648),
		request_run('g', '2sdp', '1 microsecond', 9223372036854775807, priority => 2147483647), request_run('g', 'tabucol', '1ms', params => '{"k": 1.000}')`)

	pages := []string{"/", "/records.csv", "/records.xlsx", "/activity", "/runs", "/algorithms", "/instances/g", "/instances/g/coloring.csv",
		"/instances/g/proof.txt", "/api/v1/records", "/api/v1/instances/g", "/api/v1/improvements", "/api/v1/activity"}
	visit("all that", pages...)
	expectIn(t, s.run("verify", "--database-url", url), `from "clumsy"`)
	for _, command := range []string{"plan", "status", "publish " + filepath.Join(s.dir, "site"), "verify", "daemon --once", "verify"} {
		s.run(strings.Fields(command)...)
	}
	visit("the daemon", pages...)
	s.run("bundle", "create", filepath.Join(s.dir, "bundle"))
	s.run("bundle", "merge", filepath.Join(s.dir, "bundle"), "--database-url", pgtest.URL(t))
	pgtest.Expect(t, s.pool, `SELECT recorded_by, EXISTS (SELECT FROM bounds WHERE status = 'unchecked') FROM best_results`, "(colorbase,f)")
	pgtest.Refuse(t, clumsy, `INSERT INTO bounds (instance_id, run_id, clique) VALUES (1, 1, '{1,2,3}')`, "leave run_id out")
	site := os.DirFS(filepath.Join(s.dir, "site"))
	err = fs.WalkDir(site, ".", func(path string, _ fs.DirEntry, err error) error {
		if content, _ := fs.ReadFile(site, path); strings.Contains(string(content), "clumsy") {
			t.Errorf("the site's %s names a role", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
