package reduce

import "slices"

// WithOptionalGates returns the same constraints for a caller that spells the gates itself, so that they may be left out.
func (p *Structure) WithOptionalGates() *Structure {
	variables := slices.Clone(p.Variables)
	for _, g := range p.Gates {
		variables[g.Output].MayOmit = true
	}
	return &Structure{Problem: Problem{Formula: p.Formula, Variables: variables},
		Constraints: p.Constraints, Scopes: p.Scopes, Gates: p.Gates, recovered: p.recovered, inputs: p.inputs}
}
