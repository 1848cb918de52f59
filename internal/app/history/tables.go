package history

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

// figures returns a row: some names, then figures.
func figures(names int, texts ...string) []table.Cell {
	row := make([]table.Cell, len(texts))
	for i, text := range texts {
		row[i] = table.Figure(text)
		if i < names {
			row[i] = table.Text(text)
		}
	}
	return row
}

// sentences joins those that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(s string) bool { return s == "" }), " ")
}

// conditions says what runs a table is made of.
func conditions(setups []Setup) string {
	var versions []string
	for _, s := range setups {
		if version := s.Algorithm + " version " + s.FullVersion(); !slices.Contains(versions, version) {
			versions = append(versions, version)
		}
	}
	return fmt.Sprintf("Cold runs (%s) of %s.", DescribeEfforts(Efforts(setups)), strings.Join(versions, ", "))
}
