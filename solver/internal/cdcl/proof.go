package cdcl

import (
	"slices"
	"sort"
)

// proof logs each lemma with the clauses that force it, in order. A clause's id is
// its place among the problem's and then the lemmas; an exclusion's is negative.
type proof struct {
	room   func(int64) bool // nil once the proof is given up
	inputs int32
	lemmas []logged
	spare  []int32 // the unused end of the last block of memory
	units  []int32 // by variable of the root, the clause that says just that
	logged int     // how many literals of the root have one
	cited  []int32 // by variable, the last lemma that has dealt with it, from 1
	hints  []int32
}

type logged struct{ literals, hints []int32 }

func (s *Solver) id(why cause) int32 {
	if why.clause < 0 {
		return why.clause
	}
	return int32(s.arena[why.clause+idAt])
}

// logUnits gives each literal of the root a clause of its own, which outlives its cause.
func (s *Solver) logUnits() {
	root := s.trail
	if len(s.levels) > 0 {
		root = root[:s.levels[0]]
	}
	for s.logged < len(root) && s.room != nil {
		v := root[s.logged].Variable()
		s.units[v] = s.id(s.variables[v].cause)
		if others := s.antecedents(v); len(others) > 0 {
			s.units[v] = s.log(root[s.logged:][:1], others, s.units[v])
		}
		s.logged++
	}
}

// logLemma returns the id of a lemma which, if false, makes the literals of a clause false.
func (s *Solver) logLemma(lemma, falsified []Literal, clause int32) int32 {
	s.logUnits()
	if s.room == nil {
		return 0
	}
	return s.log(lemma, falsified, clause)
}

func (s *Solver) log(lemma, falsified []Literal, clause int32) int32 {
	now := int32(len(s.lemmas) + 1)
	s.hints = s.hints[:0]
	for _, l := range lemma {
		s.cited[l.Variable()] = now
		s.hints = append(s.hints, int32(l))
	}
	s.cite(falsified, now)
	s.hints = append(s.hints, clause)
	s.work += 50 + 12*len(s.hints)
	if len(s.spare) < len(s.hints) {
		size := max(len(s.hints), min(1<<20, 1024+64*len(s.lemmas)))
		if !s.room(4 * int64(size)) {
			s.room, s.lemmas, s.spare = nil, nil, nil
			return 0
		}
		s.spare = make([]int32, size)
	}
	size := copy(s.spare, s.hints)
	s.lemmas = append(s.lemmas, logged{s.spare[:len(lemma)], s.spare[len(lemma):size]})
	s.spare = s.spare[size:]
	return s.inputs + now - 1
}

// cite adds the hints that make some literals false.
func (s *Solver) cite(literals []Literal, now int32) {
	for _, l := range literals {
		v := l.Variable()
		if s.cited[v] == now {
			continue
		}
		s.cited[v] = now
		if s.variables[v].level == 0 {
			s.hints = append(s.hints, s.units[v])
		} else {
			s.cite(s.antecedents(v), now)
			s.hints = append(s.hints, s.id(s.variables[v].cause))
		}
	}
}

func (s *Solver) refute(conflict cause) {
	s.logLemma(nil, s.falsified(conflict), s.id(conflict))
	s.verdict = Unsatisfiable
}

// Logging reports whether the solver still keeps a proof.
func (s *Solver) Logging() bool { return s.room != nil }

// Exclusions returns a limit to the complements of the hints that are exclusions.
func (s *Solver) Exclusions() int { return len(s.excluded) }

// Exclusion returns the two variables of a negative hint.
func (s *Solver) Exclusion(hint int32) (u, v int32) {
	owner := sort.Search(len(s.owners), func(i int) bool { return s.spans[s.owners[i]].end > ^hint })
	return s.owners[owner], s.excluded[^hint].Variable()
}

// Proof yields the literals and hints of each lemma that a refutation needs, the
// empty one last. A hint is an exclusion, or counts the problem's clauses and then
// these lemmas from 0. It uses up the log.
func (s *Solver) Proof(yield func(literals, hints []int32) bool) {
	ids := make([]int32, len(s.lemmas)) // not 0 if it is needed
	ids[len(ids)-1] = 1
	for i, lemma := range slices.Backward(s.lemmas) {
		for j := 0; ids[i] != 0 && j < len(lemma.hints); j++ {
			if hint := lemma.hints[j]; hint >= s.inputs {
				ids[hint-s.inputs] = 1
			}
		}
	}
	next := s.inputs
	for i, lemma := range s.lemmas {
		if ids[i] == 0 {
			continue
		}
		ids[i] = next
		next++
		for j, hint := range lemma.hints {
			if hint >= s.inputs {
				lemma.hints[j] = ids[hint-s.inputs]
			}
		}
		if !yield(lemma.literals, lemma.hints) {
			return
		}
	}
}
