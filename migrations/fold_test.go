package migrations_test

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// schema is what is left of the text of some migrations once each object has only its last
// definition. It is made from the text and not from the catalog, so it keeps the SQL as it
// was written and is the same for every version of PostgreSQL.
type schema struct {
	objects []*object // in the order of their first definitions
}

// object is something that a CREATE has made.
type object struct {
	kind, name string
	table      string // of an index or a trigger
	definition piece
	items      []piece // the columns and constraints of a table
	changes    []piece // ALTERs that are not folded into the definition
	notes      []piece // COMMENTs and REVOKEs, which outlast a new definition
}

var (
	createStatement  = regexp.MustCompile(`^CREATE (?:OR REPLACE )?(?:UNIQUE |CONSTRAINT )?(INDEX|TRIGGER|TABLE|VIEW|FUNCTION|TYPE|DOMAIN) (\w+)`)
	dropStatement    = regexp.MustCompile(`^DROP (\w+) (\w+)(?:\([^)]*\))?(?: ON (\w+))?$`)
	alterStatement   = regexp.MustCompile(`(?s)^ALTER (\w+) (\w+)(.*)`)
	commentStatement = regexp.MustCompile(`^COMMENT ON \w+ (\w+)\S* IS`)
	revokeStatement  = regexp.MustCompile(`^REVOKE ALL ON FUNCTION ([\w,\s]+) FROM PUBLIC$`)
	// A DO block must change only rows or grants. The comparison of catalogs shows if it does more.
	dataStatement = regexp.MustCompile(`^(INSERT|UPDATE|DELETE|SELECT|WITH|DO|SET|LOCK|ANALYZE)\b`)

	onTable    = regexp.MustCompile(`\sON (\w+)`)
	word       = regexp.MustCompile(`\w+`)
	lineStart  = regexp.MustCompile(`\n *`)
	constraint = regexp.MustCompile(`^(CONSTRAINT|CHECK|UNIQUE|PRIMARY KEY|FOREIGN KEY)\b`)
	unnamedKey = regexp.MustCompile(`^(UNIQUE|FOREIGN KEY)[^(]*\(([^)]*)\)`)
)

// fold applies some migrations in order.
func fold(files []string) (*schema, error) {
	s := &schema{}
	for i, file := range files {
		for _, statement := range split(file, ';') {
			if !s.apply(statement) {
				return nil, fmt.Errorf("migration %d: fold_test.go does not know the form of %.70q, or the object that it names", i+1, statement.sql)
			}
		}
	}
	return s, nil
}

// apply reports whether it knows what a statement does.
func (s *schema) apply(statement piece) bool {
	if m := createStatement.FindStringSubmatch(statement.sql); m != nil {
		s.create(m[1], m[2], statement)
		return true
	}
	if m := dropStatement.FindStringSubmatch(statement.sql); m != nil {
		s.objects = slices.DeleteFunc(s.objects, func(o *object) bool {
			return o.kind == m[1] && o.name == m[2] && (m[3] == "" || o.table == m[3]) || m[1] == "TABLE" && o.table == m[2]
		})
		return true
	}
	if m := alterStatement.FindStringSubmatch(statement.sql); m != nil {
		return s.alter(m[2], m[3], statement)
	}
	if m := commentStatement.FindStringSubmatch(statement.sql); m != nil {
		return s.note(m[1], m[0], statement)
	}
	if m := revokeStatement.FindStringSubmatch(statement.sql); m != nil {
		for _, name := range word.FindAllString(m[1], -1) {
			if !s.note(name, "REVOKE", piece{sql: "REVOKE ALL ON FUNCTION " + name + " FROM PUBLIC"}) {
				return false
			}
		}
		return true
	}
	return dataStatement.MatchString(statement.sql)
}

// find returns the object with a name, or nil. The name of a trigger is its own only within its table.
func (s *schema) find(name string) *object {
	i := slices.IndexFunc(s.objects, func(o *object) bool { return o.name == name && o.kind != "TRIGGER" })
	if i < 0 {
		return nil
	}
	return s.objects[i]
}

