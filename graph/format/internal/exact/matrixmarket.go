package exact

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// isBanner accepts Network Repository's single % as well as the standard's two.
func isBanner(line []byte) bool {
	const word = "MatrixMarket"
	rest := bytes.TrimLeft(line, "% \t\"")
	return scan.IsComment(bytes.TrimLeft(line, `"`)) && len(rest) >= len(word) && scan.Is(rest[:len(word)], word)
}

// IsMatrixMarket looks for the banner.
func IsMatrixMarket(s *build.Source) bool {
	return slices.ContainsFunc(s.Sample.Lines[:min(len(s.Sample.Lines), 50)], isBanner)
}

// matrixReader reads a Matrix Market matrix as the graph of its entries.
type matrixReader struct {
	*build.EdgeBuilder
	dense, pattern   bool
	triangle, skew   bool // only the lower triangle is stored; if skew, without the diagonal
	rows, columns    int64
	declared, found  int64 // entries
	sizeLine         int
	bannered, sized  bool     // the banner and the size line have been read
	commented        [][]byte // a size line that was made a comment
	row, column      int64    // of a dense matrix's next value
	valued, zeros    int64    // the entries that have a value, and those whose value is zero
	secondSideOffset int64    // what a column's number is raised by, in a bipartite graph
	labels           labelComments
	// members, if set, takes the rows as groups, or with byColumn the columns.
	members  *build.Memberships
	byColumn bool
}

// MatrixMarket reads an adjacency matrix, or under --group or --item one of memberships.
func MatrixMarket(s *build.Source) error {
	if s.Group != "" || s.Item != "" {
		return s.Emit(readMatrixGroups(s))
	}
	r := &matrixReader{EdgeBuilder: build.NewEdgeBuilder(s.Options)}
	if err := r.readEntries(s); err != nil {
		return err
	}
	return s.Emit(r.finish())
}

// readMatrixGroups joins the columns that share a row, or the rows that share a column.
func readMatrixGroups(s *build.Source) (*build.Document, error) {
	side := func(name string, ways ...string) bool {
		return name == "" || slices.Contains(ways, strings.TrimSuffix(strings.ToLower(name), "s"))
	}
	rows, columns := []string{"1", "row"}, []string{"2", "column", "col"}
	m := build.NewMemberships(s.Options)
	r := &matrixReader{EdgeBuilder: m.Items.EdgeBuilder, members: m, byColumn: side(s.Group, columns...) && side(s.Item, rows...)}
	if !r.byColumn && (!side(s.Group, rows...) || !side(s.Item, columns...)) {
		return nil, errors.New("a matrix has only rows and columns: give --group rows or --group columns")
	}
	err := r.readEntries(s)
	items := r.columns
	if r.byColumn {
		items = r.rows
	}
	for item := int64(1); item <= items && err == nil; item++ {
		err = m.Add("", r.id(item))
	}
	if err != nil {
		return nil, err
	}
	return m.Build(s.Ctx)
}

// id returns a row or column as the file numbers it.
func (r *matrixReader) id(number int64) string {
	if r.ZeroBased == build.Yes {
		number--
	}
	return strconv.FormatInt(number, 10)
}

func (r *matrixReader) addMembership(row, column int64) error {
	if r.byColumn {
		row, column = column, row
	}
	if err := r.members.Add(r.id(row), r.id(column)); err != nil || !r.triangle {
		return err
	}
	return r.members.Add(r.id(column), r.id(row))
}

func (r *matrixReader) readEntries(s *build.Source) error {
	err := s.EachLine(func(l *build.Line) error {
		if i, j, rest, plain := scan.PlainPair(l.Text, ' '); plain && len(rest) == 0 && r.sized && !r.dense && r.valued == 0 {
			l.TakeAll()
			return r.addEntry(int64(i), int64(j), true)
		}
		switch words := l.Words(); {
		case len(words) == 0:
		case !r.sized:
			return r.readHeader(l, words)
		case scan.IsComment(words[0]):
			l.PassAll(build.Comments)
		default:
			return r.readEntry(l, words)
		}
		return nil
	})
	if err == nil && !r.sized {
		return errors.New(`the file ends before its size line, "ROWS COLUMNS ENTRIES": fetch it again`)
	}
	return cmp.Or(err, r.checkCounts())
}

