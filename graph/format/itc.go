package format

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var itcStart = regexp.MustCompile(`(?i)^\s*\[\s*Exams\s*:\s*(\d+)\s*\]`)

// readITC reads the exams of the International Timetabling Competition 2007. A line has an
// exam's duration and then its students, and the exams count from 0.
func readITC(s *source) (*Document, error) {
	match := itcStart.FindSubmatch(s.head())
	if match == nil {
		return nil, intake.AtLine(1, fmt.Errorf(`expected "[Exams:N]", found %s`, intake.Excerpt(s.start.Lines[0])))
	}
	declared, _ := scan.Natural(match[1])
	m, sections, exams := newMemberships(s.opts), 0, int64(0)
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		if bytes.HasPrefix(bytes.TrimSpace(line), []byte("[")) {
			sections++
		} else if words := scan.SplitWords(nil, line); sections == 1 && len(words) > 0 {
			if err := m.addExam(strconv.FormatInt(exams, 10), words); err != nil {
				return nil, intake.AtLine(s.lines.Number, err)
			}
			exams++
		}
	}
	if err := s.lines.Err(); err != nil {
		return nil, err
	}
	if exams != declared || sections == 1 {
		return nil, fmt.Errorf("the file declares %s and lists %d, with %s after them: it is cut short (truncated), or the count is wrong",
			intake.Count(declared, "exam"), exams, intake.Count(sections-1, "section"))
	}
	m.items.note("passed over the durations, periods, rooms and further constraints")
	return m.build(s.ctx, ITC)
}

func (m *memberships) addExam(exam string, words [][]byte) error {
	numbers, ok := scan.Naturals(words)
	if !ok {
		return fmt.Errorf("expected an exam's duration and its students, found %s", intake.Excerpt(bytes.Join(words, []byte(", "))))
	}
	err := m.add("", exam)
	for i := 1; i < len(numbers) && err == nil; i++ {
		err = m.add(strconv.FormatInt(numbers[i], 10), exam)
	}
	return err
}
