package config

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/base/text/glob"
	"github.com/colorbase/colorbase/solver/catalog"
)

// MaxThreads and maxSeeds are far above real use; they catch typos.
const (
	MaxThreads = 4096
	maxSeeds   = 10_000
)

func (c *checker) schedule(table key, entry scheduleEntry) Schedule {
	kind := strings.ToLower(cmp.Or(entry.Kind, "improve"))
	if kind == "hunt" {
		c.require(entry.StaleAfter == "", table.at("stale_after"), "a hunt works on every open instance, stale or not")
		entry.Algorithm = cmp.Or(entry.Algorithm, "auto")
		entry.Budget = cmp.Or(entry.Budget, "30s")
	}
	s := Schedule{
		Hunt: kind == "hunt", Window: c.duration(table.at("window"), entry.Window),
		Name: entry.Name, Cron: entry.Cron, Benchmark: kind == "benchmark",
		Algorithm: entry.Algorithm, Params: entry.Params,
		Budget:     c.duration(table.at("budget"), entry.Budget),
		MaxBudget:  c.duration(table.at("max_budget"), entry.MaxBudget),
		StaleAfter: c.duration(table.at("stale_after"), cmp.Or(entry.StaleAfter, "24h")),
		Iterations: entry.Iterations,
		Threads:    cmp.Or(entry.Threads, 1),
		Batch:      entry.Batch,
		Match:      entry.Match, Tags: entry.Tags, MaxVertices: entry.MaxVertices,
		Exclude:     c.patterns(table.at("exclude"), string(entry.Exclude)),
		NoFirstLook: entry.FirstLook != nil && !*entry.FirstLook,
	}
	if caveat := cronspec.Caveat(s.Cron); caveat != "" {
		c.warnings = append(c.warnings, c.locate(table.at("cron"), fmt.Errorf("%q %s", s.Cron, caveat)).Error())
	}
	c.require(s.Kind() == kind, table.at("kind"), `must be "improve", "benchmark" or "hunt"`)
	if s.Benchmark || entry.Seeds != nil {
		var err error
		s.Seeds, err = seedsOf(cmp.Or(string(entry.Seeds), "1"))
		c.report(table.at("seeds"), err)
	}
	return s
}

func (c *checker) checkSchedule(table key, s Schedule, earlier []Schedule, algorithms catalog.Catalog) {
	c.require(strings.TrimSpace(s.Name) != "" && len(s.Name) <= 255 && text.Storable(s.Name), table.at("name"), "a schedule needs a name of up to 255 bytes")
	c.require(!slices.ContainsFunc(earlier, func(other Schedule) bool { return other.Name == s.Name }),
		table.at("name"), fmt.Sprintf("another schedule is named %q", s.Name))
	c.require(s.Threads >= 0 && s.Threads <= MaxThreads, table.at("threads"), fmt.Sprintf("must be from 1 to %d", MaxThreads))
	c.require(text.Storable(strings.Join(s.Tags, " ")), table.at("tags"), "cannot hold a NUL")
	c.count(table.at("iterations"), s.Iterations)
	c.count(table.at("batch"), int64(s.Batch))
	c.count(table.at("budget"), int64(s.Budget))
	c.count(table.at("stale_after"), int64(s.StaleAfter))
	if s.Hunt {
		c.checkHunt(table, s)
	} else {
		c.require(s.Window == 0, table.at("window"), `only a hunt has a window; add kind = "hunt"`)
	}
	if _, err := cronspec.Parse(s.Cron); err != nil && (s.Cron != "" || !s.Hunt) {
		c.report(table.at("cron"), fmt.Errorf("%q: %w", s.Cron, err))
	}
	_, err := glob.Regex(s.Match)
	c.report(table.at("match"), err)
	for _, pattern := range s.Exclude {
		_, err := glob.Regex(pattern)
		c.report(table.at("exclude"), err)
		c.require(pattern != "", table.at("exclude"), "a pattern cannot be empty")
	}
	c.count(table.at("max_vertices"), s.MaxVertices)

	algorithm, err := algorithms.Lookup(s.Algorithm)
	c.report(table.at("algorithm"), err)
	if err == nil {
		c.report(table.at("params"), algorithm.CheckParams(s.Params))
	}
	c.require(s.Budget > 0 || s.Iterations > 0 && !algorithm.External, table.at("budget"),
		"a schedule needs a budget above 0, or iterations for a built-in algorithm")
	c.require(s.MaxBudget == 0 || s.MaxBudget >= s.Budget, table.at("max_budget"), "cannot be less than budget")
	if s.Benchmark {
		c.require(s.MaxBudget == 0, table.at("max_budget"), "a benchmark keeps one budget, so that its runs compare")
		seeds := slices.Compact(slices.Sorted(slices.Values(s.Seeds)))
		c.require(len(seeds) == len(s.Seeds) && len(seeds) > 0 && seeds[0] >= 0, table.at("seeds"), "a benchmark needs distinct seeds that are 0 or more")
	} else {
		c.require(len(s.Seeds) == 0, table.at("seeds"), `only a benchmark has fixed seeds; add kind = "benchmark"`)
	}
}

