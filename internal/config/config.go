// Package config reads config.toml over the built-in defaults.
package config

import (
	"log/slog"
	"time"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Config is a checked configuration, with every default filled in.
type Config struct {
	Path       string   // the file read, or "" for the defaults alone
	Warnings   []string // about guesses made in reading it
	Database   Database
	Daemon     Daemon
	Log        Log
	Limits     format.Limits
	Schedules  []Schedule
	Algorithms catalog.Catalog // the built-in ones, then the file's own
}

// Database says where the registry is.
type Database struct {
	URL      string `toml:"url"` // "" for the private cluster
	DataDir  string `toml:"data_dir"`
	BinDir   string `toml:"bin_dir"`
	PollOnly bool   `toml:"poll_only"`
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
	Cron       string        `json:"cron"`
	Benchmark  bool          `json:"benchmark"`
	Algorithm  string        `json:"algorithm"`
	Params     solver.Params `json:"params"`
	Budget     time.Duration `json:"budget_ns"`
	MaxBudget  time.Duration `json:"max_budget_ns"`
	StaleAfter time.Duration `json:"stale_after_ns"`
	Iterations int64         `json:"iterations"`
	Threads    int           `json:"threads"`
	Batch      int           `json:"batch"`
	Match      string        `json:"match"`
	Tags       []string      `json:"tags"`
	Seeds      []int64       `json:"seeds"`
}

// Kind returns "benchmark" or "improve".
func (s Schedule) Kind() string {
	if s.Benchmark {
		return "benchmark"
	}
	return "improve"
}
