//go:build !purego

package rank

import "golang.org/x/sys/cpu"

func exchange(rows []row, pairs []pair) {
	if cpu.X86.HasAVX2 {
		exchangeAVX2(rows, pairs)
	} else {
		exchangePortably(rows, pairs)
	}
}

// exchangeAVX2 is exchangePortably without its checks of the indexes.
//
//go:noescape
func exchangeAVX2(rows []row, pairs []pair)
