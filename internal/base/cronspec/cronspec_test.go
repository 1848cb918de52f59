package cronspec

import (
	"strings"
	"testing"
	"time"
)

func TestNextTick(t *testing.T) {
	for _, c := range []struct{ line, after, want string }{
		{"TZ=UTC */5 * * * *", "2026-01-01T00:01:00Z", "2026-01-01T00:05:00Z"},
		{"@every 1d", "2026-01-01T00:01:00Z", "2026-01-02T00:01:00Z"},
		{"TZ=UTC 0 0 * * 7", "2026-01-01T00:00:00Z", "2026-01-04T00:00:00Z"},
		{"TZ=UTC 0 0 * * 6-7", "2026-01-03T01:00:00Z", "2026-01-04T00:00:00Z"},
		{"TZ=UTC 0 0 * * 1-7/3", "2026-01-02T01:00:00Z", "2026-01-04T00:00:00Z"},
		{"TZ=UTC 0 0 29 2 *", "2026-01-01T00:00:00Z", "2028-02-29T00:00:00Z"},
		{"TZ=UTC 0 0 * * mon-7", "2026-01-03T01:00:00Z", "2026-01-04T00:00:00Z"},
		{"TZ=UTC 0 0 * * Fri-Sun", "2026-01-03T01:00:00Z", "2026-01-04T00:00:00Z"},
		{"TZ=UTC 0 0 * * sun-tue", "2026-01-06T01:00:00Z", "2026-01-11T00:00:00Z"},
		{"CRON_TZ=Europe/Berlin 0 2 1 1 *", "2028-12-30T12:00:00Z", "2029-01-01T01:00:00Z"},
		// Berlin has no 02:30 on 29 March, so that tick comes as the clocks jump.
		{"CRON_TZ=Europe/Berlin 30 2 * * *", "2026-03-28T12:00:00Z", "2026-03-29T01:00:00Z"},
		{"CRON_TZ=Europe/Berlin 30 2 * * *", "2026-03-29T01:00:00Z", "2026-03-30T00:30:00Z"},
		{"CRON_TZ=Europe/Berlin 30 3 * * *", "2026-03-28T12:00:00Z", "2026-03-29T01:30:00Z"},
		{"CRON_TZ=Europe/Berlin 0 12 * * *", "2026-10-24T12:00:00Z", "2026-10-25T11:00:00Z"},
	} {
		times, err := Parse(c.line)
		if err != nil {
			t.Fatalf("%q: %v", c.line, err)
		}
		after, _ := time.Parse(time.RFC3339, c.after)
		if got := times.Next(after).UTC().Format(time.RFC3339); got != c.want {
			t.Errorf("%q after %s: got %s, want %s", c.line, c.after, got, c.want)
		}
	}
}

func TestBadLinesNameTheirCause(t *testing.T) {
	for line, cause := range map[string]string{
		"": "no times", "TZ=UTC": "no times", "CRON_TZ=UTC": "no times", "TZ=Mars/Base * * * * *": "location",
		"0 0 30 2 *": "never fire", "* * * *": "5 fields", "0 0 * * 8": "maximum", "@sometimes": "descriptor",
		"@every 0s": "at least 1s", "@every 100ms": "at least 1s", "@every 1500ms": "whole number", "@every -5m": "not a duration",
	} {
		if _, err := Parse(line); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", line, err, cause)
		}
	}
}

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{"7d": 168 * time.Hour, "1.5d30m": 36*time.Hour + 30*time.Minute, "10S": 10 * time.Second, "0": 0} {
		if got, err := ParseDuration(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestCaveat(t *testing.T) {
	for line, want := range map[string]bool{
		"0 0 1-7 * */7": true, "TZ=UTC 0 0 */2 * mon": true, "0 0 */2 * */3": true,
		"0 0 1-7 * 0": false, "0 0 */2 * *": false, "0 0 * * */2": false, "0 0 1 * */1": false, "@daily": false, "0 0 1-7 * */x": false,
	} {
		if got := Caveat(line); (got != "") != want {
			t.Errorf("%s: %q", line, got)
		}
	}
}
