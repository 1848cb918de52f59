package extract

import (
	"slices"

	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
)

// Keep implements [descent.Keeper]. The sets that were not chosen are lost.
func (s *search) Keep() descent.Memory {
	j, memory := s.job, descent.Memory{}
	if j.phase < coloring || j.rest == nil {
		memory.Extraction = descent.Extraction{Effort: j.effort, Sets: construct.Partial(j.g.Vertices(), j.chosen)}
		if !j.progressed { // a stage starts anew in each run, so it must fit into one
			memory.Extraction.Effort /= 2
		}
		return memory
	}
	if s.rest == j.rest {
		memory = s.head.(descent.Keeper).Keep()
	}
	memory.Extraction = descent.Extraction{Effort: j.effort, Left: max(j.left, 1), Sets: j.rest.whole(), Fixed: j.rest.classes}
	if j.phase == expanding {
		memory.Extraction.Left *= -1
	}
	return memory
}

// Recall implements [descent.Keeper]. The first memory that fits decides where the job goes on.
func (s *search) Recall(memory descent.Memory) {
	j, was := s.job, memory.Extraction
	j.mu.Lock()
	defer j.mu.Unlock()
	if !j.isProper(was) {
		return
	}
	if j.effort == 0 {
		j.effort = min(max(was.Effort, firstEffort), 1<<50)
		classes := slices.DeleteFunc(construct.Classes(was.Sets, construct.Count(was.Sets)), func(set []int32) bool { return len(set) == 0 })
		if was.Left == 0 || was.Fixed < 0 || was.Fixed >= len(classes) || slices.Min(was.Sets) < 0 {
			j.chosen = classes
			j.beginCollecting(s.Rand)
			return
		}
		j.phase = coloring
		j.rest = fix(j.g, classes, was.Fixed)
		j.left = min(max(was.Left, -was.Left), 4*j.effort)
		if was.Left < 0 {
			j.phase = expanding
		}
	}
	if j.rest != nil {
		s.turnTo(j.rest)
		descent.Pool{memory}.Teach(s.head)
	}
}

func (j *Job) isProper(was descent.Extraction) bool {
	if len(was.Sets) != j.g.Vertices() || slices.Min(was.Sets) < -1 || int(slices.Max(was.Sets)) >= len(was.Sets) {
		return false
	}
	for v, color := range was.Sets {
		if color >= 0 && slices.ContainsFunc(j.g.Rows[v], func(u int32) bool { return was.Sets[u] == color }) {
			return false
		}
	}
	return true
}
