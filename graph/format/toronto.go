package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// isToronto looks for ids of one width with leading zeros, in lines whose lengths
// differ by more than an optional weight would explain.
func isToronto(s *source) bool {
	if hasEnding(s.opts.Name, ".stu") {
		return true
	}
	lines, shortest, longest := s.words(), math.MaxInt, 0
	for _, words := range lines {
		if _, ok := scan.Naturals(words); !ok || slices.ContainsFunc(words, func(word []byte) bool { return len(word) != len(lines[0][0]) }) {
			return false
		}
		shortest, longest = min(shortest, len(words)), max(longest, len(words))
	}
	return longest-shortest > 1 && len(lines[0][0]) > 2 && lines[0][0][0] == '0' && !isLists(s)
}

// readToronto reads the exams of a student from each line.
func readToronto(s *source) (*Document, error) {
	m := newMemberships(s.opts)
	if lines := s.words(); s.opts.Format == "" && len(lines) > 4 && !slices.ContainsFunc(lines, func(words [][]byte) bool { return len(words) != 2 }) {
		return nil, errors.New("every line has two ids, which may be a student and an exam: give --group 1 --item 2 for that, or --format stu if both are exams")
	}
	var words [][]byte
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		if words = scan.SplitWords(words, line); len(words) == 0 || scan.IsComment(words[0]) {
			continue
		}
		if _, ok := scan.Naturals(words); !ok {
			return nil, intake.AtLine(s.lines.Number, fmt.Errorf("expected the numbers of a student's exams, found %s: for a table with students' ids, give --group and --item", intake.Excerpt(line)))
		}
		for _, exam := range words {
			if err := m.add(strconv.Itoa(s.lines.Number), string(exam)); err != nil {
				return nil, intake.AtLine(s.lines.Number, err)
			}
		}
	}
	if err := s.lines.Err(); err != nil {
		return nil, err
	}
	return m.build(s.ctx, Toronto)
}
