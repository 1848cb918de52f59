package solution

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/internal/base/text"
)

// palette numbers the colors of a file, which may be numbers or words.
type palette struct {
	numbers map[string]int32
	names   []string // as the file first spells each
}

// color returns the number of a color, or in a partial coloring -1 for none.
func (r *coloringReader) color(word string) (int32, error) {
	bare := strings.TrimPrefix(word, "'")
	if r.names.partial && text.CSVCell(bare) == word { // an export put the apostrophe there
		word = bare
	}
	key := plainColor(word)
	missing := isMissing(key)
	switch {
	case missing && r.names.partial:
		return -1, nil
	case scan.IsSheetError([]byte(key)):
		return 0, fmt.Errorf("%s is a spreadsheet's error, not a color: correct the cell", intake.Excerpt(key))
	case missing:
		return 0, fmt.Errorf("%s marks a vertex without a color: only a complete coloring can be recorded", intake.Excerpt(key))
	case !r.names.partial && scan.IsNumber(key) && !scan.IsWhole(key) && strings.ContainsAny(key, ".,"): // a slot may be 9.30
		return 0, errors.New("the color " + intake.Excerpt(key) + " is not a whole number: check the delimiter and the order of the columns")
	}
	p := &r.colors
	if p.numbers == nil {
		p.numbers = map[string]int32{}
	}
	color, known := p.numbers[key]
	if !known {
		color = int32(len(p.names))
		p.numbers[key] = color
		p.names = append(p.names, intake.LegacyText(word))
	}
	return color, nil
}

var clock = regexp.MustCompile(`(^| )0?(\d+:\d\d)(:00)?$`)

// plainColor gives the spellings of a number or a time of day one form.
func plainColor(word string) string {
	if plain, whole := scan.WholeNumber(word); whole {
		return plain
	} else if !strings.Contains(word, ":") {
		return word
	}
	return clock.ReplaceAllString(word, "$1$2")
}

// isMissing reports whether a cell says that a vertex has no color.
func isMissing(color string) bool {
	negative := strings.HasPrefix(color, "-") && scan.IsNumber(color)
	return negative || slices.Contains([]string{"", "na", "nan", "n/a", "#n/a", "null", "none", "tbd", "tba", "?", "-"}, strings.ToLower(color))
}

// checkWords refuses a word among colors that are whole numbers. It is more likely a slip, or a
// vertex that has none. Numbers may count on from the words, as a repair adds them.
func (p palette) checkWords() error {
	words := scan.Without(p.names, scan.IsNumber)
	countsOn := func(name string) bool {
		n, ok := scan.Natural(name)
		return ok && n > int64(len(words)) && n <= int64(len(p.names))
	}
	whole := len(scan.Where(p.names, scan.IsWhole))
	hasFractions := whole+len(words) < len(p.names)
	repaired := len(words) > 1 && len(scan.Without(p.names, countsOn)) == len(words)
	if len(words) == 0 || whole < len(words) || hasFractions || repaired {
		return nil
	}
	return fmt.Errorf("the color %+q is no number, and the others are: correct it, or write all colors as words", words[0][:min(len(words[0]), 60)])
}
