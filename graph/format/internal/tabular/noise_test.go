package tabular_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

var noiseTime = flag.Duration("noise", 0, "go on with further seeds of the noisy tables for so long")

// sheet is a random graph on its way into a table, as a person or a program would write it.
type sheet struct {
	*rand.Rand
	names    []string
	edges    [][2]int
	headings []string
	rows     [][]string
	merge    int  // the column whose equal cells a workbook merges, plus one
	numbered bool // the table loses the names
	cells    bool // it has empty cells or blanks within one, and so needs a delimiter
	opts     format.Options
}

func pick[T any](s *sheet, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *sheet) sometimes() bool { return s.IntN(3) == 0 }

func newSheet(seed uint64) *sheet {
	s := &sheet{Rand: rand.New(rand.NewPCG(seed, 22))}
	n, kind, order := 6+s.IntN(1+s.IntN(40)), s.IntN(6), s.Perm(60)
	for v := range n {
		word := fmt.Sprintf("%c%c%s", 'K'+order[v]%10, "aeiouy"[order[v]/10], pick(s, "ra", "nt", "mbo"))
		s.names = append(s.names, []string{
			strconv.Itoa(v), strconv.Itoa(v + 1), strconv.Itoa(100 + 7*order[v]),
			fmt.Sprint(pick(s, "CS", "ART", "BIO"), 101+v), word, word + pick(s, " Law", " II", ""),
		}[kind])
	}
	s.cells = kind == 5
	density, joined := 0.1+0.6*s.Float64(), make([]bool, n)
	for u := range n {
		for v := range u {
			if s.Float64() < density {
				s.edges, joined[u], joined[v] = append(s.edges, [2]int{v, u}), true, true
			}
		}
	}
	for u := range n {
		if v := (u + 1 + s.IntN(n-1)) % n; !joined[u] {
			s.edges, joined[v] = append(s.edges, [2]int{min(u, v), max(u, v)}), true
		}
	}
	slices.SortFunc(s.edges, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return s
}

func (s *sheet) adjacent(u, v int) bool {
	return slices.Contains(s.edges, [2]int{min(u, v), max(u, v)})
}

// addColumn puts a column before or after the others.
func (s *sheet) addColumn(first bool, heading string, cell func(row int) string) {
	add := func(row []string, cell string) []string {
		if first {
			return append([]string{cell}, row...)
		}
		return append(row, cell)
	}
	if s.headings != nil {
		s.headings = add(s.headings, heading)
	}
	for i := range s.rows {
		s.rows[i] = add(s.rows[i], cell(i))
	}
	if first && s.merge > 0 {
		s.merge++
	}
}

func (s *sheet) addExtras() {
	if s.sometimes() {
		s.addColumn(false, pick(s, "Room", "Note", "Campus"), func(int) string { return pick(s, "north", "annex", "hall") })
	}
	if s.sometimes() && s.headings != nil {
		s.addColumn(false, pick(s, "Date", "Updated"), func(int) string { return fmt.Sprintf("2026-03-%02d", 1+s.IntN(28)) })
	}
	if s.sometimes() && s.headings != nil {
		s.addColumn(true, pick(s, "No", "Index", "Row"), func(row int) string { return strconv.Itoa(row + 1) })
	}
}

func (s *sheet) asEdges() {
	s.headings = pick(s, nil, nil, []string{"Source", "Target"}, []string{"from", "to"}, []string{"Exam1", "Exam2"}, []string{"course", "clashes_with"})
	shuffled := s.sometimes()
	for _, e := range s.edges {
		if shuffled && s.IntN(2) == 0 {
			e[0], e[1] = e[1], e[0]
		}
		s.rows = append(s.rows, []string{s.names[e[0]], s.names[e[1]]})
	}
	s.merge = 1
	if shuffled {
		s.Shuffle(len(s.rows), func(i, j int) { s.rows[i], s.rows[j] = s.rows[j], s.rows[i] })
	}
	// By the documented rule, a first row "n m" above m edges is the counts.
	if s.headings == nil && s.rows[0][1] == strconv.Itoa(len(s.rows)-1) {
		s.headings = []string{"from", "to"}
	}
	if s.sometimes() {
		s.addColumn(false, pick(s, "weight", "Students"), func(int) string { return strconv.Itoa(1 + s.IntN(30)) })
	}
	s.addExtras()
}

func (s *sheet) asPairs() {
	s.headings, s.opts.DropZeros = pick(s, []string{"from", "to", "conflict"}, []string{"Exam1", "Exam2", "Clash"}), format.Yes
	marks := pick(s, [2]string{"0", "1"}, [2]string{"no", "yes"}, [2]string{"FALSE", "TRUE"}, [2]string{"0", "12"})
	for u := range s.names {
		for v := range u {
			s.rows = append(s.rows, []string{s.names[u], s.names[v], marks[count(s.adjacent(u, v))]})
		}
	}
	s.addExtras()
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func (s *sheet) asLists() {
	s.headings = pick(s, nil, nil, []string{"vertex", "neighbors"}, []string{"Exam", "Clashes"})
	later, between := s.sometimes(), pick(s, "", "", ";", ", ")
	for u, name := range s.names {
		var row []string
		for v, neighbor := range s.names {
			if s.adjacent(u, v) && (!later || v > u) {
				row = append(row, neighbor)
			}
		}
		if between != "" {
			row, s.cells = []string{strings.Join(row, between)}, true
		}
		s.rows = append(s.rows, append([]string{name}, row...))
	}
}

func (s *sheet) asMatrix() {
	named := s.IntN(3) > 0
	no, yes, diagonal, triangle := "0", pick(s, "1", "1", "many"), pick(s, "0", "0", "1", "many", "-"), false
	if named {
		no, yes, diagonal, triangle = pick(s, "0", ""), pick(s, yes, "x"), pick(s, diagonal, "", "X", "n/a"), s.sometimes()
		s.headings, s.cells = append([]string{pick(s, "", "Exam")}, s.names...), true
	}
	s.numbered = !named
	for u, name := range s.names {
		var row []string
		for v := range s.names {
			cell := []string{no, yes}[count(s.adjacent(u, v) && (!triangle || v > u))]
			if u == v {
				cell = diagonal
			}
			row = append(row, strings.Replace(cell, "many", strconv.Itoa(2+(u*v+u+v)%40), 1))
		}
		if named {
			row = append([]string{name}, row...)
		}
		s.rows = append(s.rows, row)
	}
	if named && s.sometimes() {
		s.addColumn(false, "Total", func(row int) string { return strconv.Itoa(row + 2) })
	}
	if named && s.sometimes() {
		s.addColumn(false, "Campus", func(int) string { return pick(s, "north", "annex") })
	}
}

// groups returns a student for each edge, some of whom sit a third exam, and a few with one exam.
func (s *sheet) groups() (students []string, exams [][]int) {
	prefix := pick(s, "s", "Pupil ", "900")
	for i, e := range s.edges {
		group := e[:]
		if third := s.IntN(len(s.names)); s.adjacent(e[0], third) && s.adjacent(e[1], third) {
			group = append(group, third)
		}
		students, exams = append(students, fmt.Sprint(prefix, 2*i+1)), append(exams, group)
		if s.sometimes() {
			students, exams = append(students, fmt.Sprint(prefix, 2*i+2)), append(exams, group[:1])
		}
	}
	s.opts.Group, s.opts.Item, s.cells = "Student", "Exam", true
	return students, exams
}

func (s *sheet) asEnrolments() {
	students, exams := s.groups()
	for i, student := range students {
		for _, exam := range exams[i] {
			s.rows = append(s.rows, []string{student, s.names[exam]})
		}
	}
	s.headings, s.merge = []string{"Student", "Exam"}, 1+s.IntN(2)
	slices.SortStableFunc(s.rows, func(a, b []string) int { return cmp.Compare(a[s.merge-1], b[s.merge-1]) })
	if s.sometimes() {
		s.headings, s.opts.Group, s.opts.Item = pick(s, nil, s.headings), "1", "2"
	} else {
		s.addExtras()
	}
}

func (s *sheet) asStudentRows() {
	students, exams := s.groups()
	form := pick(s, "columns", "marks", "; ", ", ", "Python")
	s.headings = []string{"Student", "Exam"}
	for i, student := range students {
		var own []string
		for _, exam := range exams[i] {
			own = append(own, s.names[exam])
		}
		switch form {
		case "columns":
			s.headings, own = []string{"Student", "Exam 1", "Exam 2", "Exam 3"}, append(own, "", "")[:3]
		case "marks":
			s.headings, s.opts.Item, own = append([]string{"Student"}, s.names...), "", make([]string, len(s.names))
			for _, exam := range exams[i] {
				own[exam] = "x"
			}
		case "Python":
			own = []string{"['" + strings.Join(own, "', '") + "']"}
		default:
			own = []string{strings.Join(own, form)}
		}
		s.rows = append(s.rows, append([]string{student}, own...))
	}
	if form != "marks" {
		s.addExtras()
	}
}

// save adds a title, empty rows and a margin, and returns the file and a text that shows it.
func (s *sheet) save(t *testing.T) (content, shown string) {
	delimiter := pick(s, ",", ",", ";", "\t", " ", " ", "workbook")
	if delimiter == " " && s.cells {
		delimiter = ","
	}
	var grid [][]string
	if s.sometimes() {
		grid = append(grid, []string{pick(s, "Clashes of the autumn term", "Examinations 2026/27 (draft 3)", "Timetable", "Faculty of Arts, spring")})
		grid = append(grid, pick(s, nil, [][]string{{}}, [][]string{{"Printed on 2026-03-01"}, {}})...)
	}
	if s.headings != nil {
		grid = append(grid, s.headings)
	}
	gaps := s.sometimes()
	for _, row := range s.rows {
		grid = append(grid, row)
		if gaps && s.IntN(8) == 0 {
			grid = append(grid, nil)
		}
	}
	width := len(slices.MaxFunc(grid, func(a, b []string) int { return len(a) - len(b) })) * count(delimiter != " " && s.IntN(2) == 0)
	between := strings.Replace(delimiter, "workbook", ",", 1)
	for _, row := range grid {
		cells := slices.Clone(row)
		for i, cell := range cells {
			if delimiter != " " && strings.Contains(cell, between) {
				cells[i] = strconv.Quote(cell)
			}
		}
		shown += strings.Join(cells, between) + strings.Repeat(between, max(0, width-max(1, len(cells)))) + "\n"
	}
	if delimiter == "workbook" {
		return s.workbook(t, grid), "in a workbook:\n" + shown
	}
	return shown, shown
}

func (s *sheet) workbook(t *testing.T, grid [][]string) string {
	book, saved := excelize.NewFile(), new(bytes.Buffer)
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	margin := count(s.sometimes() && s.opts.Group != "1")
	at := func(x, y int) string {
		name, err := excelize.CoordinatesToCellName(margin+x+1, y+1)
		must(err)
		return name
	}
	for y, row := range grid {
		for x, cell := range row {
			top := y
			for x == s.merge-1 && top > 0 && len(grid[top-1]) == len(row) && grid[top-1][x] == cell {
				top--
			}
			if top < y {
				must(book.MergeCell("Sheet1", at(x, top), at(x, y)))
			} else if cell != "" {
				must(book.SetCellDefault("Sheet1", at(x, y), cell))
			}
		}
	}
	must(book.Write(saved))
	return saved.String()
}

// isBack reports whether the documents are the sheet's graph, name for name.
func (s *sheet) isBack(docs []*format.Document) bool {
	name := func(labels []string, v int) string {
		if labels == nil {
			return strconv.Itoa(v + 1)
		}
		return labels[v]
	}
	names, doc := s.names, docs[0]
	if s.numbered {
		names = nil
	}
	want := map[[2]string]bool{}
	for _, e := range s.edges {
		want[[2]string{name(names, e[0]), name(names, e[1])}] = true
	}
	for u, v := range doc.Graph.AllEdges() {
		if a, b := name(doc.Labels, int(u)), name(doc.Labels, int(v)); !want[[2]string{a, b}] && !want[[2]string{b, a}] {
			return false
		}
	}
	return len(docs) == 1 && doc.Graph.Vertices() == len(s.names) && doc.Graph.Edges() == len(s.edges)
}

var noisyLayouts = map[string]func(*sheet){
	"edges": (*sheet).asEdges, "pairs": (*sheet).asPairs, "lists": (*sheet).asLists, "matrix": (*sheet).asMatrix,
	"enrolments": (*sheet).asEnrolments, "a row for each student": (*sheet).asStudentRows,
}

// A table that needs flags is also read without them. If it has headings, it must then be refused or
// come back all the same; pairs without headings are edges as much as they are memberships.
func TestANoisyTableComesBackOrIsRefused(t *testing.T) {
	const leastSeeds, mostRefused = 150, 0.05
	for _, name := range slices.Sorted(maps.Keys(noisyLayouts)) {
		t.Run(name, func(t *testing.T) {
			seeds, refused, wrong := 0, 0, 0
			for end := time.Now().Add(*noiseTime / time.Duration(len(noisyLayouts))); (seeds < leastSeeds || time.Now().Before(end)) && wrong < 5; seeds++ {
				s := newSheet(uint64(seeds))
				noisyLayouts[name](s)
				content, shown := s.save(t)
				for i, opts := range slices.Compact([]format.Options{s.opts, {}}) {
					docs, err := readtest.All(content, opts)
					if err != nil && i == 0 {
						refused++
						if refused <= 3 {
							t.Logf("seed %d: %.140v: %.150q", seeds, err, shown)
						}
					} else if err == nil && !s.isBack(docs) && (i == 0 || s.headings != nil) {
						wrong++
						t.Errorf("seed %d, with the options of attempt %d: %.300q came back as %.200s", seeds, i, shown, readtest.Describe(docs[0]))
					}
				}
			}
			t.Logf("refused %d of %d", refused, seeds)
			if float64(refused) > mostRefused*float64(seeds) {
				t.Errorf("more than %g%% were refused", 100*mostRefused)
			}
		})
	}
}