func (r *matrixReader) readHeader(l *build.Line, words [][]byte) error {
	switch {
	case !r.bannered && isBanner(l.Text):
		l.TakeAll()
		says := func(want string) bool {
			return slices.ContainsFunc(words, func(word []byte) bool { return scan.Is(word, want) })
		}
		if says("vector") {
			return errors.New("this is a vector, not an adjacency matrix")
		}
		r.bannered = true
		r.dense, r.pattern, r.skew = says("array"), says("pattern"), says("skew-symmetric")
		r.triangle = r.skew || says("symmetric") || says("hermitian")
	case scan.IsComment(words[0]):
		r.labels.take(l)
		sizes := scan.SplitWords(nil, bytes.Clone(bytes.TrimLeft(l.Text, "%# ")))
		if len(sizes) == 3 && !scan.HasText(sizes) && bytes.Equal(sizes[0], sizes[1]) {
			r.commented = sizes
			r.sizeLine = l.Number
		}
	case r.commented != nil && !r.dense && (len(words) != 3 || !bytes.Equal(words[0], words[1]) && r.Bipartite != build.Yes):
		r.Note("took the comment on line %d as the size line", r.sizeLine)
		if err := r.readSize(l.Text, r.commented); err != nil {
			return intake.AtLine(r.sizeLine, err)
		}
		return r.readEntry(l, words)
	case r.bannered || !scan.HasText(words) || !l.PassTitle():
		l.TakeAll()
		r.sizeLine = l.Number
		return r.readSize(l.Text, words)
	}
	return nil
}

func (r *matrixReader) readSize(line []byte, words [][]byte) error {
	sizes, ok := scan.Naturals(words)
	switch {
	case r.dense && (!ok || len(sizes) != 2):
		return fmt.Errorf(`expected the size line "ROWS COLUMNS", found %s`, intake.Excerpt(line))
	case !r.dense && (!ok || len(sizes) != 3):
		return fmt.Errorf(`expected the size line "ROWS COLUMNS ENTRIES", found %s: restore it, or read the entries alone with --format edgelist`,
			intake.Excerpt(line))
	}
	r.rows, r.columns = sizes[0], sizes[1]
	r.sized = true
	switch {
	case r.members != nil && (r.rows == r.columns || !r.triangle):
		if err := r.Limits.CheckSize(r.rows, 0); err != nil {
			return err
		}
	case r.rows != r.columns && (r.Bipartite != build.Yes || r.triangle):
		return fmt.Errorf("the matrix is rectangular, %d by %d, and an adjacency matrix is square: "+
			"--group columns joins the rows that share a column, --group rows the columns that share a row, and --bipartite yes joins rows to columns",
			r.rows, r.columns)
	case r.Bipartite == build.Yes && r.triangle:
		return errors.New("a symmetric matrix has one set of vertices: leave out --bipartite")
	case r.Bipartite == build.Yes:
		r.secondSideOffset = r.rows
	}
	if err := r.Limits.CheckSize(r.secondSideOffset+r.columns, 0); err != nil {
		return err
	}
	r.row, r.column = 1, 1
	switch {
	case !r.dense:
		r.declared = sizes[2]
		return r.Limits.CheckSize(0, r.declared)
	case r.skew:
		r.declared = r.rows * (r.rows - 1) / 2
		r.row = 2
	case r.triangle:
		r.declared = r.rows * (r.rows + 1) / 2
	default:
		r.declared = r.rows * r.columns
	}
	return nil
}

