package auto

// phase is what the priors of some members follow.
type phase struct {
	// fresh falls from 1 to 0, over minutes without a better coloring.
	fresh float64
	// tight says that a clique needs most of the best's colors. A few parts of the graph
	// are then hard. Weights single them out as a rule within a minute or two, and what
	// is left after that takes annealing.
	tight bool
}

func early(now phase) (prior, patience float64) {
	if now.tight {
		return 6 * max(now.fresh*now.fresh, 0.1), now.fresh
	}
	return 0.7, 0
}

func late(now phase) (prior, patience float64) {
	if now.tight {
		return 0.1 + float64(8*(1-now.fresh)), 1 - now.fresh
	}
	return 0.1, 0
}

// lasting is for a search that needs long, and is far off until shortly before it succeeds.
func lasting(first, rise float64) func(phase) (prior, patience float64) {
	return func(now phase) (prior, patience float64) {
		if now.tight {
			return first, 0.5
		}
		return first + float64(rise*(1-now.fresh)), 0.5
	}
}

func (p *portfolio) phase() phase {
	const minutes = 1 << 33 // on the clock, which counts the work of a weight of 1
	return phase{fresh: 1 / (1 + (p.clock-p.improved)/minutes), tight: 4*len(p.ground.Clique()) >= 3*p.level}
}
