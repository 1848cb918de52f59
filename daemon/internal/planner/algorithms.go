package planner

import (
	"context"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/solver"
)

// DeclareMissing is [Planner.Declare] for the algorithms that the registry does not know yet.
// As a rule there are none, and then it only reads.
func (p *Planner) DeclareMissing(ctx context.Context, algorithms []solver.Algorithm) error {
	var known []string
	if err := p.Pool.QueryRow(ctx, `SELECT ARRAY(SELECT name FROM algorithms)`).Scan(&known); err != nil {
		return postgres.Wrap("read the algorithms", err)
	}
	if !slices.ContainsFunc(algorithms, func(a solver.Algorithm) bool { return !slices.Contains(known, a.Name) }) {
		return nil
	}
	return p.Declare(ctx, algorithms, false)
}

// Declare lets requests name some algorithms. Without override, those that are known stay as they are.
func (p *Planner) Declare(ctx context.Context, algorithms []solver.Algorithm, override bool) error {
	type rule struct {
		Default float64 `json:"default"`
		Min     float64 `json:"min"`
		Max     float64 `json:"max"`
		Integer bool    `json:"integer"`
	}
	type row struct {
		Name       string          `json:"name"`
		TakesStart bool            `json:"takes_start"`
		Params     map[string]rule `json:"params"`
	}
	rows := make([]row, len(algorithms))
	for i, a := range algorithms {
		rows[i] = row{a.Name, a.Warms(), map[string]rule{}}
		for _, param := range a.Params {
			rows[i].Params[param.Name] = rule{finite(param.Default), finite(param.Min), finite(param.Max), param.Integer}
		}
	}
	_, err := p.Pool.Exec(ctx, `INSERT INTO algorithms SELECT * FROM jsonb_populate_recordset(NULL::algorithms, $1) own
		WHERE NOT EXISTS (SELECT FROM algorithms known WHERE known.name = own.name AND (known = own OR NOT $2)) ORDER BY name
		ON CONFLICT (name) DO UPDATE SET takes_start = excluded.takes_start, params = excluded.params`, rows, override)
	return postgres.Wrap("declare the algorithms", err)
}

// finite returns the nearest number that JSON can hold.
func finite(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return min(max(x, -math.MaxFloat64), math.MaxFloat64)
}
