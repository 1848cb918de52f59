package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
)

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// unescape reads the characters that a workbook spells as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // they are four hex digits
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

var (
	// literals are the parts of a number format that stand for no part of the number.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	duration = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
)

// readStyles finds those that show a number as a date or a time of day.
func (b *Book) readStyles(part string) error {
	codes := map[string]string{}
	return b.walk(part, func(e element) error {
		if e.Name.Local == "numFmt" {
			codes[e.attribute("numFmtId")] = e.attribute("formatCode")
		}
		if e.Name.Local != "cellXfs" {
			return nil
		}
		return e.inside(func(e element) error {
			if e.Name.Local == "xf" {
				b.dateStyles = append(b.dateStyles, showsDate(e.attribute("numFmtId"), codes))
			}
			return nil
		}, nil)
	})
}

func showsDate(id string, codes map[string]string) bool {
	if code, own := codes[id]; own {
		return !duration.MatchString(code) && strings.ContainsAny(literals.ReplaceAllString(code, ""), "ymdhsYMDHS")
	}
	builtIn, _ := strconv.Atoi(id)
	return builtIn >= 14 && builtIn <= 22 || builtIn >= 27 && builtIn <= 36 || builtIn >= 50 && builtIn <= 58
}

// number spells a stored number as people type it. Excel stores 17 digits, of which it
// shows 15, and a date as a count of days.
func (b *Book) number(stored, style string) string {
	value, err := strconv.ParseFloat(stored, 64)
	place, _ := strconv.Atoi(style)
	const lastDay = 2_957_000 // of the year 9999, or nearly
	switch {
	case err != nil || math.IsInf(value, 0) || math.IsNaN(value):
		return stored
	case place >= 0 && place < len(b.dateStyles) && b.dateStyles[place] && value >= 0 && value < lastDay:
		return b.date(value)
	case !strings.ContainsAny(stored, ".eE"): // a long id keeps each digit
		return stored
	case value != math.Trunc(value):
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64) // it reads what it wrote
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func (b *Book) date(days float64) string {
	first := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		first = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		first = first.AddDate(0, 0, 1)
	}
	moment := time.UnixMilli(first.UnixMilli() + int64(math.Round(days*24*60*60*1000))).UTC()
	day, clock := moment.Format(time.DateOnly), strings.TrimSuffix(moment.Format("15:04:05.999"), ":00")
	switch {
	case days < 1:
		return clock
	case clock == "00:00":
		return day
	}
	return day + " " + clock
}
