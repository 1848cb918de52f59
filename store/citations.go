package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/internal/postgres"
	"github.com/colorbase/colorbase/internal/text"
)

// Citation is a color count reported in the literature.
type Citation struct {
	Colors  int
	Optimal bool   // as the source has it
	Source  string // where it was published
}

// Cite sets the published value of an instance. Earlier citations are kept, and
// verified results are untouched.
func (s *Store) Cite(ctx context.Context, instance Instance, citation Citation) error {
	if citation.Colors < 1 || citation.Colors > instance.Vertices {
		return fmt.Errorf("a coloring of %q has 1 to %d colors, not %d", instance.Name, instance.Vertices, citation.Colors)
	}
	if strings.TrimSpace(citation.Source) == "" || !text.Storable(citation.Source) {
		return errors.New("a published value needs a citation, as UTF-8 text")
	}
	_, err := s.pool.Exec(ctx, `INSERT INTO citations (sha256, published_name, colors, reported_optimal, citation)
		VALUES ($1, $2, $3, $4, $5)`, instance.SHA256, instance.Name, citation.Colors, citation.Optimal, citation.Source)
	return postgres.Wrap("add citation", err)
}
