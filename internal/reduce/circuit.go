package reduce

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Circuit returns a problem of the same value, with each gate's function in place
// of its output wherever the answer does not need that variable.
func (p *Structure) Circuit() *Problem {
	circuit, _ := p.CircuitWithImages()
	return circuit
}

// CircuitWithImages also returns for each variable the subformula that has its value in every model.
func (p *Structure) CircuitWithImages() (*Problem, []Ref) {
	var b formula.Builder
	replaced := p.needlessGates()
	var variables []Variable
	images := make([]Ref, len(p.Variables))
	for v, variable := range p.Variables {
		if !replaced[v] {
			images[v], variables = Var(len(variables)).Ref(), append(variables, variable)
		}
	}
	constraints, conjuncts := p.decodeGroups(&b, images)
	var image func(r Ref) Ref
	image = func(r Ref) Ref {
		if r.IsLit() {
			return images[r.Lit().Var()].NotIf(r.Negated())
		}
		operands := slices.Clone(p.Operands(r))
		for i, operand := range operands {
			operands[i] = image(operand)
		}
		return b.Like(p.Formula, r, operands...)
	}
	for _, g := range p.Gates {
		if replaced[g.Output] {
			images[g.Output] = image(g.function)
		} else {
			conjuncts = append(conjuncts, b.Iff(images[g.Output], image(g.function)))
		}
	}
	for _, constraint := range constraints {
		conjuncts = append(conjuncts, image(constraint))
	}
	return ProblemOf(&b, conjuncts, variables), images
}

// needlessGates marks the outputs of gates without which the answer is the same.
func (p *Structure) needlessGates() []bool {
	needless := make([]bool, len(p.Variables))
	for i, g := range p.Gates {
		// A shown gate over hidden inputs tells models apart that they do not.
		hiddenInput := slices.ContainsFunc(p.Inputs(i), func(v Var) bool { return p.Variables[v].Hidden })
		needless[g.Output] = p.Variables[g.Output].Hidden || p.Variables[g.Output].Optional() && !hiddenInput
	}
	return needless
}

// WithGatesHidden returns a structure of the same value, in which every gate that the answer does not need is hidden.
func (p *Structure) WithGatesHidden() *Structure {
	hiding := p.withOwnVariables()
	for v, needless := range p.needlessGates() {
		if needless {
			hiding.Variables[v] = Variable{Hidden: true}
		}
	}
	return hiding
}

// decodeGroups builds the groups of inputs of which at most one is true, and returns them
// after the other constraints. All else then reads a member as "the first that is true",
// so that no diagram spends nodes on what would follow if several were.
func (p *Structure) decodeGroups(b *formula.Builder, images []Ref) (others, groups []Ref) {
	taken := make([]bool, len(p.Variables))
	for _, g := range p.Gates {
		taken[g.Output] = true
	}
	isInput := func(r Ref) bool { return r.IsLit() && !taken[r.Lit().Var()] }
	for i, r := range p.Constraints[:len(p.Constraints)-len(p.Gates)] {
		if !p.isAtMostOne(r) || len(p.Scopes.Of(int32(i))) != len(p.Operands(r)) || slices.ContainsFunc(p.Operands(r), func(r Ref) bool { return !isInput(r) }) {
			others = append(others, r)
			continue
		}
		members, earlier := slices.Clone(p.Operands(r)), formula.False
		for j, member := range members {
			v := member.Lit().Var()
			members[j], taken[v] = images[v].NotIf(member.Negated()), true
			if j == 0 {
				earlier = members[j]
				continue
			}
			images[v], earlier = b.And(members[j], earlier.Not()).NotIf(member.Negated()), b.Or(members[j], earlier)
		}
		groups = append(groups, b.Like(p.Formula, r, members...))
	}
	return others, groups
}

func (p *Structure) isAtMostOne(r Ref) bool {
	if !p.IsGroup(r) || r.Negated() {
		return false
	}
	_, most := p.Bounds(r)
	return most == 1
}

// IsCircuit reports whether gates make up most of the problem.
func (p *Structure) IsCircuit() bool { return 2*len(p.Gates) >= len(p.Constraints)-1 }

// Numbering returns new numbers for the problem's variables, such that each recovered
// gate comes after its inputs, or nil if most already come after them, or most before.
func (p *Structure) Numbering() []Var {
	var after, before int
	numbers := make([]Var, p.inputs)
	for i, g := range p.Gates[:p.recovered] {
		if inputs := p.Inputs(i); len(inputs) == 0 || g.Output > slices.Max(inputs) {
			after++
		} else if g.Output < slices.Min(inputs) {
			before++
		}
		numbers[g.Output] = Var(p.inputs - p.recovered + i + 1)
	}
	if !p.IsCircuit() || 4*max(after, before) >= 3*p.recovered {
		return nil
	}
	free := Var(0)
	for v := range numbers {
		if numbers[v] == 0 {
			free++
			numbers[v] = free
		}
		numbers[v]--
	}
	return numbers
}

// Recovered returns how many of the gates, from the first, were clauses.
func (p *Structure) Recovered() int { return p.recovered }

// IsGroup reports whether a constraint counts its true operands.
func (p *Structure) IsGroup(r Ref) bool { return !r.IsLit() && p.Op(r) == formula.Between }
