package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// The headings of each column, the likeliest first, as [letters] has them. A star, as in k*,
// marks the best known and makes another heading.
var (
	instanceHeadings = []string{
		"instance", "graph", "instancename", "graphname", "name", "instances", "graphs", "file", "filename", "graphfile", "dataset", "problem", "benchmark",
	}
	algorithmHeadings = []string{"algorithm", "method", "solver", "algo", "heuristic", "algorithmname"}
	colorsHeadings    = slices.Concat([]string{"colors", "colours", "mincolors", "k"}, countHeadings, bestHeadings)
	countHeadings     = []string{
		"colorsused", "coloursused", "usedcolors", "numcolors", "numcolours", "ncolors", "nbcolors", "nbcolor", "numberofcolors", "colorcount", "result",
	}
	// These may as well be over the best known.
	bestHeadings   = []string{"best", "bestk", "min"}
	sourceHeadings = []string{"source", "citation", "reference", "paper"}

	timeHeading = regexp.MustCompile(`^(?:(?:run|cpu|wall|elapsed|total|execution|exec|avg|mean)?time(?:taken)?|elapsed|duration|cpu|t)` +
		`(?:in)?(|s|secs?|seconds|ms|milliseconds|min|minutes|h|hours)$|^(?:median)?(secs?|seconds)(?:tobest)?$`)
	otherFigures = regexp.MustCompile(`^(n|m|v|e|id|nodes|vertices|edges|runs|hits|seed|lb|lowerbound)$|avg|average|mean|median|worst|max`)
	timeUnits    = map[string]time.Duration{
		"ms": time.Millisecond, "milliseconds": time.Millisecond, "s": time.Second,
		"min": time.Minute, "minutes": time.Minute, "h": time.Hour, "hours": time.Hour,
	}
)

// resultsPlan says where a table of results has what. A column that it lacks is -1.
type resultsPlan struct {
	delimiter                           byte
	heading                             scan.Row // the zero value if there is none
	names                               []string // its cells, as plain text
	width                               int
	instance, algorithm, source, params int
	hits                                int // the runs that reached the colors
	figures                             []figureColumns
	decimalPoints                       bool // some time has one, so a comma parts thousands
}

// figureColumns hold the results of one algorithm, or with "" of whichever a row names.
type figureColumns struct {
	algorithm       string
	colors, seconds int
	unit            time.Duration
}

func planResults(sample *scan.Sample, columns ResultColumns) (resultsPlan, error) {
	delimiters := slices.Insert(scan.Delimiters(), 4, '&')
	var fault error // of the first row that has some of the headings
	for _, delimiter := range delimiters {
		var p resultsPlan
		head := scan.FindHead(sample.Rows(delimiter, 300), func(row scan.Row, below []scan.Row) bool {
			p = newResultsPlan(delimiter, row, columns)
			switch {
			case p.instance >= 0 && p.figures != nil:
				return len(below) == 0 || len(row.Cells) == scan.UsualWidth(below) || !columns.byPosition()
			case fault != nil || len(row.Cells) < 2:
			case p.instance >= 0:
				fault = intake.AtLine(row.Line, missingColumn("the colors", "--colors-column", row))
			case p.figures != nil:
				fault = intake.AtLine(row.Line, missingColumn("the instances", "--instance-column", row))
			}
			return false
		}, nil)
		if head.Named {
			if columns.byPosition() && wholeFigure.MatchString(p.names[p.figures[0].colors]) {
				p.heading, p.names = scan.Row{}, nil
			}
			return p, p.check(head.Body, columns)
		}
	}
	for _, delimiter := range delimiters {
		if columns.Colors == nil && slices.ContainsFunc(sample.Rows(delimiter, 1), isBareResult) {
			return resultsPlan{
				delimiter: delimiter, width: 5, algorithm: 1, source: 4, params: -1, hits: -1,
				figures: []figureColumns{{colors: 2, seconds: 3, unit: time.Second}},
			}, nil
		}
	}
	return resultsPlan{}, cmp.Or(fault, errNoResultHeadings)
}

var errNoResultHeadings = errors.New("found no row of headings: name the columns instance, algorithm and colors, or give --instance-column and --colors-column")

// isBareResult looks for "instance, algorithm, colors", with optional seconds and source.
// Without headings, only a name in second place tells a result from a row of figures.
func isBareResult(row scan.Row) bool {
	return !row.Comment && scan.Filled(row.Cells) <= 5 && wholeFigure.MatchString(row.Cell(2)) && scan.HasLetter(row.Cell(1))
}

