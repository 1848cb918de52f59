package cdcl

// exclusions holds the clauses "not both" of the variables that have been true.
type exclusions struct {
	excludes func([]int32, int32) []int32
	excluded []Literal // negative
	spans    []span    // of excluded, by variable
	owners   []int32   // the variables that have one, in its order
	others   []int32
	pair     [2]Literal
}

type span struct{ start, end int32 }

// fetch leaves out the variables that are false for good.
func (s *Solver) fetch(v int32) span {
	s.excluded = append(s.excluded, 0) // so that no span is the zero one
	start := len(s.excluded)
	s.others = s.excludes(s.others[:0], v)
	for _, other := range s.others {
		if l := True(other).Not(); s.values[l] <= 0 || s.variables[other].level > 0 {
			s.excluded = append(s.excluded, l)
		}
	}
	s.work += 5 * len(s.others)
	s.spans[v] = span{int32(start), int32(len(s.excluded))}
	s.owners = append(s.owners, v)
	return s.spans[v]
}

// propagate assigns what is forced, up to a conflict. After much work it returns
// early, so that the search can be stopped.
func (s *Solver) propagate() (conflict cause, found bool) {
	for s.head < len(s.trail) && !found && s.work < 1<<20 {
		l := s.trail[s.head]
		s.head++
		if !l.Negative() {
			conflict, found = s.exclude(l)
		}
		if !found && len(s.watches[l.Not()]) > 0 {
			conflict, found = s.visit(l.Not())
		}
		s.work += 6
	}
	return conflict, found
}

func (s *Solver) exclude(l Literal) (conflict cause, found bool) {
	at := s.spans[l.Variable()]
	if at.end == 0 {
		at = s.fetch(l.Variable())
	}
	s.work += 2 * int(at.end-at.start)
	values, by := s.values, [1]Literal{l.Not()}
	for i, other := range s.excluded[at.start:at.end] {
		if value := values[other]; value == 0 {
			s.assign(other, cause{^(at.start + int32(i)), by})
		} else if value < 0 {
			return cause{^(at.start + int32(i)), by}, true
		}
	}
	return cause{}, false
}

// visit finds other watches for the clauses that watch a literal which is now false.
func (s *Solver) visit(l Literal) (conflict cause, found bool) {
	watches, values, arena := s.watches[l], s.values, s.arena
	i, kept, opened := 0, 0, 0
	for i < len(watches) && !found {
		w := watches[i]
		watches[kept] = w
		i++
		kept++
		value, forced, clause := values[w.blocker], w.blocker, -w.clause
		if value > 0 {
			continue
		}
		if w.clause > 0 {
			clause = w.clause
			opened++
			literals := arena[clause+header : clause+header+int32(arena[clause+sizeAt])]
			forced = literals[0] ^ literals[1] ^ l
			value = values[forced]
			if value > 0 {
				watches[kept-1].blocker = forced
				continue
			}
			if at := notFalse(literals, values, int(arena[clause+cursorAt])); at > 0 {
				arena[clause+cursorAt] = Literal(at)
				if other := literals[at]; values[other] > 0 {
					watches[kept-1].blocker = other
				} else {
					literals[0], literals[1], literals[at] = forced, other, l
					s.watches[other] = append(s.watches[other], watch{forced, clause})
					kept--
				}
				continue
			}
			literals[0], literals[1] = forced, l
		}
		if value == 0 {
			s.assign(forced, cause{clause: clause})
		} else {
			conflict, found = cause{clause: clause}, true
		}
	}
	s.work += 3*i + 16*opened
	s.watches[l] = append(watches[:kept], watches[i:]...)
	return conflict, found
}

// notFalse returns the place of an unwatched literal that is not false, or 0. It
// goes round from where the last one was found (Gent 2013).
func notFalse(literals []Literal, values []int8, cursor int) int {
	for at, l := range literals[cursor:] {
		if values[l] >= 0 {
			return cursor + at
		}
	}
	for at, l := range literals[2:cursor] {
		if values[l] >= 0 {
			return 2 + at
		}
	}
	return 0
}
