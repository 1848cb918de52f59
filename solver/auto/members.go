package auto

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/tabu"
	"github.com/colorbase/colorbase/solver/twosdp"
)

// largestTable is the most vertices times colors at which the members that keep
// a table take part. Beyond it they miss the cache on every move, and vertex
// weighting makes better use of the time.
const largestTable = 1 << 22

// sweepsPerTurn is the length of a turn of 2SDP: enough to lay its classes
// around the circle a few times.
const sweepsPerTurn = 24

// partMembers returns the members that search one part. The order breaks ties,
// so it is the order of their first turns.
func (p *portfolio) partMembers(on *part) []*member {
	members := []*member{
		{name: "dsatur", prior: 1, once: true, start: newDSATUR},
		{name: "weighting", prior: 1, start: descent.VertexWeighting},
		{name: "edge-weighting", prior: 1, bytes: 4 * int64(on.Arcs), start: descent.EdgeWeighting},
		{name: "ig", prior: 0.1, start: descent.Iterated},
	}
	if on.Vertices()*on.best.Colors > largestTable {
		return members
	}
	bytes := tabu.Bytes(on.Vertices(), on.best.Colors)
	head := func(env descent.Env) descent.Search { return descent.HEAD(env, 0, descent.DefaultCycle) }
	scout := func(env descent.Env) descent.Search { return descent.Scout(env, p.reduced.floor) }
	return append(members,
		&member{name: "tabucol", prior: 1, bytes: bytes, start: descent.TabuCol},
		&member{name: "partialcol", prior: 0.5, bytes: bytes, start: descent.PartialCol},
		&member{name: "head", prior: 3, patience: 0.5, bytes: bytes, start: head},
		&member{name: "scout", prior: 0.5, bytes: bytes, start: scout},
	)
}

// wholeMembers returns the members that work on the whole graph and hand in
// their own results. Only one thread at a time runs each.
func (p *portfolio) wholeMembers() []*member {
	cliques := &member{name: "clique", prior: 0.25}
	cliques.alone = func() (work int64, done bool, err error) {
		work, done = p.ground.SeekClique(p.search)
		return work, done, nil
	}

	// The angles of 2SDP describe the graph that they were found on, so it is
	// not given the reduced one. Its turns are long, and it earns the first.
	relaying, seeds := twosdp.Relaying(), p.nextRand()
	turn := sweepsPerTurn * 3 * p.reduced.whole.Pass()
	sdp := &member{name: relaying.Name, prior: 0.05}
	sdp.due = float64(turn) / sdp.prior
	sdp.alone = func() (work int64, done bool, err error) {
		return turn, false, p.search.Delegate(relaying, seeds.Int64(), sweepsPerTurn)
	}
	return []*member{cliques, sdp}
}

// dsatur is DSATUR as a search of one iteration.
type dsatur struct{ descent.Env }

func newDSATUR(env descent.Env) descent.Search { return dsatur{env} }

func (dsatur) Gap() int { return 0 }

func (d dsatur) Run(best descent.Incumbent, m *meter.Meter) graph.Coloring {
	c := construct.DSATUR(d.Graph, construct.ByDegree, d.Rand, d.Stop)
	if c == nil {
		return nil
	}
	if m.Count(4 * d.Graph.Pass()); construct.Count(c) >= best.Colors {
		return nil
	}
	return c
}
