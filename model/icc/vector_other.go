//go:build !amd64 || purego

package icc

func stage(batches []curveBatch, ahead, weight, commit float64) {
	stagePortably(batches, ahead, weight, commit)
}

func exactAll(problems []Problem, curves []Curve) { exactOneByOne(problems, curves) }
