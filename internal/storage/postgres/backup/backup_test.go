package backup_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/backup"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func expectError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want %q", err, cause)
	}
}

// filled returns a registry with records and runs. Its labels are hard on COPY's text: one looks
// like the end of a block, and one is longer than the reader's buffer.
func filled(t *testing.T) *runtest.Registry {
	db := runtest.New(t)
	db.Record("g", 3)
	db.Record("g", 2)
	db.Add(runtest.Run{}.Seeds(2, 3, -1)...)
	labels := []string{"\n\\.\n", "tab\tand β", strings.Repeat("long", 1<<16)}
	must(db.Store.Register(t.Context(), store.Entry{Name: "labeled", Graph: must(graph.New(3, nil)), Labels: labels, Tags: []string{"t"}}))
	return db
}

func dump(t *testing.T, db *runtest.Registry) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "backup")
	if err := backup.Dump(t.Context(), db.Pool(), path, false); err != nil {
		t.Fatal(err)
	}
	return path
}

// contents has a digest of the rows of each table, by its name.
func contents(t *testing.T, db *runtest.Registry) string {
	var digests []string
	for _, table := range postgres.Created(postgres.Ups(), "TABLE") {
		digests = append(digests, fmt.Sprintf(`(SELECT '%[1]s ' || md5(coalesce(string_agg(t::text, '' ORDER BY t::text), '')) FROM %[1]s t)`, table))
	}
	return pgtest.Value[string](t, db.Pool(), `SELECT concat_ws(E'\n', `+strings.Join(digests, ", ")+`)`)
}

func unpack(path string) string {
	return string(must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(path))))))))
}

func pack(text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(io.WriteString(w, text))
	w.Close()
	return packed.Bytes()
}

func restore(t *testing.T, db *runtest.Registry, content []byte) ([]string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "backup")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return backup.Restore(t.Context(), db.Pool(), "", path, true)
}

func TestARestoreGivesBackEveryRow(t *testing.T) {
	from, to := filled(t), runtest.New(t)
	from.Exec(`SELECT setval('runs_id_seq', 50)`) // as if runs had been removed
	if notes, err := backup.Restore(t.Context(), to.Pool(), "", dump(t, from), false); err != nil || notes != nil {
		t.Fatalf("notes %q, error %v", notes, err)
	}
	if got, want := contents(t, to), contents(t, from); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	pgtest.Expect(t, to.Pool(), `SELECT nextval('runs_id_seq'), nextval('instances_id_seq')`, "(51,3)")
	// The triggers and the foreign keys are back.
	pgtest.Refuse(t, to.Pool(), `DELETE FROM colorings`, "append-only")
	pgtest.Refuse(t, to.Pool(), `INSERT INTO priorities VALUES (99, 1)`, "foreign key")
}

func TestADumpReplacesOnlyARegularFileAndOnlyIfAsked(t *testing.T) {
	db := runtest.New(t)
	path := dump(t, db)
	db.ID("newcomer")
	expectError(t, backup.Dump(t.Context(), db.Pool(), path, false), "--force replaces it")
	expectError(t, backup.Dump(t.Context(), db.Pool(), filepath.Dir(path), true), "not a regular file")
	if strings.Contains(unpack(path), "newcomer") {
		t.Error("a refused dump changed the file")
	}
	if err := backup.Dump(t.Context(), db.Pool(), path, true); err != nil || !strings.Contains(unpack(path), "newcomer") {
		t.Errorf("the file was not replaced (error %v)", err)
	}
	if files := must(os.ReadDir(filepath.Dir(path))); len(files) != 1 {
		t.Errorf("the folder has %v", files)
	}
}

func TestARefusedRestoreChangesNothing(t *testing.T) {
	path := dump(t, filled(t))
	text, packed := unpack(path), must(os.ReadFile(path))
	_, rows, _ := strings.Cut(text, "\n")
	upToALabel, _, _ := strings.Cut(text, "longlong")
	db := runtest.New(t)
	db.Record("kept", 2)
	before := contents(t, db)

	_, err := backup.Restore(t.Context(), db.Pool(), "", path, false)
	expectError(t, err, "not empty")
	for _, c := range []struct {
		content []byte
		cause   string
	}{
		{[]byte("p edge 1 0\n"), "not a backup"},
		{pack("something else\n"), "not a backup"},
		{pack(fmt.Sprintf("-- Colorbase backup, schema version %d\n%s", postgres.Latest()+1, rows)), "newer Colorbase"},
		{packed[:len(packed)/2], "cut short"},
		{pack(upToALabel), "cut short"},
		{pack(text[:strings.LastIndex(text, "-- End")]), "cut short"},
		{pack(strings.Replace(text, "COPY public.instances ", "COPY public.other ", 1)), "foreign key"},
	} {
		_, err := restore(t, db, c.content)
		expectError(t, err, c.cause)
	}
	if after := contents(t, db); after != before {
		t.Errorf("got\n%s\nwant\n%s", after, before)
	}

	db.Exec(`INSERT INTO workers (id, role, host, pid, revision, threads, expires_at) VALUES ('w', 'daemon', 'h', 1, '', 1, now() + '1h')`)
	_, err = restore(t, db, packed)
	expectError(t, err, "stop it first")
}

func TestAnOlderBackupIsMigratedUnderAUsersView(t *testing.T) {
	db := runtest.New(t)
	db.ID("replaced")
	db.Exec(`CREATE VIEW mine AS SELECT instance, vertices, colors FROM best_results`)
	notes, err := restore(t, db, pack(`-- Colorbase backup, schema version 16
COPY public.instances (id, name, sha256, vertices, edges, remark) FROM stdin;
4	old	`+strings.Repeat("0", 64)+`	2	0	a column of the user's
\.
COPY public.standings (instance_id, colors) FROM stdin;
4	1
\.
COPY public.diary (entry) FROM stdin;
a table of the user's
\.
-- End of the backup
`))
	if err != nil || len(notes) != 1 || !strings.Contains(notes[0], "public.instances.remark, public.diary") {
		t.Fatalf("notes %q, error %v", notes, err)
	}
	pgtest.Expect(t, db.Pool(), `TABLE mine`, "(old,2,1)")
	pgtest.Expect(t, db.Pool(), `SELECT to_regnamespace('colorbase_restore'), nextval('instances_id_seq')`, "(,5)")
}
