package reduce

import "slices"

// WithOptionalGates returns the same constraints for a caller that spells the gates itself, so that they may be left out.
func (p *Structure) WithOptionalGates() *Structure {
	optional := p.withOwnVariables()
	for _, g := range p.Gates {
		optional.Variables[g.Output].MayOmit = true
	}
	return optional
}

// withOwnVariables returns a copy in which what the question needs of the variables may be changed.
func (p *Structure) withOwnVariables() *Structure {
	return &Structure{Problem: Problem{Formula: p.Formula, Variables: slices.Clone(p.Variables)},
		Constraints: p.Constraints, Scopes: p.Scopes, Gates: p.Gates, recovered: p.recovered, inputs: p.inputs}
}
