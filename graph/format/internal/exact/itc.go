package exact

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var itcStart = regexp.MustCompile(`(?i)^\s*\[\s*Exams\s*:\s*(\d+)\s*\]`)

// IsITC looks for the heading of the exams.
func IsITC(s *build.Source) bool { return itcStart.Match(s.Sample.Head()) }

// ITC reads the exams of the International Timetabling Competition 2007. A line has an
// exam's duration and then its students, and the exams count from 0.
func ITC(s *build.Source) error {
	match := itcStart.FindSubmatch(s.Sample.Head())
	if match == nil {
		return intake.AtLine(1, fmt.Errorf(`expected "[Exams:N]", found %s`, intake.Excerpt(s.Sample.Lines[0])))
	}
	declared, _ := scan.Natural(match[1])
	m := build.NewMemberships(s.Options)
	var sections, exams int64
	err := s.EachLine(func(l *build.Line) error {
		switch words := l.Words(); {
		case len(words) == 0:
		case words[0][0] == '[':
			l.PassAll(build.Headings)
			sections++
		case sections > 1:
			l.PassAll("periods, rooms and further constraints")
		default:
			exams++
			return addExam(m, strconv.FormatInt(exams-1, 10), l)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if exams != declared || sections == 1 {
		return fmt.Errorf("the file declares %s and lists %d, with %s after them: it is cut short (truncated), or the count is wrong",
			intake.Count(declared, "exam"), exams, intake.Count(sections-1, "section"))
	}
	return s.Emit(m.Build(s.Ctx))
}

func addExam(m *build.Memberships, exam string, l *build.Line) error {
	numbers, ok := scan.Naturals(l.Cells)
	if !ok {
		return fmt.Errorf("expected an exam's duration and its students, found %s", intake.Excerpt(l.Text))
	}
	l.Pass(0, 1, "durations")
	l.TakeAll()
	err := m.Add("", exam)
	for i := 1; i < len(numbers) && err == nil; i++ {
		err = m.Add(strconv.FormatInt(numbers[i], 10), exam)
	}
	return err
}
