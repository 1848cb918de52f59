// Package glob turns the patterns that select instances into regular
// expressions, so that the database can apply them.
package glob

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/colorbase/colorbase/internal/base/text"
)

var token = regexp.MustCompile(`(?s)\\.|\[[!^]?[^\]\[\\]+\]|.`)

// Regex returns an anchored expression that Go and PostgreSQL read alike, or ""
// for an empty pattern. A pattern has * for any text, ? for any character,
// [a-z] and [!a-z] for sets, and \ before a character that stands for itself.
func Regex(pattern string) (string, error) {
	if pattern == "" {
		return "", nil
	}
	if !text.Storable(pattern) {
		return "", fmt.Errorf("pattern %q is not valid text", pattern)
	}
	var regex strings.Builder
	for _, part := range token.FindAllString(pattern, -1) {
		switch {
		case part == "*":
			regex.WriteString(".*")
		case part == "?":
			regex.WriteString(".")
		case part == "[" || part == `\`:
			return "", fmt.Errorf(`pattern %q has a stray %s: write \%[2]s for the character itself`, pattern, part)
		case strings.HasPrefix(part, "[!"):
			regex.WriteString("[^" + part[2:])
		case part[0] == '[':
			regex.WriteString(part)
		default:
			regex.WriteString(regexp.QuoteMeta(strings.TrimPrefix(part, `\`)))
		}
	}
	anchored := "^" + regex.String() + "$"
	if _, err := regexp.Compile(anchored); err != nil {
		return "", fmt.Errorf("pattern %q has a bad [set]", pattern)
	}
	return anchored, nil
}
