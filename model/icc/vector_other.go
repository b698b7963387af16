//go:build !amd64 || purego

package icc

func stage(teams []team, ahead, weight, commit float64) { stagePortably(teams, ahead, weight, commit) }

func exactAll(problems []Problem, curves []Curve) { exactOneByOne(problems, curves) }
