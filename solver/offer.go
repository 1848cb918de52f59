package solver

import (
	"fmt"
	"slices"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
)

// Best returns the best coloring of the run so far, in canonical form, with its
// number of colors. That is the warm start at first, or nil and 0 in a cold
// run. It costs one atomic load, and the coloring must not be changed.
func (s *Search) Best() (graph.Coloring, int) {
	if best := s.best.Load(); best != nil {
		return best.Coloring, best.Colors
	}
	return nil, 0
}

// BestMember returns the [Origin.Member] of the run's best coloring, or "" if it names none.
func (s *Search) BestMember() string {
	if best := s.best.Load(); best != nil {
		return best.Member
	}
	return ""
}

// Offer hands in a coloring, and reports whether it is the run's new best. It
// copies what it keeps. An improper coloring fails the run.
func (s *Search) Offer(c graph.Coloring, origin Origin) bool {
	return s.OfferAt(c, origin, time.Time{})
}

// OfferAt is [Search.Offer] for a coloring that was found earlier in the run, though not
// before its best so far. The zero time stands for now.
func (s *Search) OfferAt(c graph.Coloring, origin Origin, at time.Time) bool {
	colors := c.Colors()
	if !s.improves(colors) {
		return false
	}
	if err := s.graph.Verify(c); err != nil {
		s.fail(fmt.Errorf("%s gave a false result: %w", s.algorithm.Name, err))
		return false
	}
	if s.loan != nil || s.task != nil {
		origin.Member = s.algorithm.Name
	}
	origin.Angles, origin.Cuts = slices.Clone(origin.Angles), slices.Clone(origin.Cuts)
	found := Improvement{Origin: origin, Coloring: c.Canonical(), Colors: colors}

	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.improves(colors) {
		return false
	}
	if at.IsZero() {
		at = time.Now()
	}
	found.Elapsed = max(at.Sub(s.began), s.result.Best.Elapsed)
	if s.opts.OnImprovement != nil {
		s.opts.OnImprovement(found)
	}
	s.accept(found)
	return true
}

func (s *Search) improves(colors int) bool {
	best := s.best.Load()
	return best == nil || colors < best.Colors
}

// accept makes a verified coloring the best. The caller has s to itself.
func (s *Search) accept(found Improvement) {
	s.best.Store(&found)
	s.result.Best = found
	s.result.Trace = append(s.result.Trace, Point{found.Elapsed, found.Colors})
	if found.Colors <= 2 {
		s.acceptBound(trivialBound(s.graph))
	}
	if found.Colors <= max(s.opts.Target, s.result.Bound.Colors) {
		s.halt(completed)
	}
}

// trivialBound returns an edge as a clique, or failing that a vertex.
func trivialBound(g *graph.Graph) bound.Bound {
	for u, v := range g.AllEdges() {
		return bound.FromClique([]int32{u, v})
	}
	return bound.FromClique(make([]int32, min(1, g.Vertices())))
}

// OfferBound hands in a lower bound. It copies what it keeps. A certificate
// that does not prove its claim fails the run. The run ends when its coloring
// meets its bound.
func (s *Search) OfferBound(b bound.Bound) {
	if err := s.TryBound(b, func() bool { return true }); err != nil {
		s.fail(fmt.Errorf("%s gave a false bound: %w", s.algorithm.Name, err))
	}
}

// TryBound is [Search.OfferBound] for a certificate that may take long to check, or
// prove false: it passes proceed to [bound.Bound.Check] and returns its error, and
// the run goes on.
func (s *Search) TryBound(b bound.Bound, proceed func() bool) error {
	if b.Colors <= s.proven() {
		return nil
	}
	if err := b.Check(s.graph, proceed); err != nil {
		return err
	}
	b = b.Clone()

	s.mu.Lock()
	defer s.mu.Unlock()
	s.acceptBound(b)
	return nil
}

func (s *Search) proven() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.result.Bound.Colors
}

// Floor returns the number of colors that is not worth proving: the run's bound,
// or in a warm run its target if that is higher.
func (s *Search) Floor() int {
	if s.opts.Start != nil {
		return max(s.proven(), s.opts.Target)
	}
	return s.proven()
}

func (s *Search) acceptBound(b bound.Bound) {
	if b.Colors <= s.result.Bound.Colors {
		return
	}
	s.result.Bound = b
	if s.opts.OnBound != nil {
		s.opts.OnBound(b)
	}
	if best := s.best.Load(); best != nil && best.Colors <= b.Colors {
		s.halt(completed)
	}
}

// SetVectorChromatic records a certified lower estimate of the vector chromatic
// number. The largest counts.
func (s *Search) SetVectorChromatic(value float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.VectorChromatic = max(s.result.VectorChromatic, value)
}

// NoteShortfall records a value for [Result.Shortfall]. The least above 0 counts.
func (s *Search) NoteShortfall(shortfall int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if shortfall > 0 && (s.result.Shortfall == 0 || shortfall < s.result.Shortfall) {
		s.result.Shortfall = shortfall
	}
}

// NoteUnproven records a value for [Result.Unproven]. The greatest counts.
func (s *Search) NoteUnproven(colors int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.Unproven = max(s.result.Unproven, colors)
}
