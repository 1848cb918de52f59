// Package cronspec reads cron lines and durations as people write them, and
// refuses the ones that robfig/cron would misread or never fire.
package cronspec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // for CRON_TZ on machines without a zone database

	"github.com/robfig/cron/v3"
)

// Parse reads five crontab fields or a descriptor such as @daily or @every 90s,
// either of them after an optional CRON_TZ=Zone.
func Parse(line string) (cron.Schedule, error) {
	fields := strings.Fields(line)
	zone := ""
	if len(fields) > 0 && (strings.HasPrefix(fields[0], "TZ=") || strings.HasPrefix(fields[0], "CRON_TZ=")) {
		zone = fields[0] + " "
		fields = fields[1:]
	}
	switch {
	case len(fields) == 0:
		return nil, errors.New(`no times are given; write five fields such as "*/5 * * * *", or "@every 5m"`)
	case fields[0] == "@every":
		return parseEvery(strings.Join(fields[1:], ""))
	case len(fields) == 5:
		fields[4] = sundayAsZero(fields[4])
	}
	parsed, err := cron.ParseStandard(zone + strings.Join(fields, " "))
	if err != nil {
		return nil, err
	}
	spec, ok := parsed.(*cron.SpecSchedule)
	if !ok || (springForward{spec}).Next(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return nil, errors.New("it can never fire: no such date exists")
	}
	return springForward{spec}, nil
}

// Caveat says how Vixie cron would read a line otherwise, or returns "". It takes a day
// field that starts with * for unrestricted, and so needs both day fields to match.
func Caveat(line string) string {
	fields := strings.Fields(line)
	if _, err := Parse(line); err != nil || len(fields) < 5 || slices.Contains(fields, "@every") {
		return ""
	}
	days := []string{fields[len(fields)-3], fields[len(fields)-1]}
	if slices.ContainsFunc(days, anyDay.MatchString) || days[0][0] != '*' && days[1][0] != '*' {
		return ""
	}
	return "fires when either the day of the month or the weekday matches; with a step such as this, Vixie cron needs both to"
}

var anyDay = regexp.MustCompile(`(^|,)[*?](/0*1)?(,|$)`)

func parseEvery(interval string) (cron.Schedule, error) {
	every, err := ParseDuration(interval)
	if err != nil {
		return nil, err
	}
	if every < time.Second || every%time.Second != 0 {
		return nil, errors.New("@every takes a whole number of seconds, at least 1s")
	}
	return cron.Every(every), nil
}

var (
	weekdays    = strings.NewReplacer("-sun", "-7", "sun", "0", "mon", "1", "tue", "2", "wed", "3", "thu", "4", "fri", "5", "sat", "6")
	endsOnSeven = regexp.MustCompile(`^(?:([0-7])-)?7(?:/([1-7]))?$`)
)

// sundayAsZero spells out the parts of a weekday field that call Sunday 7, or
// run up to it.
func sundayAsZero(field string) string {
	var parts []string
	for part := range strings.SplitSeq(field, ",") {
		match := endsOnSeven.FindStringSubmatch(weekdays.Replace(strings.ToLower(part)))
		if match == nil || strings.EqualFold(part, "sun-sun") {
			parts = append(parts, part)
			continue
		}
		first, err := strconv.Atoi(match[1])
		if err != nil {
			first = 7
		}
		step, _ := strconv.Atoi(match[2])
		for day := first; day <= 7; day += max(step, 1) {
			parts = append(parts, strconv.Itoa(day%7))
		}
	}
	return strings.Join(parts, ",")
}

// springForward also fires for a time that daylight saving skips, as the clock
// jumps over it. A time that comes twice in autumn fires twice, which is
// harmless: the second tick finds nothing stale.
type springForward struct{ spec *cron.SpecSchedule }

// Next asks robfig/cron only about clocks that never change, one stretch of a
// zone at a time. Across a change, it skips ticks in some zones.
func (s springForward) Next(after time.Time) time.Time {
	fixed := *s.spec
	for at, from := after.In(s.spec.Location), after; ; {
		_, offset := at.Zone()
		fixed.Location = time.FixedZone("", offset)
		next := fixed.Next(from)
		_, change := at.ZoneBounds()
		if !change.IsZero() && !change.After(at) {
			change = at.Truncate(time.Hour).Add(time.Hour) // ZoneBounds ends some leap years a day early
		}
		if change.IsZero() || next.Before(change) {
			return next.In(after.Location())
		}
		if _, newOffset := change.Zone(); next.Sub(change) < time.Duration(newOffset-offset)*time.Second {
			return change.In(after.Location())
		}
		at, from = change, change.Add(-time.Second)
	}
}

var leadingDays = regexp.MustCompile(`^(\d{1,5}(?:\.\d+)?)d`)

// ParseDuration is [time.ParseDuration] with days, as in "7d" or "1d12h", and
// without negative values.
func ParseDuration(text string) (time.Duration, error) {
	hours := leadingDays.ReplaceAllStringFunc(strings.ToLower(strings.TrimSpace(text)), func(days string) string {
		count, _ := strconv.ParseFloat(strings.TrimSuffix(days, "d"), 64)
		return strconv.FormatFloat(24*count, 'f', -1, 64) + "h"
	})
	duration, err := time.ParseDuration(hours)
	if err != nil || duration < 0 {
		return 0, fmt.Errorf(`%q is not a duration; write one such as "500ms", "10s", "24h" or "7d"`, text)
	}
	return duration, nil
}

// NextTick returns the tick that a daemon has planned, if that is still to come, and otherwise
// when the cron line fires next. It is the zero time for a line that this binary cannot read.
func NextTick(line string, planned *time.Time) time.Time {
	if planned != nil && planned.After(time.Now()) {
		return *planned
	}
	times, err := Parse(line)
	if err != nil {
		return time.Time{}
	}
	return times.Next(time.Now())
}
