package migrations_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

const (
	views = `SELECT relname AS name, obj_description(oid, 'pg_class') AS comment FROM pg_class
		WHERE relkind = 'v' AND relnamespace = 'public'::regnamespace`
	// The reference only names a view whose comment says that it is a part of the plan.
	isPart     = `comment LIKE '%It is a part of %'`
	mainTables = `'{instances, instance_names, name_tags, label_chunks, edge_chunks, runs, colorings, bounds, circles, standings, requests}'::regclass[]`
)

// referenceParts has a query for each generated part of docs/sql.md. It gives the part's Markdown.
var referenceParts = map[string]string{
	"views": markdownTable("View", `SELECT * FROM (`+views+`) v WHERE NOT `+isPart+` ORDER BY name`) +
		` || (SELECT E'\n\nThe plan is built from these further views: ' || string_agg(format('´%s´', name), ', ' ORDER BY name) || '.'
			FROM (` + views + `) v WHERE ` + isPart + `)`,
	"best_results": markdownTable("Column", `SELECT attname, col_description(attrelid, attnum) FROM pg_attribute
		WHERE attrelid = 'best_results'::regclass AND attnum > 0 ORDER BY attnum`),
	"functions": markdownTable("Function", `SELECT format('%s(%s)', proname, array_to_string(proargnames[:pronargs], ', ')), description
		FROM pg_proc p JOIN pg_description ON (objoid, classoid) = (p.oid, p.tableoid)
		WHERE pronamespace = 'public'::regnamespace AND description NOT LIKE 'For Colorbase alone%' ORDER BY proname`),
	"diagram": `SELECT E'´´´mermaid\nerDiagram\n' || string_agg(line, '' ORDER BY line COLLATE "C") || '´´´' FROM (
		SELECT format(E'    %s %s--%s %s : %s\n', confrelid::regclass, CASE WHEN attnotnull THEN '||' ELSE '|o' END,
			CASE WHEN conkey IN (SELECT conkey FROM pg_constraint WHERE conrelid = k.conrelid AND contype = 'p') THEN 'o|' ELSE 'o{' END,
			conrelid::regclass, attname)
		FROM pg_constraint k JOIN pg_attribute ON (attrelid, attnum) = (conrelid, conkey[1])
		WHERE contype = 'f' AND conrelid = ANY (` + mainTables + `)) keys (line)`,
}

// markdownTable makes a table of the names and comments that a query gives, in their order.
func markdownTable(title, query string) string {
	return `SELECT E'| ` + title + ` | Meaning |\n|---|---|\n' ||
		array_to_string(ARRAY(SELECT format('| ´%s´ | %s |', name, rtrim(comment, '.')) FROM (` + query + `) r (name, comment)), E'\n')`
}

func TestGeneratedReferenceIsCurrent(t *testing.T) {
	const path = "../docs/sql.md"
	pool := pgtest.Pool(t, pgtest.URL(t))
	page := read(t, path)
	for name, query := range referenceParts {
		start, end := "<!-- generated:"+name+" -->\n", "<!-- end -->"
		part := regexp.MustCompile(`(?s)` + start + `.*?` + end)
		if !part.MatchString(page) {
			t.Fatalf("%s lacks %s or its %s", path, start, end)
		}
		markdown := pgtest.Value[string](t, pool, strings.ReplaceAll(query, "´", "`")) // a raw string cannot hold a backquote
		page = part.ReplaceAllLiteralString(page, start+markdown+"\n\n"+end)
	}
	keepCurrent(t, path, page)
}
