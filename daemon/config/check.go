package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/colorbase/colorbase/daemon/internal/external"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/internal/base/machine"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// checker turns a file into a Config, and collects every problem on the way.
type checker struct {
	path     string
	lines    map[key]int
	problems []error
	warnings []string
	faulty   []key
}

// Check returns nil if a daemon can work with the config. A loaded one passes;
// this is for one that a program has changed.
func (config Config) Check() error {
	var c checker
	for i := range config.Algorithms {
		c.checkAlgorithm(config.Algorithms[i], config.Algorithms[:i])
	}
	c.require(config.Daemon.Threads > 0 && config.Daemon.Memory > 0, key{table: "daemon"}, "needs threads and memory; start from config.Load")
	c.require(config.Daemon.LostAfter >= time.Second, key{"daemon", 0, "lost_after"}, "must be at least 1s")
	c.checkPort(config.Database)
	for i, s := range config.Schedules {
		c.checkSchedule(key{table: fmt.Sprintf("schedule %q", s.Name)}, s, config.Schedules[:i], config.Algorithms)
	}
	return errors.Join(c.problems...)
}

// report notes err, unless it is nil or the key has a problem already.
func (c *checker) report(k key, err error) {
	if err == nil || k.name != "" && slices.Contains(c.faulty, k) {
		return
	}
	c.problems = append(c.problems, c.locate(k, err))
	c.faulty = append(c.faulty, k)
}

// locate adds the key to err, and its line or else that of its table.
func (c *checker) locate(k key, err error) error {
	if k.table != "" {
		err = fmt.Errorf("%s: %w", strings.TrimSuffix(k.table+"."+k.name, "."), err)
	}
	if line := cmp.Or(c.lines[k], c.lines[k.at("")], c.lines[key{table: k.table}]); line > 0 {
		err = fmt.Errorf("%s:%d: %w", c.path, line, err)
	}
	return err
}

func (c *checker) require(ok bool, k key, problem string) {
	if !ok {
		c.report(k, errors.New(problem))
	}
}

// duration reads a duration, for which "" is 0.
func (c *checker) duration(k key, value string) time.Duration {
	d, err := cronspec.ParseDuration(cmp.Or(value, "0"))
	c.report(k, err)
	return d
}

// size reads a number of bytes, for which "" is 0.
func (c *checker) size(k key, value string) int64 {
	bytes, err := humanize.ParseBytes(cmp.Or(value, "0"))
	c.require(err == nil && bytes <= math.MaxInt64, k, fmt.Sprintf(`%q is not a size; write one such as "512MiB" or "8GB"`, value))
	return int64(bytes)
}

func (c *checker) count(k key, value int64) int64 {
	c.require(value >= 0, k, "cannot be negative")
	return value
}

// location makes a path in the file relative to the file.
func (c *checker) location(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		return filepath.Join(home, path[2:])
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	dir, _ := filepath.Abs(filepath.Dir(c.path)) // on failure "", the working directory
	return filepath.Join(dir, path)
}

func (c *checker) config(f file, own []solver.Algorithm) Config {
	config := Config{Path: c.path, Database: f.Database, Algorithms: c.algorithms(f.Algorithms, own)}
	config.Database.DataDir, config.Database.BinDir = c.location(f.Database.DataDir), c.location(f.Database.BinDir)
	config.Database.TLSCert, config.Database.TLSKey = c.location(f.Database.TLSCert), c.location(f.Database.TLSKey)
	c.checkPort(config.Database)
	c.require(f.Database.URL == "" || f.Database.Listen == "", key{"database", 0, "listen"},
		"opens the private cluster, and database.url names another server: set only one of them")

	daemon := key{table: "daemon"}
	config.Daemon = Daemon{
		Threads:   cmp.Or(int(c.count(daemon.at("threads"), int64(f.Daemon.Threads))), machine.Cores()),
		Memory:    cmp.Or(c.size(daemon.at("memory"), f.Daemon.Memory), machine.Memory()/2),
		Listen:    f.Daemon.Listen,
		LostAfter: c.duration(daemon.at("lost_after"), f.Daemon.LostAfter),
	}
	c.require(config.Daemon.LostAfter >= time.Second, daemon.at("lost_after"), "must be at least 1s")

	log := key{table: "log"}
	config.Log.JSON = strings.EqualFold(f.Log.Format, "json")
	c.require(config.Log.JSON || strings.EqualFold(f.Log.Format, "text"), log.at("format"), `must be "text" or "json"`)
	c.require(config.Log.Level.UnmarshalText([]byte(f.Log.Level)) == nil, log.at("level"), `must be "debug", "info", "warn" or "error"`)

	limits := key{table: "limits"}
	config.Limits = format.Limits{
		Vertices:          c.count(limits.at("vertices"), f.Limits.Vertices),
		Edges:             c.count(limits.at("edges"), f.Limits.Edges),
		LineBytes:         c.size(limits.at("line"), f.Limits.Line),
		DecompressedBytes: c.size(limits.at("decompressed"), f.Limits.Decompressed),
		XMLDepth:          c.count(limits.at("xml_depth"), f.Limits.XMLDepth),
		Cells:             c.count(limits.at("cells"), f.Limits.Cells),
		Graphs:            c.count(limits.at("graphs"), f.Limits.Graphs),
	}

	for i, entry := range f.Schedules {
		table := key{table: "schedule", index: i}
		s := c.schedule(table, entry)
		c.checkSchedule(table, s, config.Schedules, config.Algorithms)
		config.Schedules = append(config.Schedules, s)
	}
	config.Warnings = c.warnings
	return config
}

func (c *checker) checkPort(db Database) {
	table := key{table: "database"}
	_, err := localpg.ParsePort(db.Listen)
	c.report(table.at("listen"), err)
	c.require(db.TLSCert == "" || db.TLSKey != "", table.at("tls_cert"), "needs tls_key too")
	c.require(db.TLSKey == "" || db.TLSCert != "", table.at("tls_key"), "needs tls_cert too")
}

func (c *checker) algorithms(entries []algorithmEntry, own []solver.Algorithm) catalog.Catalog {
	algorithms := catalog.Builtin()
	for _, a := range own {
		c.checkAlgorithm(a, algorithms)
		algorithms = append(algorithms, a)
	}
	for i, entry := range entries {
		table := key{table: "algorithm", index: i}
		command := external.Command{
			Name: entry.Name, Version: entry.Version, Args: entry.Command, Params: entry.Params, Files: entry.Files, Dir: c.location("."),
		}
		for j, pattern := range command.Files {
			if strings.HasPrefix(pattern, "~/") {
				command.Files[j] = c.location(pattern)
			}
		}
		c.checkName(table, entry.Name, algorithms)
		if err := command.Check(); err != nil {
			c.report(table, err)
			continue
		}
		algorithms = append(algorithms, command.Algorithm())
	}
	return algorithms
}

// checkAlgorithm is for one from a program, which has no place in a file.
func (c *checker) checkAlgorithm(a solver.Algorithm, earlier catalog.Catalog) {
	c.checkName(key{}, a.Name, earlier)
	c.require(a.Name != "" && a.Version != "" && text.Storable(a.Name+" "+a.Version) && a.Run != nil, key{},
		fmt.Sprintf("the algorithm %q needs a Name and a Version as text, and a Run", a.Name))
}

func (c *checker) checkName(table key, name string, earlier catalog.Catalog) {
	_, err := earlier.Lookup(name)
	c.require(err != nil && name != "submitted", table.at("name"), fmt.Sprintf("the name %q is taken", name))
}
