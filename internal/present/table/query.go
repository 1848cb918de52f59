package table

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// Querier is a pool, a connection or a transaction.
type Querier interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
}

// Query runs one statement and returns all its rows.
func Query(ctx context.Context, db Querier, sql string, args ...any) (*Table, error) {
	// This mode has the server send text, and still takes only one statement.
	rows, err := db.Query(ctx, sql, append([]any{pgx.QueryExecModeExec}, args...)...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	t, types := New(), pgtype.NewMap()
	for rows.Next() {
		cells := make([]Cell, len(rows.RawValues()))
		for i, raw := range rows.RawValues() {
			cells[i] = decode(types, rows.FieldDescriptions()[i].DataTypeOID, raw)
		}
		t.Add(cells...)
		t.nameColumns(rows)
	}
	t.nameColumns(rows)
	return t, rows.Err()
}

func (t *Table) nameColumns(rows pgx.Rows) {
	if t.Columns != nil {
		return
	}
	for _, field := range rows.FieldDescriptions() {
		t.Group("", field.Name)
	}
}

// decode reads a value in PostgreSQL's text format. What it does not know, or
// cannot read, stays text.
func decode(types *pgtype.Map, oid uint32, raw []byte) Cell {
	if raw == nil {
		return Cell{}
	}
	switch oid {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.Float4OID, pgtype.Float8OID, pgtype.NumericOID:
		return Cell{Kind: KindNumber, Text: string(raw)}
	case pgtype.BoolOID:
		return Bool(raw[0] == 't')
	case pgtype.JSONOID, pgtype.JSONBOID:
		return Cell{Kind: KindJSON, Text: string(raw)}
	case pgtype.TimestamptzOID:
		var moment time.Time
		if types.Scan(oid, pgtype.TextFormatCode, raw, &moment) == nil && !moment.IsZero() {
			return Time(moment)
		}
	case pgtype.Int2ArrayOID, pgtype.Int4ArrayOID, pgtype.Int8ArrayOID,
		pgtype.Float4ArrayOID, pgtype.Float8ArrayOID, pgtype.NumericArrayOID:
		if array := strings.NewReplacer("{", "[", "}", "]", "NULL", "null").Replace(string(raw)); json.Valid([]byte(array)) {
			return Cell{Kind: KindJSON, Text: array}
		}
	case pgtype.TextArrayOID, pgtype.VarcharArrayOID:
		var elements []*string
		if types.Scan(oid, pgtype.TextFormatCode, raw, &elements) == nil {
			return Cell{Kind: KindJSON, Text: stringsJSON(elements)}
		}
	}
	return Text(string(raw))
}

func stringsJSON(elements []*string) string {
	quoted := make([]string, len(elements))
	for i, element := range elements {
		quoted[i] = "null"
		if element != nil {
			quoted[i] = quoteJSON(*element)
		}
	}
	return "[" + strings.Join(quoted, ",") + "]"
}