func (s *schema) create(kind, name string, statement piece) {
	o := &object{kind: kind, name: name, definition: statement}
	o.definition.sql = strings.Replace(statement.sql, "CREATE OR REPLACE ", "CREATE ", 1)
	switch code := blank(statement.sql); kind {
	case "INDEX", "TRIGGER":
		o.table = onTable.FindStringSubmatch(code)[1]
	case "TABLE":
		o.items = split(statement.sql[strings.Index(code, "(")+1:strings.LastIndex(code, ")")], ',')
	}
	i := slices.IndexFunc(s.objects, func(old *object) bool { return old.kind == kind && old.name == name && old.table == o.table })
	if i < 0 || o.definition.sql == statement.sql {
		s.objects = append(s.objects, o)
		return
	}
	o.definition.above = cmp.Or(statement.above, s.objects[i].definition.above)
	o.notes = s.objects[i].notes
	s.objects[i] = o
}

// note gives an object a statement, in the place of an earlier one that starts alike.
func (s *schema) note(name, start string, statement piece) bool {
	o := s.find(name)
	if o == nil {
		return false
	}
	if i := slices.IndexFunc(o.notes, func(old piece) bool { return strings.HasPrefix(old.sql, start) }); i >= 0 {
		o.notes[i] = statement
	} else {
		o.notes = append(o.notes, statement)
	}
	return true
}

func (s *schema) alter(name, actions string, statement piece) bool {
	o := s.find(name)
	if o == nil {
		return false
	}
	if o.kind != "TABLE" {
		o.changes = append(o.changes, piece{sql: statement.sql})
		return true
	}
	list := split(actions, ',')
	list[0].above = statement.above + list[0].above
	list[len(list)-1].beside = statement.beside
	for _, action := range list {
		if !o.foldAction(action) {
			action.sql = "ALTER TABLE " + name + " " + action.sql
			o.changes = append(o.changes, action)
		}
	}
	return true
}

// foldAction writes an action of ALTER TABLE into the table's definition, if it can.
func (o *object) foldAction(action piece) bool {
	if item, adds := strings.CutPrefix(action.sql, "ADD "); adds {
		action.sql = strings.TrimPrefix(item, "COLUMN ")
		place := slices.IndexFunc(o.items, func(p piece) bool { return constraint.MatchString(p.sql) })
		if place < 0 || constraint.MatchString(action.sql) {
			place = len(o.items)
		}
		o.items = slices.Insert(o.items, place, action)
		return true
	}
	name, drops := strings.CutPrefix(action.sql, "DROP CONSTRAINT ")
	i := slices.IndexFunc(o.items, func(item piece) bool { return drops && o.isConstraint(item, name) })
	if i >= 0 {
		o.items = slices.Delete(o.items, i, i+1)
	}
	return i >= 0
}

// isConstraint reports whether an item is the constraint with a name, which PostgreSQL may have chosen.
func (o *object) isConstraint(item piece, name string) bool {
	m := unnamedKey.FindStringSubmatch(item.sql)
	if m == nil {
		return strings.HasPrefix(item.sql, "CONSTRAINT "+name+" ")
	}
	const longest = 63
	suffix := map[string]string{"UNIQUE": "_key", "FOREIGN KEY": "_fkey"}[m[1]]
	stem := o.name + "_" + strings.Join(word.FindAllString(m[2], -1), "_")
	return name == stem[:min(len(stem), longest-len(suffix))]+suffix
}

// String returns the statements that make an object.
func (o *object) String() string {
	definition := o.definition
	if o.kind == "TABLE" {
		definition.sql = "CREATE TABLE " + o.name + " (\n" + formatItems(o.items) + ")"
	}
	var out strings.Builder
	for _, statement := range slices.Concat([]piece{definition}, o.changes, o.notes) {
		out.WriteString(statement.format("", ";"))
	}
	return out.String()
}

