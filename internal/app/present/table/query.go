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
	t, d := New(), newDecoder()
	for rows.Next() {
		cells := make([]Cell, len(rows.RawValues()))
		for i, raw := range rows.RawValues() {
			cells[i] = d.decode(rows.FieldDescriptions()[i].DataTypeOID, raw)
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

// decoder plans its scans once, which takes longer than to make one.
type decoder struct {
	time, texts pgtype.ScanPlan
	arrays      map[string]Cell // such as tags, which many rows share
}

func newDecoder() decoder {
	types := pgtype.NewMap()
	return decoder{
		time:   types.PlanScan(pgtype.TimestamptzOID, pgtype.TextFormatCode, new(time.Time)),
		texts:  types.PlanScan(pgtype.TextArrayOID, pgtype.TextFormatCode, new(pgtype.FlatArray[pgtype.Text])),
		arrays: map[string]Cell{},
	}
}

// decode reads a value in PostgreSQL's text format. What it does not know, or
// cannot read, stays text.
func (d decoder) decode(oid uint32, raw []byte) Cell {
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
		if d.time.Scan(raw, &moment) == nil && !moment.IsZero() {
			return Time(moment)
		}
	case pgtype.Int2ArrayOID, pgtype.Int4ArrayOID, pgtype.Int8ArrayOID,
		pgtype.Float4ArrayOID, pgtype.Float8ArrayOID, pgtype.NumericArrayOID:
		array := strings.NewReplacer("{", "[", "}", "]", "NULL", "null").Replace(string(raw))
		if json.Valid([]byte(array)) {
			return Cell{Kind: KindJSON, Text: array}
		}
	case pgtype.TextArrayOID, pgtype.VarcharArrayOID:
		if known, ok := d.arrays[string(raw)]; ok {
			return known
		}
		var elements pgtype.FlatArray[pgtype.Text]
		if d.texts.Scan(raw, &elements) == nil {
			cell := Cell{Kind: KindJSON, Text: stringsJSON(elements)}
			d.arrays[string(raw)] = cell
			return cell
		}
	}
	return Text(string(raw))
}

func stringsJSON(elements []pgtype.Text) string {
	quoted := make([]string, len(elements))
	for i, element := range elements {
		quoted[i] = "null"
		if element.Valid {
			quoted[i] = quoteJSON(element.String)
		}
	}
	return "[" + strings.Join(quoted, ",") + "]"
}
