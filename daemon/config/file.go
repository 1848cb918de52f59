package config

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/solver"
)

// file is config.toml as written.
type file struct {
	Database Database `toml:"database"`
	Daemon   struct {
		Threads   int    `toml:"threads"`
		Memory    string `toml:"memory"`
		Listen    string `toml:"listen"`
		LostAfter string `toml:"lost_after"`
		Hunt      bool   `toml:"hunt"`
	} `toml:"daemon"`
	Log struct {
		Format string `toml:"format"`
		Level  string `toml:"level"`
	} `toml:"log"`
	Limits struct {
		Vertices     int64  `toml:"vertices"`
		Edges        int64  `toml:"edges"`
		Line         string `toml:"line"`
		Decompressed string `toml:"decompressed"`
		XMLDepth     int64  `toml:"xml_depth"`
		Cells        int64  `toml:"cells"`
		Graphs       int64  `toml:"graphs"`
	} `toml:"limits"`
	Schedules  []scheduleEntry  `toml:"schedule"`
	Algorithms []algorithmEntry `toml:"algorithm"`
}

type scheduleEntry struct {
	Name       string              `toml:"name"`
	Cron       string              `toml:"cron"`
	Kind       string              `toml:"kind"`
	Window     string              `toml:"window"`
	Algorithm  string              `toml:"algorithm"`
	Params     solver.Params       `toml:"params"`
	Budget     string              `toml:"budget"`
	MaxBudget  string              `toml:"max_budget"`
	StaleAfter string              `toml:"stale_after"`
	Iterations int64               `toml:"iterations"`
	Threads    int                 `toml:"threads"`
	Batch      int                 `toml:"batch"`
	Match      string              `toml:"match"`
	Tags       []string            `toml:"tags"`
	Seeds      unstable.RawMessage `toml:"seeds"` // a count or a list

	Exclude     unstable.RawMessage `toml:"exclude"` // a pattern or a list
	MaxVertices int64               `toml:"max_vertices"`
	FirstLook   *bool               `toml:"first_look"`
}

type algorithmEntry struct {
	Name    string        `toml:"name"`
	Version string        `toml:"version"`
	Command []string      `toml:"command"`
	Params  solver.Params `toml:"params"`
	Files   []string      `toml:"files"`
}

// unknownKey describes a key that file lacks, with the keys that it has there,
// and reports whether it looks like a typo for one of them.
func unknownKey(path toml.Key) (message string, typo bool) {
	table := reflect.TypeFor[file]()
	var known []string
	name := ""
	for _, name = range path {
		known = nil
		var inner reflect.Type
		for field := range table.Fields() {
			known = append(known, field.Tag.Get("toml"))
			if field.Tag.Get("toml") == name {
				inner = field.Type
			}
		}
		if inner != nil && inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if inner == nil || inner.Kind() != reflect.Struct {
			break
		}
		table = inner
	}
	hint := "the keys here are " + strings.Join(known, ", ")
	if nearest := text.Nearest(name, known); len(nearest) > 0 {
		hint, typo = fmt.Sprintf("did you mean %q?", nearest[0]), true
	}
	for field := range reflect.TypeFor[Database]().Fields() {
		if len(path) == 1 && field.Tag.Get("toml") == name {
			// Many programs have a listen or a tls_cert, so those do not make a file ours.
			hint, typo = "it belongs under [database]", name != "listen" && !strings.HasPrefix(name, "tls_")
		}
	}
	if len(path) == 1 && name == "listen" {
		hint += " for SQL, or under [daemon] for the dashboard"
	}
	return fmt.Sprintf("unknown key %q; %s", strings.Join(path, "."), hint), typo
}

var wrongType = regexp.MustCompile(`^cannot (?:decode|store) (?:TOML )?(.+?) into .*?(\S+)$`)

// explain rewords a type mismatch, which the library gives in terms of Go.
func explain(bad *toml.DecodeError) string {
	message := strings.TrimPrefix(bad.Error(), "toml: ")
	match := wrongType.FindStringSubmatch(message)
	if match == nil {
		return message
	}
	wanted := "a table"
	switch goType := match[2]; {
	case goType == "string":
		wanted = `text in quotes, such as "10s"`
	case goType == "bool":
		wanted = "true or false"
	case goType == "float64":
		wanted = "a number"
	case strings.HasPrefix(goType, "int"):
		wanted = "a whole number"
	case goType == "[]string":
		wanted = `a list, such as ["a", "b"]`
	case strings.HasPrefix(goType, "[]"):
		wanted = "tables in [[double brackets]]"
	}
	return strings.TrimSpace(fmt.Sprintf("%s takes %s (found: %s)", strings.Join(bad.Key(), "."), wanted, match[1]))
}
