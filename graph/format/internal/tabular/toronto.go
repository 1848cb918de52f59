package tabular

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// findToronto looks for ids of one width with leading zeros, in lines whose lengths
// differ by more than an optional weight would explain.
//
// As for every layout, the reading has a Read even without evidence, since --format may choose it.
func findToronto(t *sample) build.Reading {
	reading := build.Reading{What: "the exams of a student each", Read: func() error { return readToronto(t.Source) }}
	lines := t.Sample.Words()
	shortest, longest := math.MaxInt, 0
	oneWidth := t.Delimiter == 0
	for _, words := range lines {
		shortest, longest = min(shortest, len(words)), max(longest, len(words))
		oneWidth = oneWidth && scan.All(words, func(word []byte) bool { return scan.IsNatural(word) && len(word) == len(lines[0][0]) })
	}
	switch {
	case t.EndingFormat == torontoFormat && t.Delimiter == 0:
		reading.Evidence = build.Proven
	case oneWidth && longest-shortest > 1 && len(lines[0][0]) > 2 && lines[0][0][0] == '0':
		reading.Evidence = build.Likely
	}
	if t.Format == "" && len(lines) > 4 && shortest == 2 && longest == 2 {
		reading.Doubt = errors.New("every line has two ids, which may be a student and an exam: " +
			"give --group 1 --item 2 for that, or --format stu if both are exams")
	}
	return reading
}

// readToronto reads the exams of a student from each line. It must take or pass over every
// word; Words also splits at commas, semicolons and quotes. A layout whose lines hold edges would
// use [build.New], AddEdge and BuildSeen, and return [build.ErrNoGraph] if the builder is still Empty.
func readToronto(s *build.Source) error {
	m := build.NewMemberships(s.Options)
	err := s.EachLine(func(l *build.Line) error {
		words := l.Words()
		if scan.IsCommentLine(words) {
			l.PassAll(build.Comments)
			return nil
		}
		for column, exam := range words {
			if !scan.IsNatural(exam) {
				return fmt.Errorf("expected the numbers of a student's exams, found %s: for a table with students' ids, give --group and --item",
					intake.Excerpt(l.Text))
			}
			if err := m.Add(strconv.Itoa(l.Number), string(l.Take(column))); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.Emit(m.Build(s.Ctx))
}
