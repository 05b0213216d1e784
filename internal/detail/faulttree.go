package detail

// FaultTreeOptions are the choices about reading a fault tree.
type FaultTreeOptions struct{}

// FaultTree is what an Open-PSA model holds beside its gates.
type FaultTree struct{}
