//go:build !amd64 || purego

package icc

import "context"

func stage(batches []curveBatch, ahead, weight, commit float64) {
	stagePortably(batches, ahead, weight, commit)
}

func exactAll(problems []Problem, curves []Curve) { exactOneByOne(problems, curves) }

func simplexAll(ctx context.Context, solvers []Simplex, problems []Problem, curves []Curve) error {
	return simplexOneByOne(ctx, solvers, problems, curves)
}
