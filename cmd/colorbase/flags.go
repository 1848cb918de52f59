package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/base/cronspec"
	"github.com/colorbase/colorbase/store"
)

// outputFlag adds -o to a command that prints rows.
func outputFlag(cmd *cobra.Command) *table.Format {
	format := table.Plain
	cmd.Flags().VarP(&format, "output", "o", "how to print rows")
	return &format
}

// filterFlags adds the flags that select instances.
func filterFlags(cmd *cobra.Command, filter *store.Filter) {
	cmd.Flags().StringVar(&filter.Match, "match", "", "only instances whose name matches this `glob`")
	cmd.Flags().StringArrayVar(&filter.Tags, "tag", nil, "only instances with this `tag`, or any of several")
}

// listFlag adds a flag that takes some of the choices, in order, or none.
func listFlag[T ~string](cmd *cobra.Command, name, usage string, chosen *[]T, choices []T) {
	commas := func(list []T) string { return strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ",") }
	cmd.Flags().Func(name, fmt.Sprintf("%s: a `list` from %s (default %s)", usage, commas(choices), commas(*chosen)), func(list string) error {
		*chosen = nil
		if list == "none" {
			return nil
		}
		for item := range strings.SplitSeq(list, ",") {
			*chosen = append(*chosen, T(item))
			if !slices.Contains(choices, T(item)) {
				return fmt.Errorf("choose from %s, or none", commas(choices))
			}
		}
		return nil
	})
}

// durationFlag is a duration as the config has them.
type durationFlag time.Duration

func (d *durationFlag) String() string { return time.Duration(*d).String() }
func (*durationFlag) Type() string     { return "duration" }

func (d *durationFlag) Set(value string) error {
	parsed, err := cronspec.ParseDuration(value)
	*d = durationFlag(parsed)
	return err
}

// sinceFlag is a time, given as such or by how long ago it was.
type sinceFlag time.Time

func (*sinceFlag) String() string { return "" }
func (*sinceFlag) Type() string   { return "when" }

func (s *sinceFlag) Set(value string) error {
	if ago, err := cronspec.ParseDuration(value); err == nil {
		*s = sinceFlag(time.Now().Add(-ago))
		return nil
	}
	for _, layout := range []string{time.RFC3339, time.DateTime, "2006-01-02 15:04", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if moment, err := time.ParseInLocation(layout, strings.TrimSpace(value), time.Local); err == nil {
			*s = sinceFlag(moment)
			return nil
		}
	}
	return errors.New(`write how long ago, such as 12h or 7d, or a local time, such as 2026-03-01 or "2026-03-01 18:00"`)
}

func parseRunID(arg string) (int64, error) {
	id, err := strconv.ParseInt(arg, 10, 64)
	if err != nil || id < 1 {
		return 0, misuse(`%q is not the number of a run; "colorbase runs" lists them`, arg)
	}
	return id, nil
}

func checkLimit(limit int) error {
	if limit < 0 {
		return misuse("--limit takes a count of 0 or more")
	}
	return nil
}

// numbers reads arguments, and keeps the first mistake.
type numbers struct {
	words []string
	err   error
}

func (n *numbers) whole(i int) int {
	value, err := strconv.Atoi(n.words[i])
	if err != nil && n.err == nil {
		n.err = misuse("%q is not a whole number", n.words[i])
	}
	return value
}

func (n *numbers) real(i int) float64 {
	value, err := strconv.ParseFloat(n.words[i], 64)
	if err != nil && n.err == nil {
		n.err = misuse("%q is not a number such as 0.5", n.words[i])
	}
	return value
}
