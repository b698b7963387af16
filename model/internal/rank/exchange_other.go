//go:build !amd64 || purego

package rank

func exchange(rows []row, pairs []pair) { exchangePortably(rows, pairs) }
