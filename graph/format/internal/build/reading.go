package build

// Reading is what one layout makes of a file's sample. Finding it changes nothing.
type Reading struct {
	Format   string // that chooses it, or "" if it is only known well enough to be refused
	What     string // such as "adjacency lists"
	Evidence Evidence
	Doubt    error // why it must not be taken as it is
	Read     func() error
}

// Evidence says how well a reading explains a sample.
type Evidence int

// The degrees of evidence.
const (
	None     Evidence = iota
	Possible          // the rows fit, as those of many texts would
	Likely            // they have a shape that is typical of the layout, or a count agrees
	Strong            // each cell has its part, and the rows agree with each other
	Proven            // all lines check each other, or the file's name says so
)
