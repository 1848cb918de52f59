package page

import (
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
	"github.com/colorbase/colorbase/internal/base/text"
)

// unknown stands in for a value that there is none of.
const unknown = "–"

// formats are the templates' functions for showing values. One that takes a
// pointer shows nil as unknown.
var formats = template.FuncMap{
	"text":       text.Terminal,
	"textLines":  text.TerminalLines,
	"shellWord":  shellWord,
	"errorLines": queries.ErrorLines,
	"cause":      queries.CauseOf,
	"settings":   settings,
	"plain":      func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) },
	"json":       asJSON,
	"join":       strings.Join,
	"number":     number,
	"big":        func(n *int64) string { return known(n, humanize.Comma) },
	"count":      func(n *int) string { return known(n, number) },
	"signed":     func(n *int) string { return known(n, signed) },
	"value":      func(n *int) int { return or(n, 0) },
	"real":       func(x *queries.Real) string { return known(x, significant) },
	"seconds":    func(s *queries.Real) string { return known(s, seconds) },
	"plural":     plural,
	"duration":   func(s float64) string { return seconds(queries.Real(s)) },
	"positive":   positive,
	"percent":    percent,
	"share":      share,
	"stamp":      func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
	"moment":     moment,
	"day":        func(t time.Time) string { return t.UTC().Format(time.DateOnly) },
	"ago":        ago,
	"lineClass":  lineClass,
	"svgPoints":  svgPoints,
	"savedName":  download.File.Name,
}

func or[T any](value *T, otherwise T) T {
	if value == nil {
		return otherwise
	}
	return *value
}

func known[T any](value *T, show func(T) string) string {
	if value == nil {
		return unknown
	}
	return show(*value)
}

// positive shows a count from a report, where 0 stands for unknown.
func positive(n int) string {
	if n == 0 {
		return unknown
	}
	return number(n)
}

func number(n int) string { return humanize.Comma(int64(n)) }

func signed(n int) string {
	switch {
	case n > 0:
		return "+" + number(n)
	case n < 0:
		return "−" + number(-n)
	}
	return "0"
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return number(n) + " " + many
}

func significant(x queries.Real) string { return strconv.FormatFloat(float64(x), 'g', 5, 64) }

// seconds shows a duration to three digits, in the unit that suits it.
func seconds(s queries.Real) string {
	x := float64(s)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return unknown
	}
	unit, size := "h", 3600.0
	switch {
	case x == 0:
		return "0 s"
	case x < 0.9995e-3:
		unit, size = "µs", 1e-6
	case x < 0.9995:
		unit, size = "ms", 1e-3
	case x < 120:
		unit, size = "s", 1
	case x < 7200:
		unit, size = "min", 60
	}
	return digits(x/size, 3) + " " + unit
}

// digits rounds to some significant digits, and never writes an exponent.
func digits(x float64, significant int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', significant, 64), 64) // it reads what it wrote
	return humanize.Commaf(rounded)
}

// share returns a part of a whole as a percentage, for the length of a bar.
func share(part, whole int) float64 {
	return math.Round(1e4*float64(part)/float64(max(whole, 1))) / 100
}

func percent(fraction float64) string {
	if fraction > 0 && fraction < 0.1 {
		return digits(100*fraction, 2) + "%"
	}
	return fmt.Sprintf("%.0f%%", 100*fraction)
}

func moment(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05 UTC") }

// ago tells how long before or after now a moment lies.
func ago(t, now time.Time) string {
	span := now.Sub(t).Abs()
	var length string
	switch {
	case span < time.Second:
		return "now"
	case span < 2*time.Minute:
		length = fmt.Sprintf("%d s", span/time.Second)
	case span < 2*time.Hour:
		length = fmt.Sprintf("%d min", span/time.Minute)
	case span < 48*time.Hour:
		length = fmt.Sprintf("%d h", span/time.Hour)
	default:
		length = fmt.Sprintf("%d days", span/(24*time.Hour))
	}
	if t.After(now) {
		return "in " + length
	}
	return length + " ago"
}

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.+-]*$`)

// shellWord writes a name as the last argument of a command that is safe to paste.
func shellWord(name string) string {
	if plainWord.MatchString(name) {
		return name
	}
	return "-- '" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

func asJSON(r queries.Record) (string, error) {
	encoded, err := json.Marshal(r)
	return string(encoded), err
}

// settings returns a run's parameters that differ from the defaults, such as "k=48 tenure=9".
func settings(params json.RawMessage) string {
	var values map[string]json.RawMessage
	if json.Unmarshal(params, &values) != nil {
		return string(params)
	}
	var list []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, name+"="+string(values[name]))
	}
	return strings.Join(list, " ")
}