func (c *checker) checkHunt(table key, s Schedule) {
	c.require(!s.Benchmark, table.at("kind"), "a hunt cannot be a benchmark")
	c.require(s.Cron == "" || s.Window > 0, table.at("window"), `a hunt with a cron needs the time to go on for after each tick, such as "8h"`)
	c.require(s.Cron != "" || s.Window == 0, table.at("cron"), `a hunt with a window needs the times at which that opens, such as "0 22 * * *"`)
	c.require(!strings.Contains(strings.ToLower(s.Cron), "@every"), table.at("cron"),
		`a window opens at a time of day, such as "0 22 * * *", and not at an interval`)
	c.require(s.Batch == 0, table.at("batch"), "a hunt takes as many instances as there are idle threads")
	c.require(s.Budget > 0, table.at("budget"), "a hunt's turns need a budget above 0")
}

// patterns reads a TOML string or list of strings, for which "" is none.
func (c *checker) patterns(k key, value string) []string {
	var list struct{ Patterns []string }
	if !strings.HasPrefix(value, "[") {
		value = "[" + value + "]"
	}
	c.require(toml.Unmarshal([]byte("patterns = "+value), &list) == nil, k, `takes a pattern in quotes, or a list such as ["C2000*", "wap*"]`)
	if len(list.Patterns) == 0 || value == `[""]` {
		return nil
	}
	return list.Patterns
}

// seedsOf reads a TOML count or list.
func seedsOf(value string) ([]int64, error) {
	var list struct{ Seeds []int64 }
	if toml.Unmarshal([]byte("seeds = "+value), &list) != nil || len(list.Seeds) == 0 {
		return ParseSeeds(value)
	}
	var spelled strings.Builder
	for _, seed := range list.Seeds {
		fmt.Fprintf(&spelled, "%d,", seed)
	}
	return ParseSeeds(spelled.String())
}

// ParseSeeds reads a count such as "5", which means seeds 1 to 5, or a list
// with commas or ranges, such as "7," or "1-3,10".
func ParseSeeds(value string) ([]int64, error) {
	bad := fmt.Errorf("%s is not a count or a list of up to %d seeds that are 0 or more", value, maxSeeds)
	list := strings.TrimSpace(value)
	if !strings.ContainsAny(list, ",-") {
		list = "1-" + list
	}
	var seeds []int64
	for part := range strings.SplitSeq(strings.TrimSuffix(list, ","), ",") {
		from, to, isRange := strings.Cut(strings.TrimSpace(part), "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.ParseInt(from, 10, 64)
		last, lastErr := strconv.ParseInt(to, 10, 64)
		if firstErr != nil || lastErr != nil || last < first || last-first >= maxSeeds-int64(len(seeds)) {
			return nil, bad
		}
		for offset := range last - first + 1 {
			seeds = append(seeds, first+offset)
		}
	}
	slices.Sort(seeds)
	return slices.Compact(seeds), nil
}
