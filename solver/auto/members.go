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
	weighing := func(name string, bytes int64, start func(descent.Env) descent.Search) *member {
		return &member{name: name, weighs: true, follows: early, bytes: bytes, start: start}
	}
	members := []*member{
		{name: "dsatur", prior: 1, once: true, start: newDSATUR},
		weighing("weighting", 0, descent.VertexWeighting),
		{name: "ig", prior: 0.1, start: descent.Iterated},
	}
	if on.Vertices()*on.best.Colors > largestTable {
		return append(members, weighing("edge-weighting", 4*int64(on.Arcs), descent.EdgeWeighting))
	}
	bytes, loads := tabu.Bytes(on.Vertices(), on.best.Colors), descent.LoadBytes(on.Vertices(), on.best.Colors)
	head := func(env descent.Env) descent.Search { return descent.HEAD(env, 0, descent.DefaultCycle) }
	scout := func(env descent.Env) descent.Search { return descent.Scout(env, p.reduced.floor) }
	floor := func(env descent.Env) descent.Search { return descent.AtFloor(env, p.search.Floor) }
	return append(members,
		weighing("conflict", 8*int64(on.Arcs)+loads, descent.Conflict),
		&member{name: "tabucol", prior: 1, bytes: bytes, start: descent.TabuCol},
		&member{name: "partialcol", prior: 0.5, bytes: bytes, start: descent.PartialCol},
		&member{name: "head", follows: lasting(3, 6), bytes: bytes, start: head},
		&member{name: "anneal", follows: late, bytes: loads, start: descent.Anneal},
		&member{name: "scout", prior: 0.5, bytes: bytes, start: scout},
		&member{name: "floor", follows: lasting(1.5, 4), bytes: bytes, start: floor},
	)
}

// wholeMembers returns the members that work on the whole graph and hand in
// their own results. Only one thread at a time runs each.
func (p *portfolio) wholeMembers() []*member {
	cliques := &member{name: "clique", prior: 1}
	var stale int64 // its work since it last gained, each slice of which counts dearer
	cliques.alone = func() (work int64, done bool, err error) {
		size := len(p.ground.Clique())
		if work, done = p.ground.SeekClique(p.search); len(p.ground.Clique()) > size {
			stale = 0
		}
		stale += work
		work += work * min(3, stale>>28)
		return work, done, nil
	}

	// The angles of 2SDP describe the graph that they were found on, so it is
	// not given the reduced one. Its turns are long, and it earns the first.
	relaying, seeds := twosdp.Laying(), p.nextRand()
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
