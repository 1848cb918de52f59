package build

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/internal/base/text"
)

// orderLabels puts vertices whose ids are not plain into their final
// order: numerically if all labels are integers, else by first appearance.
func (b *Builder) orderLabels() (n int, labels []string, err error) {
	if err := b.Limits.CheckSize(int64(len(b.labels)), 0); err != nil {
		return 0, nil, err
	}
	if err := b.decodeLabels(); err != nil {
		return 0, nil, err
	}
	sides := []string{""}
	if b.TwoSided {
		sides = []string{"L", "R"}
	} else if words, numbers := b.wordsOn(""); len(words) > 0 && !b.sorted {
		return len(b.labels), b.labels, b.checkWords(words, numbers, len(b.labels)-numbers)
	}
	renumbered := make([]int32, len(b.labels))
	labels = make([]string, 0, len(b.labels))
	for _, side := range sides {
		ids := make([]sortedID, 0, len(b.labels))
		for v, label := range b.labels {
			if id, ours := strings.CutPrefix(label, side); ours {
				number, _ := scan.WholeNumber(id)
				ids = append(ids, sortedID{label: id, number: number, index: int32(v)})
			}
		}
		if err := b.sortIDs(side, ids); err != nil {
			return 0, nil, err
		}
		for i, id := range ids {
			if i == 0 || id.label != ids[i-1].label {
				labels = append(labels, side+id.label)
			}
			renumbered[id.index] = int32(len(labels) - 1)
		}
	}
	for e := range b.Edges() {
		e.U, e.V = renumbered[e.U], renumbered[e.V]
	}
	return len(labels), NilIfOneToN(labels), nil
}

type sortedID struct {
	label  string
	number string // its plain spelling, if it is an integer
	index  int32
}

// wordsOn returns the first ids of a side that are not integers, and counts
// those that are.
func (b *Builder) wordsOn(side string) (words []string, numbers int) {
	const mostCompared = 100_000
	for _, label := range b.labels {
		if id, ours := strings.CutPrefix(label, side); ours && scan.IsWhole(id) {
			numbers++
		} else if ours && len(words) < mostCompared {
			words = append(words, id)
		}
	}
	return words, numbers
}

// sortIDs sorts ids that are all integers, and respells those that are to be one vertex.
func (b *Builder) sortIDs(side string, ids []sortedID) error {
	if words, numbers := b.wordsOn(side); len(words) > 0 {
		if b.sorted {
			slices.SortFunc(ids, func(a, b sortedID) int { return cmp.Compare(a.label, b.label) })
		}
		return b.checkWords(words, numbers, len(ids)-numbers)
	}
	floats := slices.ContainsFunc(ids, func(id sortedID) bool { return strings.ContainsAny(id.label, ".eE") })
	slices.SortStableFunc(ids, func(a, b sortedID) int { return compareNumbers(a.number, b.number) })
	if b.NumericIDs == No {
		return nil
	}
	if b.NumericIDs == Auto && floats {
		b.Note(`read ids with a decimal point or an exponent as whole numbers, so that "2.0" is 2: --ids text keeps them as they are`)
	}
	for i, id := range ids {
		if b.NumericIDs == Yes || floats {
			ids[i].label = id.number
		} else if i > 0 && id.number == ids[i-1].number {
			return fmt.Errorf("the ids %s and %s could be one vertex or two: say which with --ids numbers or --ids text",
				intake.Excerpt(ids[i-1].label), intake.Excerpt(id.label))
		}
	}
	return nil
}

// compareNumbers orders integers in their plain spelling.
func compareNumbers(a, b string) int {
	order := cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
	switch negativeA, negativeB := a[0] == '-', b[0] == '-'; {
	case negativeA && negativeB:
		return -order
	case negativeA:
		return -1
	case negativeB:
		return 1
	}
	return order
}

// checkWords looks for signs of damage in the labels that are not integers. A
// few of them among many numbers are more often a footer or a typo than a name.
func (b *Builder) checkWords(words []string, numbers, others int) error {
	switch {
	case b.NumericIDs == No:
		return nil
	case b.NumericIDs == Yes:
		return b.strayID(words[0], "correct it, or leave out --ids numbers")
	case numbers >= 10*others, numbers > others && b.RefuseFewWords:
		return b.strayID(words[0], "most others are: correct or remove it, take it as a label with --ids text, or pass over a title with --header yes")
	case numbers > others:
		b.Warn("most ids are whole numbers, but not %s: read all as text, in order of appearance; --ids text confirms that", intake.Excerpt(words[0]))
	}
	if one, other, found := lookAlike(words); found {
		b.Warn("the labels %s and %s look alike, but are separate vertices; --ids text confirms that", intake.Excerpt(one), intake.Excerpt(other))
	}
	return nil
}