// formatItems lines up the types of a table's columns.
func formatItems(items []piece) string {
	const indent = "    "
	width := 0
	for _, item := range items {
		if !constraint.MatchString(item.sql) {
			width = max(width, strings.Index(item.sql, " "))
		}
	}
	var out strings.Builder
	for i, item := range items {
		if !constraint.MatchString(item.sql) {
			name, rest, _ := strings.Cut(item.sql, " ")
			rest = lineStart.ReplaceAllString(rest, "\n"+strings.Repeat(" ", len(indent)+width+1))
			item.sql = fmt.Sprintf("%-*s %s", width, name, strings.TrimSpace(rest))
		}
		separator := ","
		if i == len(items)-1 {
			separator = ""
		}
		out.WriteString(item.format(indent, separator))
	}
	return out.String()
}

// String returns a script that makes the schema. Each object comes after those that it needs.
func (s *schema) String() string {
	var out strings.Builder
	written := map[*object]bool{}
	for _, part := range []struct{ title, kinds string }{
		{"Tables, with their indexes", "TYPE DOMAIN TABLE"},
		{"Views, with the functions that they call", "VIEW"},
		{"Other functions", "FUNCTION"},
	} {
		out.WriteString(heading(part.title))
		for _, o := range s.objects {
			if strings.Contains(part.kinds, o.kind) {
				s.write(&out, o, written)
			}
		}
	}
	out.WriteString(heading("Triggers, by table. Those of one event fire in the order of their names"))
	triggers := slices.DeleteFunc(slices.Clone(s.objects), func(o *object) bool { return o.kind != "TRIGGER" })
	slices.SortFunc(triggers, func(a, b *object) int { return cmp.Or(cmp.Compare(a.table, b.table), cmp.Compare(a.name, b.name)) })
	for i, trigger := range triggers {
		if i == 0 || trigger.table != triggers[i-1].table {
			out.WriteString("\n")
		}
		out.WriteString(trigger.String())
	}
	return out.String()
}

func heading(title string) string {
	rule := "-- " + strings.Repeat("=", 77) + "\n"
	return "\n" + rule + "-- " + title + "\n" + rule
}

// A table needs those that it refers to, and the functions that it calls. Its columns may have any name.
var neededByTable = regexp.MustCompile(`REFERENCES \w+|\w+\(`)

// write adds an object that is not written yet, after all that it names outside a function's body.
func (s *schema) write(out *strings.Builder, o *object, written map[*object]bool) {
	if o == nil || written[o] {
		return
	}
	written[o] = true
	code := blank(o.String())
	if o.kind == "TABLE" {
		code = strings.Join(neededByTable.FindAllString(code, -1), " ")
	}
	for _, name := range word.FindAllString(code, -1) {
		if needed := s.find(name); needed != nil && needed.kind != "INDEX" {
			s.write(out, needed, written)
		}
	}
	out.WriteString("\n" + o.String())
	for _, index := range s.objects {
		if index.kind == "INDEX" && index.table == o.name {
			out.WriteString(index.String())
		}
	}
}

func TestFoldKeepsTheLastDefinitions(t *testing.T) {
	s, err := fold([]string{`
CREATE TABLE t (a int, UNIQUE (a));
CREATE VIEW v AS SELECT a FROM t;
COMMENT ON VIEW v IS 'Old.';
COMMENT ON COLUMN v.a IS 'Kept.';
CREATE TABLE gone (a int);
CREATE INDEX ON gone (a);`, `
ALTER TABLE t DROP CONSTRAINT t_a_key, ALTER a SET NOT NULL, ADD later text; -- why
DROP TABLE gone;
INSERT INTO t VALUES (1);
CREATE VIEW w AS TABLE t;
-- How.
CREATE OR REPLACE VIEW v AS SELECT a FROM w;
COMMENT ON VIEW v IS 'New.';`})
	if err != nil {
		t.Fatal(err)
	}
	const want = `
CREATE TABLE t (
    a     int,
    later text -- why
);
ALTER TABLE t ALTER a SET NOT NULL;

CREATE VIEW w AS TABLE t;

-- How.
CREATE VIEW v AS SELECT a FROM w;
COMMENT ON VIEW v IS 'New.';
COMMENT ON COLUMN v.a IS 'Kept.';
`
	if got := regexp.MustCompile(`\n-- =+\n.*\n-- =+\n`).ReplaceAllString(s.String(), ""); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if _, err := fold([]string{`CREATE EXTENSION hstore`}); err == nil {
		t.Error("a statement of an unknown kind was passed over")
	}
}
