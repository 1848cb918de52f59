package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/cronspec"
	"github.com/colorbase/colorbase/internal/external"
	"github.com/colorbase/colorbase/solver/catalog"
)

// checker turns a file into a Config, and collects every problem on the way.
type checker struct {
	path     string
	lines    map[key]int
	problems []error
}

// report notes err, unless it is nil, at the line of a key or else of its table.
func (c *checker) report(k key, err error) {
	if err != nil {
		line := cmp.Or(c.lines[k], c.lines[k.at("")], c.lines[key{table: k.table}])
		c.problems = append(c.problems, fmt.Errorf("%s:%d: %s: %w", c.path, line, strings.TrimSuffix(k.table+"."+k.name, "."), err))
	}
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

func (c *checker) config(f file) Config {
	config := Config{Path: c.path, Database: f.Database, Algorithms: c.algorithms(f.Algorithms)}
	config.Database.DataDir, config.Database.BinDir = c.location(f.Database.DataDir), c.location(f.Database.BinDir)

	daemon := key{table: "daemon"}
	config.Daemon = Daemon{
		Threads:   cmp.Or(int(c.count(daemon.at("threads"), int64(f.Daemon.Threads))), runtime.GOMAXPROCS(0)),
		Memory:    cmp.Or(c.size(daemon.at("memory"), f.Daemon.Memory), int64(memory.TotalMemory()/2)),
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
	}

	named := map[string]bool{}
	for i, entry := range f.Schedules {
		table := key{table: "schedule", index: i}
		c.require(!named[entry.Name], table.at("name"), fmt.Sprintf("another schedule is named %q", entry.Name))
		named[entry.Name] = true
		config.Schedules = append(config.Schedules, c.schedule(table, entry, config.Algorithms))
	}
	return config
}

func (c *checker) algorithms(entries []algorithmEntry) catalog.Catalog {
	algorithms := catalog.Builtin()
	for i, entry := range entries {
		table := key{table: "algorithm", index: i}
		command := external.Command{Name: entry.Name, Version: entry.Version, Args: entry.Command, Dir: c.location(".")}
		_, err := algorithms.Lookup(entry.Name)
		c.require(err != nil && entry.Name != "submitted", table.at("name"), fmt.Sprintf("the name %q is taken", entry.Name))
		if err := command.Check(); err != nil {
			c.report(table, err)
			continue
		}
		algorithms = append(algorithms, command.Algorithm())
	}
	return algorithms
}
