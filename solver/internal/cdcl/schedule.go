package cdcl

import "math"

const (
	calm       = 256 // conflicts between the stable mode's restarts, at the least
	stableTurn = 3   // its work for each of the focused mode's
	decay      = 0.95
)

// schedule says when to restart, to reduce and to change the mode. The focused mode
// restarts whenever the glue rises, and suits refutations. The stable one seldom
// does and keeps to its target, which suits models.
type schedule struct {
	stable          bool
	ticks           int64 // all work so far
	switchAt, span  int64
	fast, slow      float64 // moving means of the glue
	restartAt       int     // conflicts
	luby, lubyRound int
	reduceAt        int
	collected       int64 // ticks
}

func newSchedule() schedule {
	return schedule{span: 1 << 24, switchAt: 1 << 24, luby: 1, lubyRound: 1, reduceAt: 500, collected: math.MinInt32}
}

func (s *Solver) noteGlue(glue int32) {
	// Early on a plain mean, so that neither starts out too low.
	s.fast += (float64(glue) - s.fast) / float64(min(s.conflicts, 32))
	s.slow += (float64(glue) - s.slow) / float64(min(s.conflicts, 8192))
}

// maintain does what is due between two decisions, and reports whether there was anything.
func (s *Solver) maintain() bool {
	switch {
	case s.conflicts >= s.reduceAt:
		s.reduceAt = s.conflicts + int(15*math.Sqrt(float64(s.conflicts)))
		s.backtrack(0)
		s.reduce()
		s.collect()
	case len(s.levels) == 0 && len(s.trail) > s.fixed && s.ticks-s.collected > 100*int64(len(s.arena)+len(s.values)), s.collected < 0:
		s.collected = s.ticks
		s.collect()
	case s.ticks >= s.switchAt:
		s.stable = !s.stable
		if s.stable {
			s.switchAt, s.restartAt, s.luby, s.lubyRound, s.longest = s.ticks+stableTurn*s.span, s.conflicts+calm, 1, 1, 0
		} else {
			s.span += s.span / 2
			s.switchAt, s.restartAt = s.ticks+s.span, s.conflicts
		}
		s.backtrack(0)
	case s.conflicts < s.restartAt:
		return false
	case s.stable:
		if s.lubyRound&-s.lubyRound == s.luby { // Knuth's reluctant doubling
			s.lubyRound++
			s.luby = 1
		} else {
			s.luby *= 2
		}
		s.restartAt = s.conflicts + calm*s.luby
		if s.luby >= 8 {
			s.longest = 0
		}
		s.restart()
	case s.fast > 1.1*s.slow:
		s.restartAt = s.conflicts + 2
		s.restart()
	default:
		return false
	}
	return true
}

// restart keeps the decisions that it would make again.
func (s *Solver) restart() {
	next, keep := s.next(), int32(0)
	for keep < s.level() && (next < 0 || s.activity[s.trail[s.levels[keep]].Variable()] > s.activity[next]) {
		keep++
	}
	s.backtrack(keep)
}
