package download

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

var unportable = regexp.MustCompile(`[^\pL\pM\pN._-]+`)

// Name returns the name to save a file of an instance under. It is valid on
// every system, and "colorbase import" gives a plain name back to its graph.
func (f File) Name(instance string, colors int) string {
	const longest = 200 // bytes
	stem := unportable.ReplaceAllString(instance, "-")
	stem = cmp.Or(strings.Trim(strings.ToValidUTF8(stem[:min(len(stem), longest)], ""), ".-"), "instance")
	switch {
	case f == Graph:
		return stem + ".col"
	case f == Clique || f == Proof || colors == 0:
		return stem + "." + string(f)
	}
	return fmt.Sprintf("%s.%d-%s", stem, colors, f)
}
