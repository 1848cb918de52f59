package build

import (
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Reason says what the text is that a reader passes over.
type Reason string

// The reasons that readers share.
const (
	Comments Reason = "comments"
	Headings Reason = "headings"
	Title    Reason = "title"
)

// PassedOver counts the whole lines, and the cells of other lines, that have one reason.
type PassedOver struct {
	Reason       string
	Lines, Cells int64
	FirstLine    int
	Example      string
}

// account lists what has been passed over of the graph that is being read.
type account struct{ passed []PassedOver }

func (a *account) entry(why Reason, line int, example []byte) *PassedOver {
	at := slices.IndexFunc(a.passed, func(p PassedOver) bool { return p.Reason == string(why) })
	if at < 0 {
		at = len(a.passed)
		a.passed = append(a.passed, PassedOver{Reason: string(why), FirstLine: line, Example: intake.Excerpt(example)})
	}
	return &a.passed[at]
}

// close moves the account into a report. Comments and headings are too usual for a note.
func (a *account) close(r *Report) {
	for _, p := range a.passed {
		amount := intake.Count(p.Lines, "line")
		if p.Lines == 0 {
			amount = intake.Count(p.Cells, "cell")
		}
		if why := Reason(p.Reason); why != Comments && why != Headings {
			r.Note("passed over %s of %s, from line %d: %s", amount, why, p.FirstLine, p.Example)
		}
	}
	r.PassedOver = a.passed
	a.passed = nil
}

// Line is a line of a file, or a row that spans several. Its text and cells are valid until the next.
type Line struct {
	Number int
	Text   []byte
	Cells  [][]byte // once it is split

	account  *account
	splitter scan.RowSplitter
	words    [][]byte
	settled  []bool // by cell: it has been taken or passed over
	split    bool
	done     bool // all are settled
}

// EachLine is how a reader gets its lines. The reader must take or pass over all that
// is on each: anything that it leaves fails the file.
func (s *Source) EachLine(read func(*Line) error) error {
	l := &Line{account: &s.account, splitter: scan.RowSplitter{Lines: s.Lines}}
	for text, ok := s.Lines.Next(); ok; text, ok = s.Lines.Next() {
		l.Number, l.Text = s.Lines.Number, text
		l.split, l.done = false, false
		err := read(l)
		if err == nil && !l.done {
			err = l.checkSettled()
		}
		if err != nil {
			return intake.AtLine(l.Number, err)
		}
		if l.splitter.Remark != nil {
			s.entry(Comments, l.Number, l.splitter.Remark).Cells++
			l.splitter.Remark = nil
		}
	}
	return s.Lines.Err()
}

func (l *Line) checkSettled() error {
	if !l.split && scan.IsBlankRow(l.Text) {
		return nil
	} else if !l.split {
		return fmt.Errorf("%s has no place in this layout: remove the line, or make it a comment", intake.Excerpt(l.Text))
	}
	for column, cell := range l.Cells {
		if len(cell) > 0 && !l.settled[column] {
			return fmt.Errorf("%s, in column %d, has no place in this layout: remove it, or quote an id that holds the delimiter",
				intake.Excerpt(cell), column+1)
		}
	}
	return nil
}

func (l *Line) setCells(cells [][]byte) {
	l.Cells = cells
	l.split = true
	l.settled = slices.Grow(l.settled[:0], len(cells))[:len(cells)]
	clear(l.settled)
}

// Words splits the line into the words of a numeric format.
func (l *Line) Words() [][]byte {
	l.words = scan.SplitWords(l.words, l.Text)
	l.setCells(l.words)
	return l.words
}

// Split splits the line into cells, and reads on to the end of a quoted one.
func (l *Line) Split(delimiter byte) error {
	l.splitter.Delimiter = delimiter
	err := l.splitter.Split(l.Text)
	l.setCells(l.splitter.Cells)
	return err
}

// Splitter is for a layout whose lines have a grammar, and which takes each as a whole.
func (l *Line) Splitter() *scan.RowSplitter { return &l.splitter }

// Row copies the cells that Split found.
func (l *Line) Row() scan.Row { return l.splitter.Keep(l.Number) }

// Take returns a cell that the reader uses, or nil if there is no such column.
func (l *Line) Take(column int) []byte {
	if column < 0 || column >= len(l.Cells) {
		return nil
	}
	l.settled[column] = true
	return l.Cells[column]
}

// TakeAll says that the reader uses all that is left of the line.
func (l *Line) TakeAll() { l.done = true }

// Pass passes over the cells from one column up to another that have not been taken.
func (l *Line) Pass(from, to int, why Reason) {
	for column := from; column < min(to, len(l.Cells)); column++ {
		if !l.settled[column] && len(l.Take(column)) > 0 {
			l.account.entry(why, l.Number, l.Cells[column]).Cells++
		}
	}
}

// PassAll passes over the whole line.
func (l *Line) PassAll(why Reason) {
	l.done = true
	l.account.entry(why, l.Number, l.Text).Lines++
}

// PassTitle passes over a line of free text above a format's first real one, unless there have been too many.
func (l *Line) PassTitle() bool {
	l.PassAll(Title)
	return l.account.entry(Title, l.Number, l.Text).Lines <= scan.MostTitleLines
}
