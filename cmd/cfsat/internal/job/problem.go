package job

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// problem is the stored form of a job. Signals are numbered from 1, the
// variables first, then the constant true, then the gates; a minus negates.
type problem struct {
	Parts     int              `json:"parts"`
	Fraction  bool             `json:"fraction"`
	Exact     bool             `json:"exact"`
	Variables int              `json:"variables"`
	Shown     *[]int           `json:"shown"`   // null if not projected
	Weights   map[int]*big.Rat `json:"weights"` // by literal; null if not weighted
	Gates     []gate           `json:"gates"`
	Root      int              `json:"root"`
	Cubes     [][]int          `json:"cubes"`

	Multiplier *big.Rat         `json:"multiplier,omitempty"`
	Imaginary  map[int]*big.Rat `json:"imaginary,omitzero"` // by literal, if the weights are complex
}

type gate struct {
	Op       string `json:"op"`
	Operands []int  `json:"of"`
	Least    int    `json:"least,omitempty"`
	Most     int    `json:"most,omitempty"`
}

var opNames = []string{formula.And: "and", formula.Or: "or", formula.Xor: "xor", formula.Between: "between"}

func encodeProblem(j *Job) problem {
	f, vars := j.Formula, j.Formula.Vars()
	signal := func(r formula.Ref) int {
		if r.IsLit() {
			return r.Lit().DIMACS()
		}
		return formula.Var(vars.Len() + r.Gate()).Lit(!r.Negated()).DIMACS()
	}
	p := problem{Parts: j.Parts, Fraction: j.Fraction, Exact: j.exact, Variables: vars.Len(), Root: signal(f.Root())}
	if vars.Projected() {
		p.Shown = &[]int{}
		for _, v := range vars.Shown() {
			*p.Shown = append(*p.Shown, int(v)+1)
		}
	}
	if vars.Multiplied() {
		p.Multiplier = vars.Multiplier()
	}
	p.Weights, p.Imaginary = byNumber(vars.Weights()), byNumber(j.Imaginary)
	for i := 1; i < f.NumGates(); i++ {
		g := gate{Op: opNames[f.Op(formula.GateRef(i))]}
		g.Least, g.Most = f.Bounds(formula.GateRef(i))
		for _, operand := range f.Operands(formula.GateRef(i)) {
			g.Operands = append(g.Operands, signal(operand))
		}
		p.Gates = append(p.Gates, g)
	}
	for _, cube := range j.Cubes {
		literals := []int{}
		for _, l := range cube {
			literals = append(literals, l.DIMACS())
		}
		p.Cubes = append(p.Cubes, literals)
	}
	return p
}

func byNumber(weights map[formula.Lit]*big.Rat) (numbered map[int]*big.Rat) {
	if weights != nil {
		numbered = map[int]*big.Rat{}
	}
	for l, weight := range weights {
		numbered[l.DIMACS()] = weight
	}
	return numbered
}

// decode fills in a job, and reports whether all numbers were in range.
func (p *problem) decode(j *Job) bool {
	valid := p.Variables >= 0 && p.Variables < 1<<29 && p.Parts > 0 && len(p.Cubes) <= p.Parts
	literal := func(n, limit int) formula.Lit {
		if valid = valid && n != 0 && -limit <= n && n <= limit; !valid {
			return 0
		}
		return formula.FromDIMACS(n)
	}
	var b formula.Builder
	gates := []formula.Ref{formula.True}
	ref := func(n int) formula.Ref {
		l := literal(n, p.Variables+len(gates))
		if int(l.Var()) < p.Variables || !valid {
			return l.Ref()
		}
		return gates[int(l.Var())-p.Variables].NotIf(l.Negated())
	}
	for _, g := range p.Gates {
		operands := make([]formula.Ref, len(g.Operands))
		for i, n := range g.Operands {
			operands[i] = ref(n)
		}
		switch op := slices.Index(opNames, g.Op); {
		case op < 0:
			return false
		case formula.Op(op) == formula.Between:
			gates = append(gates, b.Between(g.Least, g.Most, operands...))
		default:
			gates = append(gates, b.Gate(formula.Op(op), operands...))
		}
	}
	for _, numbers := range p.Cubes {
		var cube []formula.Lit
		for _, n := range numbers {
			cube = append(cube, literal(n, p.Variables))
		}
		j.Cubes = append(j.Cubes, cube)
	}
	byLiteral := func(numbered map[int]*big.Rat) (weights map[formula.Lit]*big.Rat) {
		if numbered != nil {
			weights = map[formula.Lit]*big.Rat{}
		}
		for n, weight := range numbered {
			weights[literal(n, p.Variables)], valid = weight, valid && weight != nil
		}
		return weights
	}
	vars := formula.Numbered(p.Variables).WithMultiplier(p.Multiplier).WithWeights(byLiteral(p.Weights))
	j.Imaginary = byLiteral(p.Imaginary)
	if p.Shown != nil {
		var shown []formula.Var
		for _, n := range *p.Shown {
			shown = append(shown, literal(n, p.Variables).Var())
		}
		if valid {
			vars = vars.Project(shown...)
		}
	}
	j.Parts, j.Fraction, j.exact, j.Formula = p.Parts, p.Fraction, p.Exact, b.Build(vars, ref(p.Root))
	return valid
}
