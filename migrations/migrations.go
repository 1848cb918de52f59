// Package migrations holds the registry's schema as numbered SQL files in the
// layout of golang-migrate.
//
// A file runs as one transaction together with the change of version, so it
// holds no BEGIN or COMMIT, and SET LOCAL in place of SET. A released file is
// never edited.
package migrations

import "embed"

// FS holds the up and down files.
//
//go:embed *.sql
var FS embed.FS
