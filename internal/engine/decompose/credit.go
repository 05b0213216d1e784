package decompose

// Unspent returns the steps that Improve was given and has not taken. It is negative after it took more.
func (g *Graph) Unspent() int64 { return g.credit }
