package cdcl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// formula is a problem whose exclusions are written out.
type formula struct {
	variables int
	clauses   [][]Literal
	excluded  map[[2]int32]bool // in both orders
}

func (f formula) exclude(u, v int32) {
	if u != v {
		f.excluded[[2]int32{u, v}], f.excluded[[2]int32{v, u}] = true, true
	}
}

func randomFormula(seed uint64) formula {
	rng := rand.New(rand.NewPCG(seed, 1))
	f := formula{variables: 4 + rng.IntN(9), excluded: map[[2]int32]bool{}}
	for range 2*f.variables + rng.IntN(2*f.variables) {
		var clause []Literal
		for _, v := range rng.Perm(f.variables)[:min(3, 1+rng.IntN(20))] {
			clause = append(clause, True(int32(v))^Literal(rng.IntN(2)))
		}
		f.clauses = append(f.clauses, clause)
	}
	for range rng.IntN(f.variables) {
		f.exclude(rng.Int32N(int32(f.variables)), rng.Int32N(int32(f.variables)))
	}
	return f
}

// pigeons asks for a hole for each of one pigeon more than there are holes.
func pigeons(holes int32) formula {
	f := formula{variables: int(holes * (holes + 1)), excluded: map[[2]int32]bool{}}
	for pigeon := range holes + 1 {
		var clause []Literal
		for hole := range holes {
			clause = append(clause, True(pigeon*holes+hole))
			for other := range pigeon {
				f.exclude(pigeon*holes+hole, other*holes+hole)
			}
		}
		f.clauses = append(f.clauses, clause)
	}
	return f
}

func (f formula) solver(room func(int64) bool) *Solver {
	excludes := func(others []int32, u int32) []int32 {
		for v := range int32(f.variables) {
			if f.excluded[[2]int32{u, v}] {
				others = append(others, v)
			}
		}
		return others
	}
	return New(Problem{Variables: f.variables, Clauses: f.clauses, Excludes: excludes, Room: room}, rand.New(rand.NewPCG(1, 2)))
}

func (f formula) holds(value func(int32) bool) bool {
	for _, clause := range f.clauses {
		if !slices.ContainsFunc(clause, func(l Literal) bool { return value(l.Variable()) != l.Negative() }) {
			return false
		}
	}
	for pair := range f.excluded {
		if value(pair[0]) && value(pair[1]) {
			return false
		}
	}
	return true
}

// checkProof follows each lemma's hints: each must force one literal, and the last must be false.
func (f formula) checkProof(t *testing.T, s *Solver) {
	t.Helper()
	known := slices.Clone(f.clauses)
	for literals, hints := range s.Proof {
		var lemma []Literal
		isFalse := map[Literal]bool{}
		for _, l := range literals {
			lemma = append(lemma, Literal(l))
			isFalse[Literal(l)] = true
		}
		for i, hint := range hints {
			open := slices.DeleteFunc(f.hinted(t, s, known, hint), func(l Literal) bool { return isFalse[l] })
			if len(open) != min(1, len(hints)-1-i) {
				t.Fatalf("hint %d of %d for the lemma %v leaves %v open", i+1, len(hints), lemma, open)
			}
			for _, l := range open {
				isFalse[l.Not()] = true
			}
		}
		known = append(known, lemma)
	}
	if last := known[len(known)-1]; len(last) > 0 {
		t.Errorf("the proof ends with %v", last)
	}
}

func (f formula) hinted(t *testing.T, s *Solver, known [][]Literal, hint int32) []Literal {
	t.Helper()
	if hint >= 0 {
		return slices.Clone(known[hint])
	}
	u, v := s.Exclusion(hint)
	if !f.excluded[[2]int32{u, v}] {
		t.Fatalf("%d does not exclude %d", u, v)
	}
	return []Literal{True(u).Not(), True(v).Not()}
}

func endless() *meter.Pace {
	return &meter.Pace{Advance: func(int64) bool { return true }, Stride: 1 << 16}
}

func plenty(int64) bool { return true }

func TestVerdictsAgreeWithBruteForce(t *testing.T) {
	verdicts := map[Verdict]int{}
	for seed := range uint64(500) {
		f, want := randomFormula(seed), Unsatisfiable
		for values := 0; values < 1<<f.variables && want == Unsatisfiable; values++ {
			if f.holds(func(v int32) bool { return values>>v&1 == 1 }) {
				want = Satisfiable
			}
		}
		s := f.solver(plenty)
		got := s.Solve(endless(), math.MaxInt32)
		verdicts[got]++
		switch {
		case got != want:
			t.Fatalf("formula %d: verdict %d, want %d", seed, got, want)
		case got == Unsatisfiable:
			f.checkProof(t, s)
		case !f.holds(s.Value):
			t.Fatalf("formula %d: the model is false", seed)
		}
	}
	if min(verdicts[Satisfiable], verdicts[Unsatisfiable]) < 100 {
		t.Errorf("the formulas are one-sided: %v", verdicts)
	}
}

// The search is long enough to restart and to drop lemmas.
func TestPausesChangeNeitherTheSearchNorItsProof(t *testing.T) {
	f := pigeons(7)
	straight, paused := f.solver(plenty), f.solver(plenty)
	straight.Solve(endless(), math.MaxInt64/2)
	pauses := 0
	for pace := endless(); paused.Solve(pace, 10_000) == Unknown; {
		pauses++
	}
	if pauses < 100 || paused.Conflicts() < 2000 || paused.Conflicts() != straight.Conflicts() {
		t.Errorf("%d conflicts with %d pauses, and %d without", paused.Conflicts(), pauses, straight.Conflicts())
	}
	f.checkProof(t, paused)
}

func TestASearchOutlivesTheRoomForItsProof(t *testing.T) {
	blocks := 0
	s := pigeons(6).solver(func(int64) bool {
		blocks++
		return blocks < 3
	})
	if verdict := s.Solve(endless(), math.MaxInt64/2); verdict != Unsatisfiable || s.Logging() || blocks != 3 {
		t.Errorf("verdict %d, logging %t, after %d requests for room", verdict, s.Logging(), blocks)
	}
}

func TestThePaceStopsASearch(t *testing.T) {
	pace := &meter.Pace{Advance: func(int64) bool { return false }, Stride: 1000}
	if verdict := pigeons(9).solver(nil).Solve(pace, math.MaxInt64/2); verdict != Unknown || !pace.Over {
		t.Errorf("verdict %d after %d units of work", verdict, pace.Work)
	}
}
