// Package cdcl decides satisfiability by conflict-driven clause learning, and
// keeps what an LRAT proof needs.
//
// It follows MiniSat (Eén and Sörensson 2003), with the glue of Audemard and
// Simon (2009), and the alternating modes, target phases and shrinking of CaDiCaL
// (Biere and others; Fleury and Biere 2021). The clauses "not both", which are
// nearly all of a coloring's, are never stored as such: a variable's are asked for
// when it first becomes true.
package cdcl

import (
	"math/rand/v2"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Literal is a variable, from 0, or its negation.
type Literal int32

// True returns the literal that says that a variable is true.
func True(variable int32) Literal { return Literal(2 * variable) }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Variable returns the variable.
func (l Literal) Variable() int32 { return int32(l >> 1) }

// Negative reports whether the literal says that its variable is false.
func (l Literal) Negative() bool { return l&1 == 1 }

// Problem is a formula.
type Problem struct {
	Variables int
	// Clauses have no variable twice, and none is empty.
	Clauses [][]Literal
	// Excludes appends the variables that cannot be true together with one. The
	// relation is symmetric.
	Excludes func(others []int32, variable int32) []int32
	// Room is asked before the proof grows by some bytes. If it is nil or says no,
	// the search goes on without a proof.
	Room func(bytes int64) bool
}

// Verdict is what a search has found out.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	Satisfiable
	Unsatisfiable
)

// Solver is a search that can be resumed. It is not safe for concurrent use.
type Solver struct {
	values    []int8 // by literal: 1 if true, −1 if false
	variables []variable
	trail     []Literal
	levels    []int32 // where each level above the root begins on the trail
	head      int     // the literals before it have been propagated
	verdict   Verdict
	work      int // not yet spent
	conflicts int

	database
	exclusions
	analysis
	decider
	schedule
	proof
}

type variable struct {
	level int32
	place int32 // on the trail
	cause
}

// cause is a clause that forces a literal, or that is false.
type cause struct {
	clause int32      // a place in the arena, the complement of one among the exclusions, or 0 for a decision
	by     [1]Literal // of an exclusion, the literal that was false first
}

// New returns a solver that prefers variables with low numbers until it knows better.
func New(p Problem, random *rand.Rand) *Solver {
	n := p.Variables
	s := &Solver{
		values: make([]int8, 2*n), variables: make([]variable, n), trail: make([]Literal, 0, n),
		database:   database{watches: make([][]watch, 2*n), arena: make([]Literal, 1)},
		exclusions: exclusions{excludes: p.Excludes, spans: make([]span, n)},
		analysis:   analysis{marks: make([]mark, n)},
		decider:    newDecider(n, random),
		schedule:   newSchedule(),
		proof:      proof{room: p.Room, inputs: int32(len(p.Clauses)), units: make([]int32, n), cited: make([]int32, n)},
	}
	for id, literals := range p.Clauses {
		s.work += 30 + 2*len(literals)
		switch clause := s.store(literals, int32(id), 0); {
		case len(literals) > 1 || s.values[literals[0]] > 0:
		case s.values[literals[0]] == 0:
			s.assign(literals[0], cause{clause: clause})
		case s.verdict == Unknown:
			s.refute(cause{clause: clause})
		}
	}
	return s
}

// Solve searches until it has a verdict, has spent about the given work, or the
// pace ends.
func (s *Solver) Solve(pace *meter.Pace, work int64) Verdict {
	for end := pace.Work + work; s.verdict == Unknown && pace.Work < end; {
		switch conflict, found := s.propagate(); {
		case found && len(s.levels) == 0:
			s.refute(conflict)
		case found:
			s.learn(conflict)
		case s.head < len(s.trail):
		case !s.maintain() && !s.decide():
			s.verdict = Satisfiable
		}
		spent := s.work
		s.work = 0
		s.ticks += int64(spent)
		if !pace.Spend(spent) {
			return Unknown
		}
	}
	return s.verdict
}

// Value returns a variable's value in the model of a satisfiable formula.
func (s *Solver) Value(variable int32) bool { return s.values[True(variable)] > 0 }

// Conflicts returns how many the search has met.
func (s *Solver) Conflicts() int { return s.conflicts }

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) assign(l Literal, why cause) {
	s.values[l], s.values[l.Not()] = 1, -1
	s.variables[l.Variable()] = variable{s.level(), int32(len(s.trail)), why}
	s.trail = append(s.trail, l)
}

func (s *Solver) assume(l Literal) {
	s.levels = append(s.levels, int32(len(s.trail)))
	s.assign(l, cause{})
}

// backtrack undoes the levels above one.
func (s *Solver) backtrack(level int32) {
	if level >= s.level() {
		return
	}
	keep := int(s.levels[level])
	for _, l := range s.trail[keep:] {
		s.values[l], s.values[l.Not()] = 0, 0
		s.release(l)
	}
	s.work += 4 * (len(s.trail) - keep)
	s.trail, s.levels, s.head = s.trail[:keep], s.levels[:level], keep
}

// antecedents returns the false literals that forced an assigned variable.
func (s *Solver) antecedents(v int32) []Literal {
	why := &s.variables[v].cause
	if why.clause < 0 {
		return why.by[:]
	}
	literals := s.literals(why.clause)
	if len(literals) == 2 && literals[1].Variable() == v { // propagation leaves two as they are
		return literals[:1]
	}
	return literals[1:]
}

// falsified returns the literals of a conflict. They last until the next call.
func (s *Solver) falsified(conflict cause) []Literal {
	if conflict.clause < 0 {
		s.pair = [2]Literal{conflict.by[0], s.excluded[^conflict.clause]}
		return s.pair[:]
	}
	return s.literals(conflict.clause)
}
