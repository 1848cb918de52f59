package cronspec

import (
	"archive/zip"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// A pattern is a cron line, and the same as a test of a clock's face.
var patterns = map[string]func(face time.Time) bool{
	"0 0 * * *":      func(f time.Time) bool { return f.Hour() == 0 && f.Minute() == 0 },
	"30 2 * * *":     func(f time.Time) bool { return f.Hour() == 2 && f.Minute() == 30 },
	"15 1,23 * * *":  func(f time.Time) bool { return f.Hour()%22 == 1 && f.Minute() == 15 },
	"45 */3 * * *":   func(f time.Time) bool { return f.Hour()%3 == 0 && f.Minute() == 45 },
	"0 12 * * sat-7": func(f time.Time) bool { return f.Hour() == 12 && f.Minute() == 0 && f.Weekday()%6 == 0 },
}

// step divides every pattern's minutes and every zone's offset.
const step = 15 * time.Minute

// ticksByClock watches a clock: it fires at each matching face, shown or jumped over.
func ticksByClock(zone *time.Location, matches func(time.Time) bool, from, until time.Time) (ticks []time.Time) {
	face := func(at time.Time) time.Time {
		_, offset := at.In(zone).Zone()
		return at.UTC().Add(time.Duration(offset) * time.Second)
	}
	for at := from.Add(step); at.Before(until); at = at.Add(step) {
		fires := matches(face(at))
		for skipped := face(at.Add(-step)).Add(step); skipped.Before(face(at)); skipped = skipped.Add(step) {
			fires = fires || matches(skipped)
		}
		if fires {
			ticks = append(ticks, at)
		}
	}
	return ticks
}

// awkwardDays returns the days of a leap year on which a zone changes, and its last.
func awkwardDays(zone *time.Location, year int) []time.Time {
	last := time.Date(year, 12, 31, 0, 0, 0, 0, time.UTC)
	days := []time.Time{last}
	for day := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC); day.Before(last); day = day.AddDate(0, 0, 1) {
		_, before := day.In(zone).Zone()
		if _, after := day.AddDate(0, 0, 1).In(zone).Zone(); before != after {
			days = append(days, day)
		}
	}
	return days
}

func TestEveryZoneAgainstAClock(t *testing.T) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	zones, err := zip.OpenReader(filepath.Join(strings.TrimSpace(string(root)), "lib", "time", "zoneinfo.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer zones.Close()
	if len(zones.File) < 400 {
		t.Fatalf("only %d zones", len(zones.File))
	}
	for _, file := range zones.File {
		zone, err := time.LoadLocation(file.Name)
		if err != nil {
			t.Fatal(err)
		}
		// Some systems list transitions up to 2037, and others leave them to a rule.
		for _, day := range append(awkwardDays(zone, 2028), awkwardDays(zone, 2040)...) {
			from, until := day.AddDate(0, 0, -2), day.AddDate(0, 0, 3)
			for line, matches := range patterns {
				times, err := Parse("CRON_TZ=" + file.Name + " " + line)
				if err != nil {
					t.Fatal(err)
				}
				var got []time.Time
				for at := times.Next(from); at.Before(until); at = times.Next(at) {
					got = append(got, at)
				}
				if want := ticksByClock(zone, matches, from, until); !slices.EqualFunc(got, want, time.Time.Equal) {
					t.Fatalf("%q in %s:\n got %v\nwant %v", line, file.Name, got, want)
				}
			}
		}
	}
}
