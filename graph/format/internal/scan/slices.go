package scan

import "slices"

// All reports whether each item passes a test.
func All[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// Where returns the items that pass a test, in a new slice.
func Where[T any](items []T, test func(T) bool) []T {
	return Without(items, func(item T) bool { return !test(item) })
}

// Without returns the items that fail a test, in a new slice.
func Without[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), test)
}

// Distinct returns each cell once, sorted, in a new slice.
func Distinct(cells []string) []string { return slices.Compact(slices.Sorted(slices.Values(cells))) }

// AllIn reports whether each row's cell in a column passes a test.
func AllIn(rows []Row, column int, test func(cell string) bool) bool {
	return All(rows, func(r Row) bool { return test(r.Cell(column)) })
}

// AnyIn reports whether some row's cell in a column passes a test.
func AnyIn(rows []Row, column int, test func(cell string) bool) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return test(r.Cell(column)) })
}

// AnyCell reports whether some cell of some row passes a test.
func AnyCell(rows []Row, test func(cell string) bool) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return slices.ContainsFunc(r.Cells, test) })
}

// Column returns each row's cell in a column.
func Column(rows []Row, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.Cell(column)
	}
	return cells
}
