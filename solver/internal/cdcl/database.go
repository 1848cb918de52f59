package cdcl

import (
	"cmp"
	"slices"
)

// A clause in the arena is these words and then its literals, the watched two first.
const (
	sizeAt   = iota
	cursorAt // where notFalse starts
	glueAt   // 0 for a clause of the problem, and −1 for one that is to go
	usedAt   // how many reductions it outlives unused
	idAt     // in the proof
	header
)

// Learned clauses up to these glues are kept for good, and while they are in use.
const (
	coreGlue   = 2
	middleGlue = 6
)

type database struct {
	arena   []Literal
	watches [][]watch // by literal
	fixed   int       // literals of the root that the clauses are free of
}

// watch is a clause, negated if it has only two literals, and another literal of it.
type watch struct {
	blocker Literal
	clause  int32
}

func (d *database) literals(clause int32) []Literal {
	return d.arena[clause+header:][:d.arena[clause+sizeAt]]
}

// clauses yields the place of each clause that was there at the start.
func (d *database) clauses(yield func(int32) bool) {
	for clause, end := int32(1), int32(len(d.arena)); clause < end && yield(clause); {
		clause += header + int32(d.arena[clause+sizeAt])
	}
}

func (d *database) store(literals []Literal, id, glue int32) int32 {
	clause := int32(len(d.arena))
	d.arena = append(append(d.arena, Literal(len(literals)), 2, Literal(glue), 0, Literal(id)), literals...)
	d.touch(clause)
	if len(literals) > 1 {
		name := clause
		if len(literals) == 2 {
			name = -clause
		}
		d.watches[literals[0]] = append(d.watches[literals[0]], watch{literals[1], name})
		d.watches[literals[1]] = append(d.watches[literals[1]], watch{literals[0], name})
	}
	return clause
}

func (d *database) touch(clause int32) {
	d.arena[clause+usedAt] = 1
	if d.arena[clause+glueAt] <= middleGlue {
		d.arena[clause+usedAt] = 2
	}
}

// reduce condemns the worse part of the learned clauses that have gone unused.
func (s *Solver) reduce() {
	var idle []int32
	for clause := range s.clauses {
		if s.arena[clause+usedAt] > 0 {
			s.arena[clause+usedAt]--
		} else if s.arena[clause+glueAt] > coreGlue {
			idle = append(idle, clause)
		}
	}
	slices.SortFunc(idle, func(a, b int32) int {
		return int(cmp.Or(s.arena[b+glueAt]-s.arena[a+glueAt], s.arena[b+sizeAt]-s.arena[a+sizeAt], Literal(a-b)))
	})
	for _, clause := range idle[:len(idle)*3/4] {
		s.arena[clause+glueAt] = -1
	}
	s.work += 100 * len(idle)
}

// collect rebuilds the arena without the clauses that are condemned or true for
// good, and without the literals that are false for good. It needs the root level,
// fully propagated.
func (s *Solver) collect() {
	s.logUnits()
	old := database{arena: s.arena}
	s.arena, s.fixed = make([]Literal, 1, len(old.arena)+len(old.arena)/2), len(s.trail)
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	var open []Literal
	for clause := range old.clauses {
		literals := old.literals(clause)
		if old.arena[clause+glueAt] < 0 || slices.ContainsFunc(literals, func(l Literal) bool { return s.values[l] > 0 }) {
			continue
		}
		open = slices.DeleteFunc(append(open[:0], literals...), func(l Literal) bool { return s.values[l] < 0 })
		id := int32(old.arena[clause+idAt])
		if len(open) < len(literals) {
			id = s.logLemma(open, literals, id)
		}
		moved := s.store(open, id, int32(old.arena[clause+glueAt]))
		s.arena[moved+usedAt] = old.arena[clause+usedAt]
	}
	s.work += 5*len(old.arena) + len(s.watches)
}