// lookAlike finds two ids that a reader would take for one.
func lookAlike(ids []string) (one, other string, found bool) {
	spelled := make(map[string]string, len(ids))
	for _, id := range ids {
		key, whole := scan.WholeNumber(id)
		if !whole {
			key = appearance(intake.LegacyText(id))
		}
		one, found = spelled[key]
		if found {
			return one, id, true
		}
		spelled[key] = id
	}
	return "", "", false
}

// appearance reduces a label to what a reader would notice: not its letter case,
// spacing, Unicode form, invisible characters or a full stop at its end.
func appearance(label string) string {
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(label))
	return strings.TrimRight(strings.Join(strings.Fields(visible), " "), ".")
}

func (b *Builder) strayID(id, advice string) error {
	return intake.AtLine(b.firstLines[id], fmt.Errorf("the id %s is not a whole number; %s", intake.Excerpt(id), advice))
}

// decodeLabels makes each label text that a database can hold.
func (b *Builder) decodeLabels() error {
	warned := false
	decodedLabels := slices.Clone(b.labels) // the index still needs the old ones
	for v, label := range b.labels {
		if strings.Contains(label, "\x00") {
			return fmt.Errorf("the label %s holds a NUL byte, which text cannot: the file is damaged, or needs --encoding", intake.Excerpt(label))
		}
		decoded := intake.LegacyText(label)
		if decoded == label {
			continue
		}
		if b.Has(decoded) {
			return fmt.Errorf("the label %s occurs in two encodings: save the whole file as UTF-8", intake.Excerpt(decoded))
		}
		if !warned {
			b.Warn("the file is not UTF-8: read labels such as %s as Windows-1252; name any other code page with --encoding", intake.Excerpt(decoded))
			warned = true
		}
		decodedLabels[v] = decoded
	}
	b.labelIndex = labelIndex{labels: decodedLabels}
	return nil
}

// NilIfOneToN returns nil for the labels 1 to n, and any others as they are.
func NilIfOneToN(labels []string) []string {
	for v, label := range labels {
		if label != strconv.Itoa(v+1) {
			return labels
		}
	}
	return nil
}

// CheckLabels tests what [Document] promises of its labels.
func CheckLabels(labels []string, vertices int) error {
	if labels != nil && len(labels) != vertices {
		return fmt.Errorf("%s for %s", intake.Count(len(labels), "label"), intake.Count(vertices, "vertex"))
	}
	seen := make(map[string]bool, len(labels))
	for _, label := range labels {
		if seen[label] {
			return fmt.Errorf("two vertices have the label %s", intake.Excerpt(label))
		}
		if label == "" || !text.Storable(label) {
			return fmt.Errorf("the label %s is empty or is not text", intake.Excerpt(label))
		}
		seen[label] = true
	}
	return nil
}

// RefuseListLabels looks for a label that is a list of other labels.
func (b *Builder) RefuseListLabels(advice string) error {
	const mostCompared = 100_000
	if b.NumericIDs == No {
		return nil
	}
	for _, label := range b.labels[:min(len(b.labels), mostCompared)] {
		parts := strings.FieldsFunc(strings.Trim(label, "[]{}"), func(r rune) bool {
			return r == ',' || r == ';' || r == '|' || r == '/' && scan.HasLetter(label)
		})
		if words := strings.Fields(label); scan.AreNaturals(words) {
			parts = words
		}
		known, numbers := 0, 0
		for _, part := range parts {
			part = strings.Trim(part, " '")
			if part != label && b.Has(part) {
				known++
			} else if scan.IsWhole(part) {
				numbers++
			}
		}
		// A number that is no id may be a year or the thousands, as in "Smith, 2001" and "1 000".
		numeric := numbers > 0 && !scan.HasLetter(label) && !scan.Thousands.MatchString(label)
		if len(parts) > 1 && known > 0 && (known == len(parts) || numeric && known+numbers == len(parts)) {
			return intake.AtLine(b.firstLines[label], fmt.Errorf("the id %s is a list of other ids: %s, or keep it as one label with --ids text",
				intake.Excerpt(label), advice))
		}
	}
	return nil
}
