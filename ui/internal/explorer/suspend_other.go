//go:build !linux && !darwin

package explorer

// canStop leaves the matter to Bubble Tea, which does not suspend on Windows.
func canStop() bool { return true }
