package solver

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Param describes a numeric setting of an algorithm.
type Param struct {
	Name              string
	Help              string
	Default, Min, Max float64
	Integer           bool
}

// Params holds settings by name. Those left out have their defaults.
type Params map[string]float64

// CheckParams returns nil if the algorithm has each of the settings and allows
// its value.
func (a Algorithm) CheckParams(params Params) error {
	for _, name := range slices.Sorted(maps.Keys(params)) {
		p, ok := a.param(name)
		if !ok {
			return fmt.Errorf("%s has no parameter %q; %s", a.Name, name, a.paramNames())
		}
		value := params[name]
		if !(value >= p.Min && value <= p.Max) || p.Integer && value != math.Trunc(value) {
			kind := "a number"
			if p.Integer {
				kind = "a whole number"
			}
			return fmt.Errorf("parameter %s of %s must be %s from %s to %s, not %s",
				name, a.Name, kind, plain(p.Min), plain(p.Max), plain(value))
		}
	}
	return nil
}

func (a Algorithm) param(name string) (Param, bool) {
	i := slices.IndexFunc(a.Params, func(p Param) bool { return p.Name == name })
	if i < 0 {
		return Param{}, false
	}
	return a.Params[i], true
}

func (a Algorithm) paramNames() string {
	if len(a.Params) == 0 {
		return "it takes none"
	}
	names := make([]string, len(a.Params))
	for i, p := range a.Params {
		names[i] = p.Name
	}
	return "it takes " + strings.Join(names, ", ")
}

func plain(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
