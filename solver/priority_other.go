//go:build !linux

package solver

// lowerPriority does nothing where a priority belongs to the whole process.
func lowerPriority() {}
