// Package migrations holds the registry's schema as numbered SQL files in the
// layout of golang-migrate. To read the schema as it is today, see schema.sql.
//
// To change the schema, add the next NNNN_name.up.sql and NNNN_name.down.sql, and run
// "go generate ./migrations". That writes schema.sql and the tables of docs/sql.md anew.
// A released migration is never edited.
//
// The files that are due run as one transaction together with the change of
// version, so none holds BEGIN or COMMIT, and SET LOCAL stands in place of SET. A
// file names its schema only as "search_path = public", since a restore runs it
// in another.
package migrations

import "embed"

//go:generate go test -run ^TestGenerated . -update

// FS holds the up and down files.
//
//go:embed *.up.sql *.down.sql
var FS embed.FS