func missingColumn(what, flag string, row scan.Row) error {
	return fmt.Errorf("found no row of headings with a column for %s: name it with %s, among %.300q", what, flag, strings.Join(row.Cells, ", "))
}

func (c ResultColumns) byPosition() bool {
	return c.Colors != nil && scan.IsNatural(c.Instance) && scan.All(c.Colors, scan.IsNatural)
}

func newResultsPlan(delimiter byte, row scan.Row, columns ResultColumns) resultsPlan {
	p := resultsPlan{delimiter: delimiter, heading: row, width: len(row.Cells)}
	for _, cell := range row.Cells {
		p.names = append(p.names, plainCell(cell))
	}
	p.instance = p.find(columns.Instance, instanceHeadings...)
	p.algorithm = p.find(columns.Algorithm, algorithmHeadings...)
	p.source = p.find("", sourceHeadings...)
	p.params = p.find("", "params")
	p.hits = p.find("", "success", "successes", "succ", "hits", "hit", "successrate")
	for _, name := range columns.Colors {
		place := p.find(name)
		if place < 0 {
			p.figures = nil
			return p
		}
		algorithm, _ := splitHeading(p.names[place], isColorsHeading)
		p.figures = append(p.figures, figureColumns{algorithm: cmp.Or(algorithm, p.names[place]), colors: place})
	}
	if place := p.find("", colorsHeadings...); p.figures == nil && place >= 0 {
		p.figures = []figureColumns{{colors: place}}
	} else if p.figures == nil {
		p.figures = p.sideBySide()
	}
	for i := range p.figures {
		p.findSeconds(&p.figures[i], scan.Row{Cells: columns.Seconds}.Cell(i))
	}
	if len(p.figures) == 1 { // --algorithm names it
		p.figures[0].algorithm = ""
	}
	return p
}

// find returns the column that a flag names, or else the first with one of some headings.
func (p resultsPlan) find(flag string, headings ...string) int {
	if position, ok := scan.Natural(flag); ok && position > 0 && position <= int64(p.width) {
		return int(position - 1)
	} else if flag != "" {
		return slices.IndexFunc(p.names, func(name string) bool { return strings.EqualFold(name, flag) })
	}
	for _, heading := range headings {
		if place := slices.IndexFunc(p.names, func(name string) bool { return letters(name) == heading }); place >= 0 {
			return place
		}
	}
	return -1
}

func letters(heading string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) && r != '*' }), "")
}

func isColorsHeading(key string) bool {
	return slices.Contains(colorsHeadings, key) && !slices.Contains(bestHeadings, key)
}

// splitHeading parts a heading such as "tabu-colors" or "Time (tabu)" into its algorithm and the
// letters of the rest, which must be of some kind.
func splitHeading(heading string, ofKind func(key string) bool) (algorithm, key string) {
	const marks = " _-.:/()[]"
	for i, c := range heading {
		if !strings.ContainsRune(marks, c) {
			continue
		}
		if first, second := strings.Trim(heading[:i], marks), strings.Trim(heading[i:], marks); ofKind(letters(second)) {
			return first, letters(second)
		}
	}
	for i := len(heading) - 1; i > 0; i-- {
		if strings.ContainsAny(heading[i:i+1], marks) && ofKind(letters(heading[:i])) {
			return strings.Trim(heading[i:], marks), letters(heading[:i])
		}
	}
	return "", ""
}

var notAlgorithm = regexp.MustCompile(`(?i)best|known|optim|published|bound|initial|avg|average|mean|median|worst|max`)

// sideBySide finds a column for each algorithm. One alone might be anything.
func (p resultsPlan) sideBySide() (figures []figureColumns) {
	for place, name := range p.names {
		if algorithm, _ := splitHeading(name, isColorsHeading); algorithm != "" && !notAlgorithm.MatchString(algorithm) {
			figures = append(figures, figureColumns{algorithm: algorithm, colors: place})
		}
	}
	if len(figures) < 2 || p.algorithm >= 0 {
		return nil
	}
	return figures
}

