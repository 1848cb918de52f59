package config

import (
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// key is the place of a setting. With no name it is the table itself.
type key struct {
	table string
	index int // among the [[tables]] of that name
	name  string
}

func (k key) at(name string) key { return key{k.table, k.index, name} }

// indexLines finds the line of each table and setting in a valid document.
func indexLines(content []byte) map[key]int {
	lines, tables := map[key]int{}, map[string]int{}
	var parser unstable.Parser
	var header []string
	for parser.Reset(content); parser.NextExpression(); {
		expression := parser.Expression()
		var path []string
		line := 0
		for parts := expression.Key(); parts.Next(); {
			path = append(path, strings.ToLower(string(parts.Node().Data)))
			line = parser.Shape(parts.Node().Raw).Start.Line
		}
		switch expression.Kind {
		case unstable.ArrayTable:
			tables[path[0]]++
			header = path
		case unstable.Table:
			header = path
		default:
			path = append(slices.Clip(header), path...)
		}
		place := key{table: path[0], index: max(0, tables[path[0]]-1)}
		if len(path) > 1 {
			place.name = path[1]
		}
		for _, k := range []key{place, place.at("")} {
			if lines[k] == 0 {
				lines[k] = line
			}
		}
	}
	return lines
}
