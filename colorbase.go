// Package colorbase is the root of a registry of graphs, runs and best-known
// colorings. The program is cmd/colorbase; the libraries are graph, solver,
// store and daemon.
package colorbase

import _ "embed"

//go:embed config.toml
var defaultConfig string

// DefaultConfig returns the commented default configuration, as TOML.
func DefaultConfig() string { return defaultConfig }
