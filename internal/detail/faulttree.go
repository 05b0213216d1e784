package detail

import "github.com/cfsat/cfsat/internal/plant"

// FaultTreeOptions are the choices about reading a fault tree.
type FaultTreeOptions = plant.Options

// FaultTree is what an Open-PSA model holds beside its gates.
type FaultTree = plant.Model