func (r *matrixReader) readEntry(l *build.Line, words [][]byte) error {
	line := l.Text
	l.TakeAll()
	if r.dense {
		return r.readDenseValue(line, words)
	}
	if len(words) >= 2 {
		i, okI := scan.Natural(words[0])
		j, okJ := scan.Natural(words[1])
		zero, okValue := readValue(words[2:])
		if okI && okJ && okValue && (len(words) > 2 || r.valued == 0 || r.pattern) {
			if len(words) > 2 {
				r.valued++
			}
			if zero && (i != j || r.members != nil) {
				r.zeros++
			}
			return r.addEntry(i, j, !zero || r.DropZeros != build.Yes)
		}
	}
	return fmt.Errorf(`expected an entry "ROW COLUMN [VALUE]" like those above it, found %s: correct the line, or fetch the file again if it ends here`,
		intake.Excerpt(line))
}

// readDenseValue takes the next value of a matrix that is stored column by column.
func (r *matrixReader) readDenseValue(line []byte, words [][]byte) error {
	zero, ok := readValue(words)
	if !ok {
		return fmt.Errorf("expected one value of the array, found %s", intake.Excerpt(line))
	}
	if !zero {
		r.valued++
	}
	err := r.addEntry(r.row, r.column, !zero)
	r.row++
	if r.row > r.rows {
		r.column++
		r.row = 1
		if r.triangle {
			r.row = r.column
		}
		if r.skew {
			r.row++
		}
	}
	return err
}

// readValue checks the words of a real or complex value, and tells if it is zero.
func readValue(words [][]byte) (zero, ok bool) {
	const mostWords = 4 // a complex number, split again at decimal commas
	zero = len(words) > 0
	for _, word := range words {
		if !scan.IsNumber(word) {
			word = bytes.TrimLeft(word, "+-")
			if !scan.Is(word, "nan") && !scan.Is(word, "inf") && !scan.Is(word, "infinity") {
				return false, false
			}
		}
		zero = zero && scan.IsNumber(word) && scan.IsZero(word)
	}
	return zero, len(words) <= mostWords
}

func (r *matrixReader) addEntry(i, j int64, isEdge bool) error {
	r.found++
	if r.dense && r.found > r.declared {
		return fmt.Errorf("more than the %s that line %d implies: correct the size line", intake.Count(r.declared, "value"), r.sizeLine)
	}
	if r.ZeroBased == build.Yes && !r.dense {
		i, j = i+1, j+1
	}
	switch {
	case i == 0 || j == 0:
		return errors.New("index 0: Matrix Market counts from 1; if this file counts from 0, give --base 0")
	case i > r.rows || j > r.columns:
		return fmt.Errorf("the entry is outside the %d by %d matrix that line %d declares: correct one or the other", r.rows, r.columns, r.sizeLine)
	case !isEdge:
		return nil
	case r.members != nil:
		return r.addMembership(i, j)
	}
	return r.Add(int32(i-1), int32(r.secondSideOffset+j-1))
}

func (r *matrixReader) checkCounts() error {
	switch {
	case r.found < r.declared:
		return intake.AtLine(r.sizeLine, build.CutShort(intake.Count(r.declared, "entry"), r.found))
	case r.found > r.declared:
		r.Warn("line %d declares %s, but %d are listed: all were read", r.sizeLine, intake.Count(r.declared, "entry"), r.found)
	}
	switch {
	case r.zeros > 0 && r.DropZeros == build.Auto:
		r.Note("kept %s stored with the value zero as edges: --zeros drop leaves them out", intake.Count(r.zeros, "entry"))
	case r.zeros > 0 && r.DropZeros == build.Yes:
		r.Note("left out %s stored with the value zero", intake.Count(r.zeros, "entry"))
	}
	r.Weights = r.valued
	return nil
}

func (r *matrixReader) finish() (*build.Document, error) {
	var labels []string
	first := int64(1)
	if r.ZeroBased == build.Yes {
		first = 0
	}
	switch {
	case r.Bipartite == build.Yes:
		labels = append(build.NumberLabels("L", first, r.rows), build.NumberLabels("R", first, r.columns)...)
	case first == 0:
		labels = build.NumberLabels("", 0, r.rows)
	}
	if !r.triangle && r.Bipartite != build.Yes {
		r.Directed = r.Listings()
	}
	doc, err := r.Build(int(r.secondSideOffset+r.columns), labels)
	if err == nil {
		r.labels.applyTo(doc)
	}
	return doc, err
}
