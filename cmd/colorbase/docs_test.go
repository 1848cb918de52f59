package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// blocks returns the fenced blocks of one language in a page of the docs.
func blocks(t *testing.T, page, language string) []string {
	t.Helper()
	content, err := os.ReadFile("../../docs/" + page)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(content, -1) {
		found = append(found, string(match[1]))
	}
	if len(found) == 0 {
		t.Fatalf("%s has no %s", page, language)
	}
	return found
}

func TestDemoAndTheDocumentedQueries(t *testing.T) {
	s := newSite(t, "")
	if output := s.run("demo"); !regexp.MustCompile(`queen6_6 +36 +290 +\d+ +\d+ +\w+ +7 `).MatchString(output) {
		t.Error(output)
	}
	pgtest.Expect(t, s.pool, `SELECT count(colors), (SELECT string_agg(name, '+' ORDER BY name) FROM schedules) FROM best_results`, "(8,2sdp+auto+hunt)")
	pgtest.Expect(t, s.pool, `SELECT count(*) FROM best_results WHERE optimal AND instance IN ('myciel5', 'queen6_6')`, "(2)")

	queries := 0
	for _, statement := range blocks(t, "sql.md", "sql") {
		if strings.HasPrefix(statement, "insert") {
			s.run("sql", "--write", statement)
			continue
		}
		queries++
		if output := s.run("sql", "-o", "csv", statement); strings.Count(output, "\n") < 2 {
			t.Errorf("no rows from %s", statement)
		}
	}
	if queries != 10 {
		t.Errorf("%d queries, and the page promises ten", queries)
	}

	if output := s.run("sql", "-o", "csv", blocks(t, "sdp.md", "sql")[0]); !strings.Contains(output, "\n2sdp,") {
		t.Errorf("on the roundings: %s", output)
	}
	for _, orders := range blocks(t, "plan.md", "sql") {
		pgtest.Exec(t, s.pool, orders)
	}
	pgtest.Exec(t, s.pool, blocks(t, "roles.md", "sql")[0])
	analyst := pgtest.As(s.cluster.URL(), "analyst")
	for _, command := range []string{"best", "history queen6_6", "runs", "export coloring queen6_6", "verify", "plan", "requests", "status"} {
		s.run(append(strings.Fields(command), "--database-url", analyst)...)
	}
	pgtest.Refuse(t, pgtest.Pool(t, analyst), `SELECT pause_schedule()`, "permission denied")
	pgtest.Exec(t, s.pool, `REVOKE SELECT ON work_plan FROM analyst`)
	pgtest.Refuse(t, pgtest.Pool(t, analyst), `SELECT plan_rows()`, "permission denied")
}

func TestTheDocumentedConfigsLoad(t *testing.T) {
	for _, page := range []string{"configuration.md", "external-solvers.md", "roles.md"} {
		for _, content := range blocks(t, page, "toml") {
			if _, err := config.Parse(page, []byte(content)); err != nil {
				t.Error(err)
			}
		}
	}
}
