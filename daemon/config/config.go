// Package config holds the settings of a daemon, and reads them from config.toml
// over the built-in defaults. docs/configuration.md describes each.
package config

import (
	"log/slog"
	"time"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Config is a configuration with every default filled in.
type Config struct {
	Path       string   // the file read, or "" for the defaults alone
	Warnings   []string // about what may not have been read as it was meant
	Database   Database
	Daemon     Daemon
	Log        Log
	Limits     format.Limits
	Schedules  []Schedule
	Algorithms catalog.Catalog // the built-in ones, then the caller's and the file's
}

// Database says where the registry is.
type Database struct {
	URL      string `toml:"url"` // "" for the private cluster
	DataDir  string `toml:"data_dir"`
	BinDir   string `toml:"bin_dir"`
	PollOnly bool   `toml:"poll_only"`
	// Listen is HOST:PORT, where the private cluster takes granted roles. With "" it has only its socket.
	Listen string `toml:"listen"`
	// TLSCert and TLSKey are PEM files for that port. Without them, it makes its own where it needs TLS.
	TLSCert       string `toml:"tls_cert"`
	TLSKey        string `toml:"tls_key"`
	TLSOnLoopback bool   `toml:"tls_on_loopback"`
}

// Daemon holds the limits of a process that runs solvers.
type Daemon struct {
	Threads   int
	Memory    int64 // bytes
	Listen    string
	LostAfter time.Duration
}

// Log says how to write logs.
type Log struct {
	JSON  bool
	Level slog.Level
}

// Schedule says what to run on which instances, and when. Daemons share it
// through the database as JSON, so the keys are a stored format.
type Schedule struct {
	Name       string        `json:"name"`
	Cron       string        `json:"cron"`      // such as "*/5 * * * *" or "@every 90s"
	Benchmark  bool          `json:"benchmark"` // always cold, on fixed Seeds
	Algorithm  string        `json:"algorithm"`
	Params     solver.Params `json:"params"`
	Budget     time.Duration `json:"budget_ns"`
	MaxBudget  time.Duration `json:"max_budget_ns"`  // caps the doubling; 0 is a day
	StaleAfter time.Duration `json:"stale_after_ns"` // with 0, a run is due at every tick
	Iterations int64         `json:"iterations"`
	Threads    int           `json:"threads"` // 0 means 1
	Batch      int           `json:"batch"`   // most instances a tick; 0 is all
	Match      string        `json:"match"`   // a glob on names and aliases
	Tags       []string      `json:"tags"`    // any one of them is enough
	Seeds      []int64       `json:"seeds"`
	// Hunt fills idle threads with runs on open instances: for the Window after each
	// tick, or always if there is no Cron.
	Hunt   bool          `json:"hunt,omitempty"`
	Window time.Duration `json:"window_ns,omitempty"`
	// Exclude leaves out each instance with a name or alias that one of its globs matches.
	Exclude     []string `json:"exclude,omitempty"`
	MaxVertices int64    `json:"max_vertices,omitempty"` // 0 is no limit
	// NoFirstLook lets its runs start on a new instance that has no coloring and bound yet.
	NoFirstLook bool `json:"no_first_look,omitempty"`
}

// Kind returns "benchmark", "hunt" or "improve".
func (s Schedule) Kind() string {
	switch {
	case s.Benchmark:
		return "benchmark"
	case s.Hunt:
		return "hunt"
	}
	return "improve"
}