func (p resultsPlan) findSeconds(f *figureColumns, flag string) {
	keyOf := func(name string) string {
		if algorithm, key := splitHeading(name, timeHeading.MatchString); f.algorithm != "" && strings.EqualFold(algorithm, f.algorithm) {
			return key
		} else if len(p.figures) == 1 {
			return letters(name)
		}
		return ""
	}
	f.seconds = p.find(flag, "seconds", "mediansecondstobest")
	if flag == "" && (f.seconds < 0 || len(p.figures) > 1) {
		f.seconds = slices.IndexFunc(p.names, func(name string) bool {
			key := keyOf(name)
			return len(key) > 1 && key != "cpu" && timeHeading.MatchString(key)
		})
	}
	f.unit = time.Second
	if f.seconds >= 0 {
		words := strings.FieldsFunc(strings.ToLower(p.names[f.seconds]), func(c rune) bool { return !unicode.IsLetter(c) })
		if match := timeHeading.FindStringSubmatch(keyOf(p.names[f.seconds])); match != nil {
			f.unit = cmp.Or(timeUnits[match[1]], f.unit)
		} else if len(words) > 0 {
			f.unit = cmp.Or(timeUnits[words[len(words)-1]], f.unit)
		}
	}
}

func (p resultsPlan) places() []int {
	places := []int{p.instance, p.algorithm, p.source, p.params}
	for _, f := range p.figures {
		places = append(places, f.colors, f.seconds)
	}
	return places
}

// check refuses a table in which another column could as well be the one that was taken.
func (p *resultsPlan) check(rows []scan.Row, columns ResultColumns) error {
	fail := func(format string, args ...any) error {
		return intake.AtLine(p.heading.Line, fmt.Errorf(format, args...))
	}
	if columns.Algorithm != "" && p.algorithm < 0 {
		return missingColumn("the algorithms", "--algorithm-column", p.heading)
	}
	hasSeconds := func(f figureColumns) bool { return f.seconds >= 0 }
	if len(columns.Seconds) > 0 && (len(columns.Seconds) != len(p.figures) || !scan.All(p.figures, hasSeconds)) {
		return missingColumn("the seconds of each column of colors", "--seconds-column", p.heading)
	}
	for i, f := range p.figures {
		if slices.ContainsFunc(p.figures[:i], func(other figureColumns) bool { return other.algorithm == f.algorithm }) || p.names == nil && i > 0 {
			return fail("the headings do not tell the algorithms apart: import one --colors-column at a time, each with its --algorithm")
		}
		p.decimalPoints = p.decimalPoints || scan.AnyIn(rows, f.seconds, func(cell string) bool { return strings.Contains(cell, ".") })
	}
	colors := p.figures[0].colors
	mayBeBestKnown := columns.Colors == nil && slices.Contains(bestHeadings, letters(scan.Row{Cells: p.names}.Cell(colors)))
	for place, name := range p.names {
		first := p.find("", letters(name))
		switch {
		case slices.Contains(p.places(), place) || first == colors && columns.Colors != nil || first == p.figures[0].seconds && columns.Seconds != nil:
		case name != "" && slices.Contains(p.places(), first):
			return fail("several columns are headed like %s: pick one by position, with --colors-column and --seconds-column", intake.Excerpt(name))
		case mayBeBestKnown && !otherFigures.MatchString(letters(name)) && alike(rows, colors, place):
			return fail("%s may be the best known, and %s the result: say which to take with --colors-column",
				intake.Excerpt(p.names[colors]), intake.Excerpt(name))
		}
	}
	return nil
}

// alike reports whether two columns have whole numbers within a factor of two, wherever both have one.
func alike(rows []scan.Row, one, other int) bool {
	compared := false
	for _, r := range rows {
		a, errA := strconv.Atoi(plainCell(r.Cell(one)))
		b, errB := strconv.Atoi(plainCell(r.Cell(other)))
		if errA == nil && errB == nil {
			compared = true
			if max(a, b) > 2*min(a, b) {
				return false
			}
		}
	}
	return compared
}

// unread says which columns are passed over, or returns "".
func (p resultsPlan) unread() string {
	var taken, unread []string
	for place, name := range p.names {
		if slices.ContainsFunc(p.figures, func(f figureColumns) bool { return f.colors == place }) {
			taken = append(taken, intake.Excerpt(name))
		} else if name != "" && !slices.Contains(p.places(), place) {
			unread = append(unread, intake.Excerpt(name))
		}
	}
	if unread == nil {
		return ""
	}
	return fmt.Sprintf("took the colors from %.200s, and passed over %.200s", strings.Join(taken, ", "), strings.Join(unread, ", "))
}
