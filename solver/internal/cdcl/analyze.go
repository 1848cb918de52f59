package cdcl

import "slices"

// mark is what the analysis of a conflict knows of a variable.
type mark uint8

const (
	seen      mark = 1 << iota // it is in the lemma, or was resolved away
	implied                    // the lemma's other literals force it
	unimplied                  // they were not found to
	open                       // it is waiting to be resolved in a shrink
)

type analysis struct {
	marks  []mark
	marked []int32
	lemma  []Literal
	onward []int32 // the variables that a shrink has opened
	// By level: the lemma's first place on the trail, and the last stamp of glue.
	earliest, stamps []int32
	stamp            int32
}

func (a *analysis) set(v int32, m mark) {
	if a.marks[v] == 0 {
		a.marked = append(a.marked, v)
	}
	a.marks[v] |= m
}

// learn derives a lemma from a conflict, and jumps back to where that forces a literal.
func (s *Solver) learn(conflict cause) {
	s.conflicts++
	for len(s.earliest) <= len(s.levels) {
		s.earliest = append(s.earliest, 0)
		s.stamps = append(s.stamps, 0)
	}
	s.firstUIP(conflict)
	s.bumpAll(s.marked)
	s.shorten()
	s.work += 12 * len(s.marked)
	for _, v := range s.marked {
		s.marks[v] = 0
	}
	s.marked = s.marked[:0]

	glue, jump := max(1, s.glue(s.lemma)-1), int32(0)
	if len(s.lemma) > 1 {
		jump = s.variables[s.lemma[1].Variable()].level
	}
	id := s.logLemma(s.lemma, s.falsified(conflict), s.id(conflict))
	s.noteGlue(glue)
	s.noteTrail(s.trail[:s.levels[len(s.levels)-1]], s.stable)
	s.backtrack(jump)
	s.assign(s.lemma[0], cause{clause: s.store(s.lemma, id, glue)})
}

// firstUIP resolves until the lemma has one literal of the last level, its first.
func (s *Solver) firstUIP(conflict cause) {
	s.lemma = append(s.lemma[:0], 0)
	level, place, pending := s.level(), len(s.trail), 0
	for literals, clause := s.falsified(conflict), conflict.clause; ; {
		if clause > 0 {
			s.use(clause)
		}
		s.work += 10 + 4*len(literals)
		for _, l := range literals {
			v := l.Variable()
			if s.marks[v] != 0 || s.variables[v].level == 0 {
				continue
			}
			s.set(v, seen)
			if s.variables[v].level == level {
				pending++
			} else {
				s.lemma = append(s.lemma, l)
			}
		}
		for place--; s.marks[s.trail[place].Variable()] == 0; {
			place--
		}
		v := s.trail[place].Variable()
		pending--
		if pending == 0 {
			s.lemma[0] = s.trail[place].Not()
			return
		}
		literals, clause = s.antecedents(v), s.variables[v].clause
	}
}

// use notes that a clause took part in a conflict, where its glue may be lower.
func (s *Solver) use(clause int32) {
	if glue := &s.arena[clause+glueAt]; *glue > coreGlue {
		*glue = min(*glue, Literal(s.glue(s.literals(clause))))
		s.touch(clause)
	}
}

// glue counts the levels of some assigned literals.
func (s *Solver) glue(literals []Literal) (levels int32) {
	s.stamp++
	for _, l := range literals {
		if level := s.variables[l.Variable()].level; s.stamps[level] != s.stamp {
			s.stamps[level] = s.stamp
			levels++
		}
	}
	return levels
}

// shorten replaces the literals of each level by one where it can, and otherwise
// drops those that the others force. It leaves them latest first.
func (s *Solver) shorten() {
	rest := s.lemma[1:]
	for i, l := range rest {
		rest[i] = Literal(-s.variables[l.Variable()].place)
	}
	slices.Sort(rest)
	for level := range s.level() {
		s.earliest[level] = int32(len(s.trail))
	}
	for i, place := range rest {
		rest[i] = s.trail[-place].Not()
		s.earliest[s.variables[rest[i].Variable()].level] = int32(-place)
	}
	s.work += 30 * len(rest)
	kept := s.lemma[:1]
	for len(rest) > 0 {
		level, size := s.variables[rest[0].Variable()].level, 1
		for size < len(rest) && s.variables[rest[size].Variable()].level == level {
			size++
		}
		block := rest[:size]
		rest = rest[size:]
		if size == 1 {
			kept = append(kept, block[0])
		} else if single, ok := s.shrink(block, level); ok {
			kept = append(kept, single)
		} else {
			for _, l := range block {
				if !s.forced(l.Variable(), 0) {
					kept = append(kept, l)
				}
			}
		}
	}
	s.lemma = kept
}

// shrink looks for one literal of a level that, with the lemma's lower levels, forces
// all of a block.
func (s *Solver) shrink(block []Literal, level int32) (single Literal, ok bool) {
	s.onward = s.onward[:0]
	for _, l := range block {
		s.marks[l.Variable()] |= open
		s.onward = append(s.onward, l.Variable())
	}
	defer func() {
		for _, v := range s.onward {
			s.marks[v] &^= open
		}
	}()
	for place, resolved := s.variables[block[0].Variable()].place, 0; ; place-- {
		v := s.trail[place].Variable()
		if s.marks[v]&open == 0 {
			continue
		}
		resolved++
		if resolved == len(s.onward) {
			return s.trail[place].Not(), true
		}
		s.work += 15
		for _, l := range s.antecedents(v) {
			switch u := l.Variable(); {
			case s.variables[u].level != level:
				if !s.follows(u, 0) {
					return 0, false
				}
			case s.marks[u]&open == 0:
				s.marks[u] |= open
				s.onward = append(s.onward, u)
			}
		}
	}
}

// follows reports whether a variable is in the lemma, or is forced by those that are.
func (s *Solver) follows(v int32, depth int) bool {
	m, at := s.marks[v], &s.variables[v]
	if m&(seen|implied) != 0 || at.level == 0 {
		return true
	}
	if m&unimplied != 0 || at.place < s.earliest[at.level] || depth > 100 {
		return false
	}
	if s.forced(v, depth+1) {
		s.set(v, implied)
		return true
	}
	s.set(v, unimplied)
	return false
}

func (s *Solver) forced(v int32, depth int) bool {
	if s.variables[v].clause == 0 {
		return false
	}
	for _, l := range s.antecedents(v) {
		s.work += 4
		if !s.follows(l.Variable(), depth) {
			return false
		}
	}
	return true
}
