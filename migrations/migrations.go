// Package migrations holds the registry's schema as numbered SQL files in the
// layout of golang-migrate.
//
// The files that are due run as one transaction together with the change of
// version, so none holds BEGIN or COMMIT, and SET LOCAL stands in place of SET. A
// file names its schema only as "search_path = public", since a restore runs it
// in another. A released file is never edited.
package migrations

import "embed"

// FS holds the up and down files.
//
//go:embed *.sql
var FS embed.FS
