package table

import (
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestFormats(t *testing.T) {
	conn, err := pgx.Connect(t.Context(), pgtest.BareURL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(t.Context())
	rows, err := Query(t.Context(), conn, `SELECT $1::text AS name, -1.234567::float8 AS x, 'NaN'::float8 AS x, true AS ok,
		NULL::int AS none, '{1,NULL}'::int[] AS ints, '{"a\"b"}'::text[] AS tags, '2026-01-02 03:04:05+01'::timestamptz AS at`, "=图\x1b\u009b")
	if err != nil {
		t.Fatal(err)
	}
	empty, err := Query(t.Context(), conn, `SELECT 1 AS one WHERE false`)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		table  *Table
		format Format
		want   string
	}{
		{rows, JSON, "[\n" + `  {"name": "=图\u001b\u009b", "x": -1.234567, "x_2": "NaN", "ok": true, "none": null, ` +
			`"ints": [1,null], "tags": ["a\"b"], "at": "2026-01-02T02:04:05Z"}` + "\n]\n"},
		{rows, CSV, "name,x,x,ok,none,ints,tags,at\n" + `'=图\x1b\u009b,-1.234567,NaN,true,,"[1,null]","[""a\""b""]",2026-01-02T02:04:05Z` + "\n"},
		{rows.Only("name", "x", "ok", "none"), Plain, "" +
			"name                 x  ok   none\n" +
			"-------------  -------  ---  ----\n" +
			`=图\x1b\u009b  -1.2346  yes  -` + "\n"},
		{empty, JSON, "[]\n"},
		{empty, CSV, "one\n"},
	} {
		var got strings.Builder
		if err := c.table.Write(&got, c.format); err != nil || got.String() != c.want {
			t.Errorf("%s: %v\n got %s\nwant %s", c.format, err, &got, c.want)
		}
	}
}
