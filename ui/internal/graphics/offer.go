package graphics

// CanToggle tells whether Toggle has pictures to turn from or to.
func (s *Screen) CanToggle() bool { return s.isOff || s.Mode() != Cells }
